"""Stands in for dlg.droputils and dlg.drop_loaders."""

from __future__ import annotations

import io
from typing import Any

from . import packages, pickles
from .dlg_drops import LinkedDrop


def allDropContents(drop: LinkedDrop, bufsize: int = 0) -> bytes:
    return drop.content()[:]


def copyDropContents(source: LinkedDrop, target: LinkedDrop, bufsize: int = 0) -> None:
    target.write(source.content())


def DROPFile(drop: LinkedDrop) -> io.BytesIO:
    return io.BytesIO(drop.content())


def listify(value: Any) -> list[Any]:
    return list(value) if isinstance(value, (list, tuple)) else [value]


def has_path(drop: LinkedDrop) -> bool:
    return drop.link.on_disk


def load_pickle(drop: LinkedDrop) -> Any:
    content = drop.content()
    return pickles.loads(content) if len(content) else None


def save_pickle(drop: LinkedDrop, data: object) -> None:
    drop.write(pickles.dumps(data))


def load_npy(drop: LinkedDrop, allow_pickle: bool = True) -> Any:
    return packages.require("numpy", "The .npy format").load(DROPFile(drop), allow_pickle=allow_pickle)


def save_npy(drop: LinkedDrop, ndarray: Any, allow_pickle: bool = False) -> None:
    packages.require("numpy", "The .npy format").save(drop.getIO(), ndarray, allow_pickle=allow_pickle)


def load_utf8(drop: LinkedDrop) -> str:
    return allDropContents(drop).decode()


def save_binary(drop: LinkedDrop, data: bytes) -> None:
    drop.write(data)


load_dill, load_numpy, save_numpy = load_pickle, load_npy, save_npy
