"""The drops that an app class is given: its inputs and outputs, and through them the rest of the graph."""

from __future__ import annotations

import functools
import io
import itertools
import os
from typing import Any

from . import data_classes, dlg_drops
from .channel import Refusal
from .dlg_io import DataIO
from .dlg_protocol import AppDROPStates, ChecksumTypes, DROPStates, OpenMode, PathType
from .drop_facts import DropFacts, daliuge_member
from .task import Content, Input, Link, Output, Task

CLASSES = {
    "memory": ("dlg.data.drops.memory", dlg_drops.InMemoryDROP),
    "file": ("dlg.data.drops.file", dlg_drops.FileDROP),
    "directory": ("dlg.data.drops.directory", dlg_drops.DirectoryDROP),
    "null": ("dlg.data.drops.data_base", dlg_drops.NullDROP),
    "external": ("dlg.data.drops.data_base", dlg_drops.DataDROP),
}
SUM_BYTES = 2**22


class Drops:
    """All the drops of one attempt, each made once so that they compare by identity."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self.known: dict[str, Any] = {}

    def linked(self, link: Link, status: int) -> LinkedDrop:
        drop = LinkedDrop(link, status, self)
        self.known.setdefault(link.oid, drop)
        return drop

    def describe(self, oid: str) -> Any:
        return self.task.channel.ask("describe", 0, oid=oid)

    def find(self, oid: str) -> Any:
        if oid not in self.known:
            record = self.describe(oid)
            if record["isApp"]:
                self.known[oid] = OtherApp(oid, record, self)
            else:
                self.linked(RecordedData(self.task, oid, record), record["state"])
        return self.known[oid]


class OtherApp(DropFacts):
    EXECUTION_STATES = {
        DROPStates.WRITING: AppDROPStates.RUNNING,
        DROPStates.COMPLETED: AppDROPStates.FINISHED,
        DROPStates.ERROR: AppDROPStates.ERROR,
        DROPStates.CANCELLED: AppDROPStates.CANCELLED,
        DROPStates.SKIPPED: AppDROPStates.SKIPPED,
    }

    def __init__(self, oid: str, record: dict[str, Any], drops: Drops) -> None:
        super().__init__(oid, drops.find, drops.describe)
        self._facts = self._record = record
        state = record["state"]
        # In DALiuGE only execStatus tells that an app runs.
        self.status = DROPStates.INITIALIZED if state == DROPStates.WRITING else state
        self.execStatus = self.EXECUTION_STATES.get(state, AppDROPStates.NOT_RUN)

    @property
    def inputs(self) -> list[Any]:
        return self._related("inputs")

    @property
    def streamingInputs(self) -> list[Any]:
        return self._related("streamingInputs")

    @property
    def outputs(self) -> list[Any]:
        return self._related("outputs")


class RecordedData(Input):
    """Data that is not linked to the app, such as a container's child. Only a file on this host can be read."""

    def __init__(self, task: Task, oid: str, record: dict[str, Any]) -> None:
        location = record["location"]
        storage = "memory" if not location else "external"
        if os.path.isabs(location):
            storage = "directory" if os.path.isdir(location) else "file"
        super().__init__(task.channel, -1, oid, "", storage)
        self._facts = {**record, "dataUrl": location}
        self.completed = record["state"] == DROPStates.COMPLETED

    def path(self) -> str:
        if not self.on_disk:
            raise Refusal(f'"{self.facts["name"]}" is not linked to this app. Make it an input in order to read it.')
        return str(self.facts["location"])


