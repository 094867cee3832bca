"""Finds the function that a node's func_code defines."""

from __future__ import annotations

import builtins
import marshal
import sys
import types
from typing import Any

from .channel import Refusal
from .importing import by_name, inline_member, inline_module, is_marshalled, source_of
from .pickles import loads


def _unmarshalled(data: bytes, name: str) -> Any:
    """The code of a function, or of a module that defines `name`."""
    version = "{}.{}".format(*sys.version_info)
    try:
        code = marshal.loads(data)
    except (ValueError, EOFError, TypeError, SystemError) as error:
        raise Refusal(f"func_code cannot be unmarshalled: {error}. Make it with Python {version}.") from None
    scope: dict[str, Any] = {"__builtins__": builtins, "__name__": "func_code"}
    if code.co_name == "<module>":
        exec(code, scope)
        if name.rpartition(".")[2] not in scope:
            raise Refusal(f"func_code does not define {name!r}. Set func_name to one of its functions.")
        return scope[name.rpartition(".")[2]]
    if code.co_freevars:
        raise Refusal(f"marshal does not keep the variables around {code.co_name}. Serialise it with dill.")
    scope[code.co_name] = types.FunctionType(code, scope)
    return scope[code.co_name]


def from_code(code: str, name: str) -> Any:
    written = source_of(code)
    if isinstance(written, bytes):
        return _unmarshalled(written, name) if is_marshalled(written) else loads(written)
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
