"""Stands in for dlg.data.io."""

from __future__ import annotations

import io
import os
from typing import Any

from .dlg_protocol import OpenMode


class DataIO:
    """A subclass gives _open, _read, _write, _close, _size, exists and delete."""

    _mode: int | None = None
    _open: Any
    _read: Any
    _write: Any
    _close: Any
    _size: Any

    def open(self, mode: int, **kwargs: Any) -> None:
        self._mode = mode
        self._desc = self._open(**kwargs)

    def isOpened(self) -> bool:
        return self._mode is not None

    def read(self, count: int = 65536, **kwargs: Any) -> Any:
        self._require(OpenMode.OPEN_READ, "reading")
        return self._read(count, **kwargs)

    def write(self, data: Any, **kwargs: Any) -> Any:
        self._require(OpenMode.OPEN_WRITE, "writing")
        return self._write(data, **kwargs)

    def close(self, **kwargs: Any) -> None:
        if self.isOpened():
            self._close(**kwargs)
        self._mode = None

    def size(self, **kwargs: Any) -> Any:
        return self._size(**kwargs)

    def _require(self, mode: int, purpose: str) -> None:
        if self._mode != mode:
            raise ValueError(f"this {type(self).__name__} is not open for {purpose}")


class _OverFileObject(DataIO):
    def _read(self, count: int = 65536, **_: Any) -> Any:
        return self._desc.read(count)

    def _write(self, data: Any, **_: Any) -> Any:
        return self._desc.write(data.encode() if isinstance(data, str) else data)


class MemoryIO(_OverFileObject):
    def __init__(self, buf: io.BytesIO) -> None:
        self._buf = buf

    def _open(self, **_: Any) -> io.BytesIO:
        return self._buf if self._mode == OpenMode.OPEN_WRITE else io.BytesIO(self._buf.getvalue())

    def _close(self, **_: Any) -> None:
        """The buffer is the drop's, and stays open."""

    def _size(self, **_: Any) -> int:
        return self.buffer().nbytes

    def buffer(self) -> memoryview:
        return self._buf.getbuffer()

    def exists(self) -> bool:
        return not self._buf.closed

    def delete(self) -> None:
        self._buf.close()


class FileIO(_OverFileObject):
    def __init__(self, filename: str) -> None:
        self._fnm = filename

    def _open(self, **_: Any) -> Any:
        return open(self._fnm, "wb" if self._mode == OpenMode.OPEN_WRITE else "rb")

    def _close(self, **_: Any) -> None:
        self._desc.close()

    def _size(self, **_: Any) -> int:
        return os.path.getsize(self._fnm)

    def buffer(self) -> Any:
        return self._desc.read()

    def getFileName(self) -> str:
        return self._fnm

    def exists(self) -> bool:
        return os.path.isfile(self._fnm)

    def delete(self) -> None:
        os.remove(self._fnm)


class NullIO(FileIO):
    def __init__(self) -> None:
        super().__init__(os.devnull)

    def exists(self) -> bool:
        return True

    def delete(self) -> None:
        """It holds nothing."""
