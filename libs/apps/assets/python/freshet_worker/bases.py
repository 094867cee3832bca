"""Reaches the base classes of a user's class, which are DALiuGE's where that is installed and ours where it is not."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from typing import Any


def base_named(cls: object, name: str) -> Any:
    """None if the class has no such base."""
    ancestors = cls.__mro__ if isinstance(cls, type) else ()
    return next((ancestor for ancestor in reversed(ancestors) if ancestor.__name__ == name), None)


@contextlib.contextmanager
def replaced(base: type, methods: dict[str, Any]) -> Iterator[None]:
    """Puts our methods where a subclass's calls to its base arrive. A process runs only one app at a time."""
    originals = {name: vars(base).get(name) for name in methods}
    for name, method in methods.items():
        setattr(base, name, method)
    try:
        yield
    finally:
        for name, original in originals.items():
            if original is None:
                delattr(base, name)
            else:
                setattr(base, name, original)
