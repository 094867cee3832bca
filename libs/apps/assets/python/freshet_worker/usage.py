"""What a task uses: the worker's own share, and that of the programs which it waits for."""

from __future__ import annotations

import os
import resource
import sys

# Linux counts memory in KiB, and macOS in bytes.
MAXRSS_UNIT = 1 if sys.platform == "darwin" else 1024
RESET_PEAK = b"5"


def _open(name: str, flags: int) -> int | None:
    try:
        return os.open(f"/proc/self/{name}", flags)
    except OSError:
        return None


def _kibibytes(status: bytes, label: bytes) -> int:
    return int(status.partition(label)[2].split(None, 1)[0])


class Meter:
    """A worker is idle between tasks, so one reading serves as the end of a task and as the start of the next."""

    def __init__(self) -> None:
        self._io = _open("io", os.O_RDONLY)
        self._status = _open("status", os.O_RDONLY)
        self._clear_refs = _open("clear_refs", os.O_WRONLY)
        self._cpu = 0.0
        self._faults = self._resident = self._largest_child = self._read = self._written = 0
        self.lap()

    def lap(self) -> dict[str, float]:
        """What has been used since the last call, in the keys of a Usage message."""
        own = resource.getrusage(resource.RUSAGE_SELF)
        children = resource.getrusage(resource.RUSAGE_CHILDREN)
        cpu = own.ru_utime + own.ru_stime + children.ru_utime + children.ru_stime
        usage = {"cpuSeconds": round(cpu - self._cpu, 6)}
        self._cpu = cpu
        try:
            self._add_traffic(usage)
            self._add_memory(usage, own.ru_minflt + own.ru_majflt)
        except (OSError, ValueError, IndexError):
            # A function has closed our descriptors, whose numbers may be its own files' by now.
            self._io = self._status = self._clear_refs = None
        if children.ru_maxrss > self._largest_child:
            self._largest_child = children.ru_maxrss
            usage["peakMemory"] = max(usage.get("peakMemory", 0), children.ru_maxrss * MAXRSS_UNIT)
        return usage

    def _add_traffic(self, usage: dict[str, float]) -> None:
        if self._io is None:
            return
        text = os.pread(self._io, 512, 0)
        words = text.split(None, 4)
        read, written = int(words[1]), int(words[3])
        usage["readBytes"], usage["writtenBytes"] = max(0, read - self._read), written - self._written
        self._read, self._written = read + len(text), written

    def _add_memory(self, usage: dict[str, float], faults: int) -> None:
        if self._status is None or self._clear_refs is None:
            return
        peak = self._resident
        # Memory only grows by page faults, and most brief calls cause none.
        if faults != self._faults:
            status = os.pread(self._status, 8192, 0)
            peak, self._resident = _kibibytes(status, b"VmHWM:"), _kibibytes(status, b"VmRSS:")
            self._written += os.write(self._clear_refs, RESET_PEAK)
            self._read += len(status)
            self._faults = faults
        usage["peakMemory"] = peak * 1024
