"""Stands in for the base classes of DALiuGE's data drops."""

from __future__ import annotations

import io
import itertools
import logging
import os
from typing import Any

from .channel import Refusal
from .dlg_io import FileIO, MemoryIO, NullIO
from .dlg_meta import Declared
from .dlg_protocol import DROPStates, OpenMode


class AbstractDROP:
    def __init__(self, oid: str, uid: str, **kwargs: Any) -> None:
        for name in dir(type(self)):
            member = getattr(type(self), name)
            if isinstance(member, Declared):
                setattr(self, name, member.value(kwargs.get(name, member.default_value)))
        self.oid, self.uid = oid, uid
        self.name = kwargs.pop("name", oid)
        self.dlg_session_id = self._dlg_session_id = kwargs.pop("dlg_session_id", "")
        self.logger = logging.getLogger(f"dlg.{uid}")
        self.parameters = dict(kwargs)
        self.status = DROPStates.INITIALIZED
        self.initialize(**kwargs)

    def initialize(self, **kwargs: Any) -> None:
        """For subclasses."""

    def _popArg(self, kwargs: dict[str, Any], key: str, default: Any) -> Any:
        return kwargs.pop(key, default)

    _getArg = _popArg

    def isCompleted(self) -> bool:
        return self.status == DROPStates.COMPLETED

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.oid}>"


class DataDROP(AbstractDROP):
    """A subclass gives getIO and dataURL."""

    getIO: Any
    size: int | None = None
    _wio: Any = None

    def __init__(self, oid: str, uid: str, **kwargs: Any) -> None:
        self._readers: dict[int, Any] = {}
        self._descriptors = itertools.count(1)
        super().__init__(oid, uid, **kwargs)

    def write(self, data: Any) -> Any:
        if self._wio is None:
            self._wio = self.getIO()
            self._wio.open(OpenMode.OPEN_WRITE)
        count = self._wio.write(data) or 0
        self.size = (self.size or 0) + count
        self.status = DROPStates.WRITING
        return count

    def setCompleted(self) -> None:
        if self._wio is not None:
            self._wio.close()
        self._wio = None
        self.status = DROPStates.COMPLETED

    def open(self, **kwargs: Any) -> int:
        descriptor = next(self._descriptors)
        self._readers[descriptor] = self.getIO()
        self._readers[descriptor].open(OpenMode.OPEN_READ, **kwargs)
        return descriptor

    def read(self, descriptor: int, count: int = 65536, **kwargs: Any) -> Any:
        return self._readers[descriptor].read(count, **kwargs)

    def close(self, descriptor: int, **kwargs: Any) -> None:
        self._readers.pop(descriptor).close(**kwargs)

    def exists(self) -> Any:
        return self.getIO().exists()

    def delete(self) -> None:
        self.getIO().delete()


class InMemoryDROP(DataDROP):
    def initialize(self, **kwargs: Any) -> None:
        if kwargs.get("pydata") not in (None, "", "None"):
            raise Refusal(f"{type(self).__name__} can take pydata only where DALiuGE is installed. Install it.")
        self._buf = io.BytesIO()

    def getIO(self) -> MemoryIO:
        return MemoryIO(self._buf)


class PathBasedDrop:
    _path = ""

    @property
    def path(self) -> str:
        return self._path

    def get_dir(self, dirname: str, create_if_missing: bool = True) -> str:
        """A relative name starts from the session's folder."""
        folder = os.path.normpath(os.path.join(os.environ["DLG_SESSION_DIR"], dirname))
        if create_if_missing:
            os.makedirs(folder, exist_ok=True)
        return folder


class FileDROP(DataDROP, PathBasedDrop):
    def initialize(self, **kwargs: Any) -> None:
        folder, name = os.path.split(os.path.expandvars(kwargs.get("filepath") or ""))
        self.dirname, self.filename = self.get_dir(folder), name or self.uid.replace("/", "_")
        self._path = os.path.join(self.dirname, self.filename)

    def getIO(self) -> FileIO:
        return FileIO(self._path)


class DirectoryDROP(DataDROP, PathBasedDrop):
    pass


class NullDROP(DataDROP):
    def getIO(self) -> NullIO:
        return NullIO()
