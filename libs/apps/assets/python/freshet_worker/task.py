"""One attempt of an app: its inputs, its outputs, and the outcome that goes back to the agent."""

from __future__ import annotations

import mmap
import os
from collections.abc import Sequence
from typing import Any, BinaryIO, Union

from .channel import Channel, Refusal

Content = Union[bytes, mmap.mmap]

# A smaller output travels with the outcome. A larger one is written to its file, which may be shared memory.
INLINE_BYTES = 2**16


class Link:
    side: str
    is_mapped = False

    def __init__(self, channel: Channel, index: int, oid: str, port: str, storage: str) -> None:
        self._channel = channel
        self.index = index
        self.oid = oid
        self.port = port
        self.storage = storage
        self._path: str | None = None
        self._facts: dict[str, Any] | None = None

    @property
    def on_disk(self) -> bool:
        return self.storage in ("file", "directory")

    @property
    def facts(self) -> dict[str, Any]:
        """Its name, dropclass, params, settings and dataUrl, and an input's size."""
        if self._facts is None:
            self._facts = self._channel.ask(self.side, self.index)
        return self._facts

    def path(self) -> str:
        if self._path is None:
            self._path = self._channel.ask(self.side + "File", self.index)
        return self._path

    def content(self) -> Content:
        """Large content is mapped, copy-on-write."""
        try:
            with open(self.path(), "rb") as file:
                if os.fstat(file.fileno()).st_size <= INLINE_BYTES:
                    return file.read()
                self.is_mapped = True
                return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_COPY)
        except OSError as error:
            raise Refusal(f'"{self.facts["name"]}" cannot be read: {error}') from None


class Input(Link):
    side = "input"
    completed = False
    inline: bytes | None = None

    @property
    def carries_data(self) -> bool:
        return self.completed and self.storage != "null"

    @property
    def size(self) -> int:
        return int(self.facts["size"])

    def content(self) -> Content:
        if self.inline is not None:
            return self.inline
        return super().content() if self.carries_data else b""


class Output(Link):
    side = "output"
    # Those of the same attempt.
    inputs: Sequence[Input] = ()

    def __init__(self, channel: Channel, index: int, oid: str, port: str, storage: str) -> None:
        super().__init__(channel, index, oid, port, storage)
        self.pending = bytearray()
        self.skipped = False
        # Each write then goes to the agent at once, for the drop's streaming consumers.
        self.is_streamed = False
        self._file: BinaryIO | None = None

    def write(self, data: Any) -> int:
        size = memoryview(data).nbytes
        if self.is_streamed and self._path is None:
            self._channel.ask("write", self.index, bytes(data))
            return size
        if self.storage == "null":
            return size
        if self._path is None and len(self.pending) + size <= INLINE_BYTES:
            self.pending += memoryview(data)
            return size
        self._append(self.path(), data)
        return size

    def path(self) -> str:
        path = super().path()
        if self.pending:
            self._append(path, self.pending)
            self.pending.clear()
        return path

    def _append(self, path: str, data: Any) -> None:
        if self._file is None:
            self._file = self._open_empty(path)
        self._file.write(data)
        self._file.flush()

    def _open_empty(self, path: str) -> BinaryIO:
        """As in DALiuGE, the first write replaces what lies at the path, such as the result of an earlier run."""
        mode = 0o666
        if any(link.is_mapped and os.path.exists(path) and os.path.samefile(link.path(), path) for link in self.inputs):
            # The data may be a view of the input that this output updates, and would vanish with its file's content.
            path, mode = os.path.realpath(path), os.stat(path).st_mode & 0o7777
            os.unlink(path)
        return open(path, "ab", opener=lambda name, flags: os.open(name, flags | os.O_TRUNC, mode))

    def content(self) -> Content:
        """What has been written so far."""
        if self.is_streamed:
            raise Refusal(f'"{self.facts["name"]}" is streamed to its consumers, so its producer cannot read it back.')
        return super().content() if self._path is not None and os.path.exists(self._path) else bytes(self.pending)

    def truncate(self) -> None:
        self.pending.clear()
        if self._path is not None and os.path.exists(self._path):
            os.truncate(self._path, 0)

    def close(self) -> None:
        if self._file is not None:
            self._file.close()


class Task:
    def __init__(self, channel: Channel, message: dict[str, Any], blob: bytes) -> None:
        self.channel = channel
        self.message = message
        self.inputs: list[Input] = []
        self.outputs = [Output(channel, index, *link) for index, link in enumerate(message.get("outputs", ()))]
        for output in self.outputs:
            output.inputs = self.inputs
        # An input, and the outputs that the agent is to copy it to.
        self.copy: tuple[int, list[int]] | None = None
        self.value: object = None
        # The modules and variables of the user's that it has used.
        self.used: dict[str, Any] | None = None
        start = 0
        for index, (oid, port, storage, completed, length) in enumerate(message.get("inputs", ())):
            link = Input(channel, index, oid, port, storage)
            link.completed = completed
            if length >= 0:
                link.inline = blob[start : start + length]
                start += length
            self.inputs.append(link)

    def outcome(self) -> tuple[dict[str, Any], bytes]:
        written = [output for output in self.outputs if output.pending and not output.skipped]
        message = {
            "writes": [(output.index, len(output.pending)) for output in written],
            "skips": [output.index for output in self.outputs if output.skipped],
            "copy": self.copy,
            "value": self.value,
            "used": self.used,
        }
        return message, b"".join([output.pending for output in written])

    def close(self) -> None:
        for output in self.outputs:
            output.close()