class LinkedDrop(DropFacts):
    def __init__(self, link: Link, status: int, drops: Drops) -> None:
        super().__init__(link.oid, drops.find, drops.describe)
        self.status = status
        self._link = link
        self._channel = drops.task.channel
        self._readers: dict[int, tuple[Content, int]] = {}
        self._descriptors = itertools.count(1)
        self._holds = 0
        self._written = 0

    @property
    def _facts(self) -> dict[str, Any]:  # type: ignore[override]
        return self._link.facts

    @property  # type: ignore[misc]
    def __class__(self) -> Any:
        """Lets isinstance(drop, FileDROP) work, with DALiuGE's class of that name as with ours."""
        module, own = CLASSES[self._link.storage]
        return data_classes.class_of(self._link) or daliuge_member(module, own.__name__, own)

    @functools.cached_property
    def _own(self) -> data_classes.Instance | None:
        """For a drop of a user's class, an object of that class."""
        return data_classes.Instance(self._link) if data_classes.class_of(self._link) else None

    def __getattr__(self, name: str) -> Any:
        """What only some kinds of drop have."""
        if not name.startswith("__") and name not in ("_own", "_link"):
            if self._own:
                return self._own.member(name)
            members = MEMBERS_BY_STORAGE.get(self._link.storage, {})
            if name in members:
                return members[name](self)
        raise AttributeError(f"this {self._link.storage} drop has no {name}")

    @property
    def dataURL(self) -> str:
        if self._own and hasattr(self._own.drop, "dataURL"):
            return str(self._own.drop.dataURL)
        # DALiuGE opens a file URL by itself, and only one without a host's name is sure to be local.
        return f"file://localhost{self.path}" if self._link.on_disk else str(self._facts["dataUrl"])

    @property
    def buftype(self) -> str | None:
        return "bytes" if self._link.storage == "memory" else None

    @property
    def size(self) -> int | None:
        if isinstance(self._link, Input):
            return self._link.size
        return self._written if self._written or self._link.storage == "memory" else None

    @property
    def len(self) -> int | None:
        return self.size

    @len.setter
    def len(self, _: int) -> None:
        """Components announce a length by habit. The agent measures it."""

    @property
    def checksum(self) -> int | None:
        """The CRC32C of what it holds so far."""
        content = b"" if self._link.storage == "directory" else self._content()
        checksum = None
        for start in range(0, len(content), SUM_BYTES):
            checksum = self._channel.ask("checksum", start, content[start : start + SUM_BYTES])
        return checksum

    @property
    def checksumType(self) -> int | None:
        return ChecksumTypes.CRC_32C if self.size and self._link.storage != "directory" else None

    def exists(self) -> bool:
        return os.path.exists(self.path) if self._link.on_disk else True

    def _content(self) -> Content:
        return self._link.content()

    def open(self, **_: object) -> int:
        if self.status in (DROPStates.INITIALIZED, DROPStates.WRITING):
            raise io.UnsupportedOperation(f'"{self.name}" is not complete, so it cannot be read')
        descriptor = next(self._descriptors)
        self._readers[descriptor] = self._content(), 0
        return descriptor

    def read(self, descriptor: int, count: int | None = 65536, **_: object) -> bytes:
        content, start = self._readers[descriptor]
        chunk = content[start:] if count is None or count < 0 else content[start : start + count]
        self._readers[descriptor] = content, start + len(chunk)
        return chunk

    def close(self, descriptor: int, **_: object) -> None:
        del self._readers[descriptor]

    def incrRefCount(self) -> None:
        self._holds += 1

    def decrRefCount(self) -> None:
        self._holds -= 1

    def isBeingRead(self) -> bool:
        return bool(self._readers) or self._holds > 0

    def getIO(self) -> DropIO:
        return DropIO(self)

    def write(self, data: Any, **_: object) -> int:
        count = self._output().write(data.encode() if isinstance(data, str) else data)
        self._written += count
        if self.status == DROPStates.INITIALIZED:
            self.status = DROPStates.WRITING
        return count

    def setCompleted(self) -> None:
        """Its consumers still wait for the app to succeed."""
        if isinstance(self._link, Output) and self.status in (DROPStates.INITIALIZED, DROPStates.WRITING):
            self.status = DROPStates.COMPLETED

    def skip(self) -> None:
        self._output().skipped = True
        self.status = DROPStates.SKIPPED

    def setError(self) -> None:
        """The app fails for it, once it has ended."""
        self._output()
        self.status = DROPStates.ERROR

    def cancel(self) -> None:
        self._output()
        self.status = DROPStates.CANCELLED

    def delete(self) -> None:
        raise Refusal(f'An app cannot delete "{self.name}", which a recovery may need. Set expireAfterUse on it.')

    def _output(self) -> Output:
        if not isinstance(self._link, Output):
            raise io.UnsupportedOperation(f'"{self.name}" is no output of this app, so it cannot be changed')
        return self._link

    def _check_outcome(self) -> None:
        if self.status in (DROPStates.ERROR, DROPStates.CANCELLED):
            raise Refusal(f'The app marked its output "{self.name}" as failed or cancelled.')
        if vars(self).get("_own"):
            vars(self)["_own"].check_unchanged()


