"""DALiuGE's constants and exceptions."""

from __future__ import annotations

import enum


class DROPStates:
    INITIALIZED, WRITING, COMPLETED, ERROR, EXPIRED, DELETED, CANCELLED, SKIPPED = range(8)


class AppDROPStates:
    NOT_RUN, RUNNING, FINISHED, ERROR, CANCELLED, SKIPPED = range(6)


class DROPPhases:
    PLASMA, GAS, SOLID, LIQUID, LOST = range(5)


class ChecksumTypes:
    CRC_32, CRC_32C = range(2)


class ExecutionMode:
    DROP, EXTERNAL = range(2)


class OpenMode:
    OPEN_WRITE, OPEN_READ = range(2)


class PathType(enum.Enum):
    File = 1
    Directory = 2


class DaliugeException(Exception):
    pass


class InvalidDropException(DaliugeException):
    def __init__(self, drop: object, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason
