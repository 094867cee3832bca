"""Finds the function that a node's func_code defines."""

from __future__ import annotations

from typing import Any

from .channel import Refusal
from .importing import by_name, inline_member, inline_module, source_of
from .pickles import loads


def from_code(code: str, name: str) -> Any:
    written = source_of(code)
    if isinstance(written, bytes):
        return loads(written)
    # Stored pickles name their module by a checksum of exactly this text.
    source = written.lstrip()
    module = inline_module(source)
    defined = [
        key
        for key, value in vars(module).items()
        if callable(value) and getattr(value, "__module__", "") == module.__name__
    ]
    if not name and len(defined) == 1:
        return getattr(module, defined[0])
    parts = [part for part in name.split(".") if part not in ("__init__", "__class__")]
    for start, part in enumerate(parts):
        if hasattr(module, part):
            return inline_member(source, ".".join(parts[start:]))
    if not defined and name:
        # Palettes fill func_code with a comment or a placeholder.
        return by_name(name)
    raise Refusal(
        f"func_code defines {', '.join(defined) or 'no function'}, but func_name is {name!r}. Make them agree."
    )
