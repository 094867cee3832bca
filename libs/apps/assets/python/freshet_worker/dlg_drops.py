"""An app's inputs and outputs, with the methods that DALiuGE's data drops have."""

from __future__ import annotations

import enum
import io
import itertools
import os
import sys
from typing import Any

from .task import Content, Input, Output


class DROPStates(enum.IntEnum):
    INITIALIZED = 0
    WRITING = 1
    COMPLETED = 2
    ERROR = 3
    EXPIRED = 4
    DELETED = 5
    CANCELLED = 6
    SKIPPED = 7


class OpenMode(enum.IntEnum):
    OPEN_WRITE = 0
    OPEN_READ = 1


class AbstractDROP:
    pass


class DataDROP(AbstractDROP):
    pass


class InMemoryDROP(DataDROP):
    pass


class FileDROP(DataDROP):
    pass


class DirectoryDROP(DataDROP):
    pass


class NullDROP(DataDROP):
    pass


CLASSES = {
    "memory": ("dlg.data.drops.memory", InMemoryDROP),
    "file": ("dlg.data.drops.file", FileDROP),
    "directory": ("dlg.data.drops.directory", DirectoryDROP),
    "null": ("dlg.data.drops.data_base", NullDROP),
    "external": ("dlg.data.drops.data_base", DataDROP),
}


class LinkedDrop:
    buftype = "bytes"
    checksum = checksumType = None

    def __init__(self, link: Input | Output) -> None:
        self.link = link
        self.oid = self.uid = link.oid
        self._readers: dict[int, tuple[Content, int]] = {}
        self._descriptors = itertools.count(1)
        self._written = 0

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """Lets isinstance(drop, FileDROP) work, with DALiuGE's class of that name as with ours."""
        module, own = CLASSES[self.link.storage]
        return getattr(sys.modules.get(module), own.__name__, own)

    @property
    def name(self) -> str:
        return str(self.link.facts["name"])

    @property
    def parameters(self) -> dict[str, Any]:
        return dict(self.link.facts["params"])

    @property
    def dataURL(self) -> str:
        # DALiuGE opens a file URL by itself, and only one without a host's name is sure to be local.
        return f"file://localhost{self.path}" if self.link.on_disk else str(self.link.facts["dataUrl"])

    @property
    def path(self) -> str:
        if not self.link.on_disk:
            raise AttributeError(f'"{self.name}" is no file, so it has no path')
        return self.link.path()

    @property
    def dirname(self) -> str:
        return os.path.dirname(self.path)

    @property
    def status(self) -> DROPStates:
        if isinstance(self.link, Input):
            return DROPStates.COMPLETED if self.link.completed else DROPStates.SKIPPED
        return DROPStates.WRITING if self._written else DROPStates.INITIALIZED

    @property
    def size(self) -> int:
        return int(self.link.facts["size"]) if isinstance(self.link, Input) else self._written

    @property
    def len(self) -> int:
        return self.size

    @len.setter
    def len(self, _: int) -> None:
        """Components announce a length by habit. The agent measures it."""

    def isCompleted(self) -> bool:
        return self.status == DROPStates.COMPLETED

    def exists(self) -> bool:
        return os.path.exists(self.path) if self.link.on_disk else True

    def content(self) -> Content:
        if not isinstance(self.link, Input):
            raise io.UnsupportedOperation(f'"{self.name}" is an output and cannot be read')
        return self.link.content()

    def open(self, **_: object) -> int:
        descriptor = next(self._descriptors)
        self._readers[descriptor] = self.content(), 0
        return descriptor

    def read(self, descriptor: int, count: int = 65536, **_: object) -> bytes:
        content, start = self._readers[descriptor]
        chunk = content[start:] if count < 0 else content[start : start + count]
        self._readers[descriptor] = content, start + len(chunk)
        return chunk

    def close(self, descriptor: int, **_: object) -> None:
        del self._readers[descriptor]

    def write(self, data: Any, **_: object) -> int:
        count = self._output().write(data.encode() if isinstance(data, str) else data)
        self._written += count
        return count

    def skip(self) -> None:
        self._output().skipped = True

    def getIO(self) -> DropIO:
        return DropIO(self)

    def _output(self) -> Output:
        if not isinstance(self.link, Output):
            raise io.UnsupportedOperation(f'"{self.name}" is an input and cannot be changed')
        return self.link

    def _left_to_the_agent(self) -> None:
        """It completes outputs when the app ends, and keeps inputs until then."""

    setCompleted = incrRefCount = decrRefCount = _left_to_the_agent


class DropIO:
    def __init__(self, drop: LinkedDrop) -> None:
        self._drop = drop
        self._descriptor = 0
        self.write = drop.write

    def open(self, mode: int, **_: object) -> None:
        if mode == OpenMode.OPEN_READ:
            self._descriptor = self._drop.open()

    def read(self, count: int = 65536, **_: object) -> bytes:
        return self._drop.read(self._descriptor, count)

    def buffer(self) -> memoryview:
        return memoryview(self._drop.content())

    def close(self, **_: object) -> None:
        if self._descriptor:
            self._drop.close(self._descriptor)
        self._descriptor = 0
