"""Several tasks that arrive in one frame. src/functions/baton.ts says how the agent can recall them."""

from __future__ import annotations

import os
from typing import Any

Job = tuple[dict[str, Any], bytes]


def jobs_in(message: dict[str, Any], blob: bytes) -> list[Job]:
    if "batch" not in message:
        return [(message, blob)]
    jobs = []
    start = 0
    for task, length in zip(message["batch"], message["lengths"]):
        jobs.append((task, blob[start : start + length]))
        start += length
    return jobs


class Turns:
    """What a worker does between two tasks of a batch."""

    def __init__(self) -> None:
        self._baton = -1
        # Copies, since a function may redirect descriptors 1 and 2.
        self._spools = [os.dup(1), os.dup(2)]

    def take_baton(self, file: str) -> None:
        self._baton = os.open(file, os.O_WRONLY | os.O_APPEND)
        os.unlink(file)

    def claim(self, position: int) -> bool:
        """Whether the task at this position of the batch is still ours to run."""
        try:
            os.write(self._baton, b".")
        except OSError:
            # The disk is full. The agent sees that we do not go on, and takes the other tasks back.
            return False
        return os.lseek(self._baton, 0, os.SEEK_CUR) == position

    def printed(self) -> list[int]:
        """Where the output of the tasks so far ends in each spool."""
        return [os.lseek(spool, 0, os.SEEK_END) for spool in self._spools]
