"""Finds a function by its name, and makes modules of source text."""

from __future__ import annotations

import base64
import binascii
import builtins
import functools
import importlib
import linecache
import sys
import types
import zlib
from typing import Any

from .channel import Refusal

SIMPLE_FUNCTIONS = "dlg.apps.simple_functions."
INLINE_PREFIX = "func_code_"
# The source of each module that func_code has made.
INLINE_SOURCES: dict[str, str] = {}


def by_name(name: str) -> Any:
    """Resolves `len`, `str.split`, `package.module.function` or `module.Class.method`."""
    if name.startswith(SIMPLE_FUNCTIONS):
        from . import simple_functions

        # Ours come first even where DALiuGE is installed, since importing that takes a second.
        own = getattr(simple_functions, name[len(SIMPLE_FUNCTIONS) :], None)
        if own is not None:
            return own
    first, *rest = name.split(".")
    if rest and rest[-1] in ("__init__", "__class__"):
        rest.pop()
    if hasattr(builtins, first):
        found = getattr(builtins, first)
    elif "." in name:
        found = importlib.import_module(first)
    else:
        raise Refusal(f"{name} is no built-in function. Name it as module.{name}, or define it in func_code.")
    path = first
    for at, part in enumerate(rest):
        # A package may export a function under the name of the module that holds it.
        hidden_module = f"{path}.{part}" in sys.modules and at < len(rest) - 1
        if hasattr(found, part) and not (hidden_module and not hasattr(getattr(found, part), rest[at + 1])):
            found = getattr(found, part)
        else:
            found = _submodule(found, path, part)
        path += "." + part
    return found


def _submodule(parent: object, path: str, name: str) -> Any:
    if hasattr(parent, "__path__"):
        try:
            return importlib.import_module(f"{path}.{name}")
        except ModuleNotFoundError as error:
            if error.name != f"{path}.{name}":
                raise
    raise Refusal(f"{path} has nothing named {name}. Check the spelling.")


@functools.cache
def inline_module(source: str) -> types.ModuleType:
    """The module that some source makes. Tracebacks show its lines."""
    name = f"{INLINE_PREFIX}{zlib.crc32(source.encode(errors='replace')):08x}"
    filename = f"<{name}>"
    linecache.cache[filename] = (len(source), None, source.splitlines(keepends=True), filename)
    module = types.ModuleType(name)
    # Dataclasses look their module up while they are made. Later it must be unknown, or it would be pickled by name.
    sys.modules[name] = module
    try:
        exec(compile(source, filename, "exec", dont_inherit=True), module.__dict__)
    finally:
        del sys.modules[name]
    INLINE_SOURCES[name] = source
    return module


def inline_member(source: str, name: str) -> Any:
    """Pickles refer to this function by name: see pickles.py."""
    return functools.reduce(getattr, name.split("."), inline_module(source))


def source_of(code: str) -> str | bytes:
    """`code` is source, or base64 of source or of what dill or marshal has serialised, which is given as bytes.

    Blank lines at the start are kept, so that a line number is that of the text which the user wrote.
    """
    decoded = from_base64(code)
    if decoded is not None and (decoded.startswith(b"\x80") or is_marshalled(decoded)):
        return decoded
    import textwrap

    text = code if decoded is None else decoded.decode(errors="replace")
    text = textwrap.dedent(text.replace("\r\n", "\n")).rstrip()
    body = text.lstrip()
    return "\n" * text[: len(text) - len(body)].count("\n") + body


def is_marshalled(data: bytes) -> bool:
    """Source may start with the letter that marks a code object, but it holds no NUL."""
    return data[:1] in (b"c", b"\xe3") and b"\0" in data


def from_base64(code: str) -> bytes | None:
    packed = code.strip().replace("\n", "").replace("\r", "")
    try:
        return base64.b64decode(packed, validate=True) if len(packed) > 8 else None
    except (binascii.Error, ValueError):
        return None