def _flag(name: str) -> Any:
    return lambda drop: str(drop.parameters.get(name)).lower() in ("true", "1")


def _path_type(name: str) -> Any:
    return lambda _: daliuge_member("dlg.data.path_builder", "PathType", PathType)[name]


def _path(drop: LinkedDrop) -> str:
    return drop._link.path()


def _get_dir(_: LinkedDrop) -> Any:
    return dlg_drops.PathBasedDrop().get_dir


def _sanitize_paths(drop: LinkedDrop) -> Any:
    return lambda filepath: drop.get_dir(os.path.expandvars(filepath), False) if filepath else None


MEMBERS_BY_STORAGE: dict[str, dict[str, Any]] = {
    "file": {
        "path": _path,
        "filename": lambda drop: os.path.basename(drop.path),
        "dirname": lambda drop: os.path.dirname(drop.path),
        "is_dir": lambda drop: str(drop.parameters.get("filepath")).endswith("/"),
        "path_type": _path_type("File"),
        "get_dir": _get_dir,
        "sanitize_paths": _sanitize_paths,
        "check_filepath_exists": _flag("check_filepath_exists"),
        "delete_parent_directory": _flag("delete_parent_directory"),
    },
    "directory": {
        "path": _path,
        "dirname": _path,
        "dirpath": lambda drop: os.path.expandvars(drop.parameters.get("dirname") or drop.path),
        "path_type": _path_type("Directory"),
        "get_dir": _get_dir,
        "check_exists": _flag("check_exists"),
        "create_if_missing": _flag("create_if_missing"),
    },
    "memory": {
        "buf": lambda drop: DropBuffer(drop),
        "data_type": lambda _: "raw",
    },
}
MEMBERS_BY_STORAGE["memory"]["_buf"] = MEMBERS_BY_STORAGE["memory"]["buf"]


class DropBuffer(io.BytesIO):
    """A memory drop's content. What is written to it is added to the drop."""

    def __init__(self, drop: LinkedDrop) -> None:
        super().__init__(drop._content())
        self._drop = drop

    def write(self, data: Any) -> int:
        return self._drop.write(data)


class DropIO(DataIO):
    def __init__(self, drop: LinkedDrop) -> None:
        self._drop = drop

    def _open(self, **_: object) -> Any:
        if self._mode == OpenMode.OPEN_READ:
            self._start = 0
            return self._drop._content()
        if self._drop._link.storage == "file":
            self._drop._output().truncate()
            self._drop._written = 0
        return None

    def _read(self, count: int | None, **_: object) -> Any:
        chunk = self._desc[self._start : None if count is None or count < 0 else self._start + count]
        self._start += len(chunk)
        return chunk

    def write(self, data: Any, **_: object) -> int:
        return self._drop.write(data)

    def _close(self, **_: object) -> None:
        self._desc = None

    def _size(self, **_: object) -> int:
        return os.path.getsize(self._drop.path) if self._drop._link.on_disk else self._drop.size or 0

    def buffer(self) -> Any:
        content = self._drop._content()
        return bytes(content) if self._drop._link.storage == "file" else memoryview(content)

    @property
    def buftype(self) -> type:
        return io.BytesIO

    def getFileName(self) -> str:
        return str(self._drop.path)

    getDirName = getFileName

    def exists(self) -> bool:
        return self._drop.exists()

    def delete(self) -> None:
        self._drop.delete()
