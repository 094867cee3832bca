"""Feeds an AppDROP its inputs through dataWritten and dropCompleted, until it says that it has finished."""

from __future__ import annotations

import mmap
import os
import tempfile
import threading
from typing import Any

from .channel import Channel, Refusal
from .dlg_protocol import AppDROPStates, DROPStates
from .task import Content, Input, Task

POLL_SECONDS = 0.01


class StreamingInput(Input):
    """Keeps what has arrived in a file without a name, since an app may read the whole drop once it is complete."""

    side = "stream"

    def __init__(self, channel: Channel, index: int, oid: str, port: str, storage: str) -> None:
        super().__init__(channel, index, oid, port, storage)
        self._size = 0
        self._kept = tempfile.TemporaryFile(dir=os.environ["DLG_SESSION_DIR"])

    @property
    def size(self) -> int:
        return self._size

    def add(self, chunk: bytes) -> None:
        self._size += len(chunk)
        if self.storage != "null":
            self._kept.write(chunk)

    def content(self) -> Content:
        self._kept.flush()
        return mmap.mmap(self._kept.fileno(), 0, access=mmap.ACCESS_COPY) if self._kept.tell() else b""

    def close(self) -> None:
        self._kept.close()


def run(app: Any, task: Task, threads_before: set[threading.Thread]) -> None:
    finished = threading.Event()
    notify = app._notifyAppIsFinished

    def notify_us_too() -> None:
        notify()
        finished.set()

    app._notifyAppIsFinished = notify_us_too
    for drop in app.inputs:
        if drop.status not in (DROPStates.INITIALIZED, DROPStates.WRITING):
            app.dropCompleted(drop.uid, drop.status)
    _deliver(app, task.channel, finished)
    ended = (AppDROPStates.FINISHED, AppDROPStates.ERROR)
    while not finished.is_set() and set(threading.enumerate()) - threads_before:
        # A thread may set the state just before its last write, so it is given a moment to say so itself.
        if finished.wait(1 if app.execStatus in ended else POLL_SECONDS) or app.execStatus in ended:
            break
    if app.execStatus in (AppDROPStates.ERROR, AppDROPStates.CANCELLED):
        raise Refusal("The app set its execStatus to ERROR or CANCELLED.")
    if not (finished.is_set() or app.execStatus in ended or all(drop.isCompleted() for drop in app.outputs)):
        raise Refusal("The app's inputs have ended, but it did not finish. Call _notifyAppIsFinished() when it has.")


def _deliver(app: Any, channel: Channel, finished: threading.Event) -> None:
    streams = app.streamingInputs
    while not finished.is_set() and not all(drop.isCompleted() for drop in streams):
        event = channel.ask("nextEvent", 0)
        if event is None:
            # The app's own threads get their turn at the channel.
            finished.wait(POLL_SECONDS)
            continue
        drop = streams[event["stream"]]
        if event["ended"]:
            drop.status = DROPStates.COMPLETED
            app.dropCompleted(drop.uid, DROPStates.COMPLETED)
        else:
            chunk = channel.ask("chunk", 0)
            drop._link.add(chunk)
            drop.status = DROPStates.WRITING
            app.dataWritten(drop.uid, chunk)
