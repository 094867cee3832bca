"""Stands in for dlg.droputils and dlg.drop_loaders."""

from __future__ import annotations

import io
from typing import Any

from . import packages, pickles


def allDropContents(drop: Any, bufsize: int = 0) -> bytes:
    return bytes(drop._content())


def copyDropContents(source: Any, target: Any, bufsize: int = 0) -> None:
    target.write(source._content())


def DROPFile(drop: Any) -> io.BytesIO:
    return io.BytesIO(drop._content())


def listify(value: Any) -> list[Any]:
    return list(value) if isinstance(value, (list, tuple)) else [value]


def has_path(drop: Any) -> bool:
    return hasattr(drop, "path")


def load_pickle(drop: Any) -> Any:
    content = drop._content()
    return pickles.loads(content) if len(content) else None


def save_pickle(drop: Any, data: object) -> None:
    drop.write(pickles.dumps(data))


def load_npy(drop: Any, allow_pickle: bool = True) -> Any:
    return packages.require("numpy", "The .npy format").load(DROPFile(drop), allow_pickle=allow_pickle)


def save_npy(drop: Any, ndarray: Any, allow_pickle: bool = False) -> None:
    saved = io.BytesIO()
    packages.require("numpy", "The .npy format").save(saved, ndarray, allow_pickle=allow_pickle)
    drop.write(saved.getbuffer())


def load_utf8(drop: Any) -> str:
    return allDropContents(drop).decode()


def save_binary(drop: Any, data: bytes) -> None:
    drop.write(data)


load_dill, load_numpy, save_numpy = load_pickle, load_npy, save_npy
