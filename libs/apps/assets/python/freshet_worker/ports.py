"""Turns drops into values and back, as a port's encoding says."""

from __future__ import annotations

import ast
import base64
import io
import json
import pickle
import re
from typing import Any

from . import packages, pickles
from .channel import Refusal
from .task import Content, Input, Output

ENCODINGS = ("pickle", "dill", "npy", "utf-8", "raw", "binary", "eval", "json", "path", "dataurl")
NPY_MAGIC = b"\x93NUMPY"
BASE64_PICKLE = re.compile(r"gA[I-X][A-Za-z0-9+/]+=*")


def encoding_named(name: object) -> str:
    encoding = str(name).lower().replace("dropparser.", "").replace("utf8", "utf-8")
    if encoding not in ENCODINGS:
        raise Refusal(f"There is no encoding {name!r}. Use one of {', '.join(ENCODINGS)}.")
    return encoding


def literal(text: str) -> Any:
    """A value written in Python or in JSON. Raises ValueError for anything else."""
    try:
        return ast.literal_eval(text.strip())
    except (ValueError, SyntaxError, TypeError):
        return json.loads(text)


def read(link: Input, encoding: str) -> Any:
    if encoding == "dataurl":
        return link.facts["dataUrl"]
    if link.storage == "directory" or (encoding == "path" and link.on_disk):
        return link.path()
    try:
        return _decode(link, link.content(), encoding)
    except (ValueError, EOFError, pickle.UnpicklingError) as error:
        raise Refusal(
            f'"{link.facts["name"]}" cannot be read as {encoding}: {error}. '
            f"Give the port {link.port} the encoding that it was written with."
        ) from None


def _decode(link: Input, content: Content, encoding: str) -> Any:
    if encoding in ("raw", "binary"):
        return content[:]
    if encoding in ("utf-8", "path"):
        return _unpickle_data(content) if _is_pickle(content) else content[:].decode("utf-8-sig")
    if len(content) == 0:
        return None
    if encoding in ("eval", "json"):
        return _unpickle_data(content) if _is_pickle(content) else literal(content[:].decode("utf-8-sig"))
    if content[: len(NPY_MAGIC)] == NPY_MAGIC:
        return _load_npy(link, content)
    if encoding == "npy":
        if not _is_pickle(content):
            raise ValueError("it is not in the .npy format")
        return pickles.loads(content)
    value = pickles.loads(content) if _is_pickle(content) else _text_or_old_pickle(content)
    if isinstance(value, str) and len(value) % 4 == 0 and BASE64_PICKLE.fullmatch(value):
        packed = base64.b64decode(value)
        # DALiuGE's own tools put values into graphs in this form.
        return pickles.loads(packed) if packed.endswith(b".") else value
    return value


def _is_pickle(content: Content) -> bool:
    """No text starts with this byte."""
    return content[:1] == b"\x80"


class DataUnpickler(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        raise pickle.UnpicklingError(f"it holds a pickled {module}.{name}")


def _unpickle_data(content: Content) -> Any:
    """For a port that expects text, and so must not run what it is sent."""
    return DataUnpickler(io.BytesIO(content)).load()


def is_whole_pickle(data: bytes) -> bool:
    """In any protocol, judged without loading it."""
    import pickletools

    try:
        *_, (_, _, end) = pickletools.genops(data)
    except ValueError:
        return False
    return end == len(data) - 1 and len(data) > 1 and data[:1] in b"\x80(]})cIJKMLFGNSTUVX"


def _text_or_old_pickle(content: Content) -> Any:
    """EAGLE gives every port the pickle encoding at first, so text and plain files arrive here too."""
    data = content[:]
    try:
        if is_whole_pickle(data):
            return pickles.loads(data)
    except (ValueError, pickle.UnpicklingError):
        pass  # It only began like a pickle.
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data


def _load_npy(link: Input, content: Content) -> Any:
    numpy = packages.require("numpy", "An array in the .npy format")
    if isinstance(content, bytes) or content.find(b"|O", 0, 4096) >= 0:
        return numpy.load(io.BytesIO(content), allow_pickle=True)
    return numpy.asarray(numpy.load(link.path(), mmap_mode="c"))


def write(value: Any, output: Output, encoding: str) -> None:
    if encoding in ("pickle", "dill"):
        pickles.dump(value, output)
    elif encoding == "npy":
        numpy = packages.require("numpy", "The npy encoding")
        numpy.save(output, numpy.asanyarray(value), allow_pickle=False)
    elif encoding == "json":
        output.write(json.dumps(value).encode())
    elif isinstance(value, str):
        output.write(value.encode())
    elif encoding in ("raw", "binary"):
        output.write(b"" if value is None else _bytes_of(value, output, encoding))
    else:
        output.write((repr(value) if encoding in ("utf-8", "eval") else str(value)).encode())


def _bytes_of(value: Any, output: Output, encoding: str) -> Any:
    try:
        view = memoryview(value)
    except TypeError:
        raise Refusal(
            f"The port {output.port} is {encoding}, which takes text or bytes and not {type(value).__name__}. "
            "Return those, or change its encoding."
        ) from None
    return view if view.c_contiguous else view.tobytes()
