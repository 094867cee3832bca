"""The connection to the agent. src/apps/functions/frames.ts describes a frame."""

from __future__ import annotations

import json
import os
import struct
import threading
from typing import Any

LENGTHS = struct.Struct("<II")


class Refusal(Exception):
    """A failure whose message says it all, so that it needs no traceback."""


class Channel:
    def __init__(self, descriptor: int) -> None:
        # The copy is not inherited by programs that a function starts.
        own = os.dup(descriptor)
        os.close(descriptor)
        self._reader = open(own, "rb", buffering=2**16)
        self._writer = open(own, "wb", closefd=False)
        self._turn = threading.Lock()

    def receive(self) -> tuple[Any, bytes]:
        """Raises EOFError once the agent is gone."""
        prefix = self._reader.read(LENGTHS.size)
        if len(prefix) < LENGTHS.size:
            raise EOFError
        text_length, blob_length = LENGTHS.unpack(prefix)
        return json.loads(self._reader.read(text_length).decode()), self._reader.read(blob_length)

    def send(self, message: dict[str, Any], blob: bytes = b"") -> None:
        text = json.dumps(message).encode()
        self._writer.write(LENGTHS.pack(len(text), len(blob)) + text + blob)
        self._writer.flush()

    def ask(self, question: str, index: int, blob: bytes = b"", **more: object) -> Any:
        with self._turn:
            self.send({"ask": question, "index": index, **more}, blob)
            reply, content = self.receive()
        if "error" in reply:
            raise Refusal(reply["error"])
        return content if reply.get("isBytes") else reply.get("value")
