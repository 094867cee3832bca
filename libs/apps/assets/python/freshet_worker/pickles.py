"""Pickles, with dill and numpy where they are needed and installed, and as far as possible where they are not."""

from __future__ import annotations

import io
import pickle
import sys
import types
from typing import Any

from .channel import Refusal
from .importing import INLINE_SOURCES, inline_member
from .own_code import OWN_CODE
from .packages import missing, optional
from .task import INLINE_BYTES, Content, Output

PROTOCOL = 4


def loads(content: Content) -> Any:
    OWN_CODE.note_pickle(content)
    try:
        if content.find(b"dill._dill", 0, 4096) >= 0 and (dill := optional("dill")):
            return dill.loads(content)
        return pickle.loads(content)
    except ModuleNotFoundError as error:
        if error.name == "numpy":
            from .without_numpy import PlainUnpickler

            return PlainUnpickler(io.BytesIO(content)).load()
        if error.name == "dill":
            raise missing("dill", "A value that dill has written") from None
        raise


class InlinePickler(pickle.Pickler):
    """Stores a class or function of func_code as that source and its name there."""

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, (type, types.FunctionType)) and "<" not in value.__qualname__:
            source = INLINE_SOURCES.get(value.__module__)
            if source is not None:
                return inline_member, (source, value.__qualname__)
        return NotImplemented


def dumps(value: object) -> bytes:
    try:
        return pickle.dumps(value, PROTOCOL)
    except (pickle.PicklingError, AttributeError, TypeError):
        dill = optional("dill")
    try:
        if dill is not None:
            return bytes(dill.dumps(value, PROTOCOL, recurse=True))
        buffer = io.BytesIO()
        InlinePickler(buffer, PROTOCOL).dump(value)
        return buffer.getvalue()
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        remedy = "Return plain data" + ("." if dill else f", or install the package dill for {sys.executable}.")
        raise Refusal(f"A result of type {type(value).__name__} cannot be stored: {error}. {remedy}") from None


def dump(value: Any, output: Output) -> None:
    numpy = sys.modules.get("numpy")
    is_large_array = numpy is not None and type(value) is numpy.ndarray and value.nbytes > INLINE_BYTES
    if is_large_array and value.flags.writeable and not value.dtype.hasobject:
        # Protocol 5 hands the array's own memory to the file.
        pickle.dump(value, output, 5)
    else:
        output.write(dumps(value))
