"""Runs one attempt of an app in a shared library. The other end is src/apps/commands/dynlib/dynlib.ts.

This is Python because the interface's init2 and run2 take and return Python objects.
"""

from __future__ import annotations

import ctypes
import ctypes.util
import json
import os
import struct
import sys
import threading
import time
from ctypes import CFUNCTYPE, POINTER, byref, c_char_p, c_int, c_size_t, c_uint, c_void_p, py_object
from typing import Any, NoReturn

JOB, DATA, END, SUCCEEDED, FAILED = range(5)
DROP_WRITING, DROP_COMPLETED, DROP_ERROR = 1, 2, 3
APP_FINISHED = 2
HEADER = struct.Struct(">II")
MAX_FRAME_BYTES = 1 << 24
DONE_WAIT_SECONDS = 600

Transfer = CFUNCTYPE(c_size_t, c_void_p, c_size_t)
Running = CFUNCTYPE(None)
Done = CFUNCTYPE(None, c_int)
NAMES = [("uid", c_char_p), ("oid", c_char_p), ("name", c_char_p)]


class InputInfo(ctypes.Structure):
    _fields_ = [*NAMES, ("status", c_int), ("read", Transfer)]


class OutputInfo(ctypes.Structure):
    _fields_ = [*NAMES, ("write", Transfer)]


class AppInfo(ctypes.Structure):
    _fields_ = [
        *[(name, c_char_p) for name in ("appname", "uid", "oid")],
        *[
            field
            for name, item in (
                ("ranks", c_int),
                ("inputs", InputInfo),
                ("streaming_inputs", InputInfo),
                ("outputs", OutputInfo),
            )
            for field in ((name, POINTER(item)), (f"n_{name}", c_uint))
        ],
        ("running", Running),
        ("done", Done),
        ("data", c_void_p),
    ]


class Agent:
    """The channels to the agent. Any thread may send."""

    def __init__(self, requests: int, replies: int) -> None:
        for fd in (requests, replies):
            os.set_inheritable(fd, False)
        self._reader = open(requests, "rb")
        self._writer = open(replies, "wb")
        self._sending = threading.Lock()

    def receive(self) -> tuple[int, int, bytes]:
        header = self._reader.read(HEADER.size)
        if len(header) < HEADER.size:
            os._exit(1)
        tag, length = HEADER.unpack(header)
        return tag >> 24, tag & 0xFFFFFF, self._reader.read(length)

    def send(self, kind: int, index: int, body: bytes | memoryview) -> None:
        with self._sending:
            try:
                self._writer.write(HEADER.pack(kind << 24 | index, len(body)))
                self._writer.write(body)
                self._writer.flush()
            except OSError:
                os._exit(1)

    def finish(self, failure: str | None = None) -> NoReturn:
        """Reports the outcome and exits at once: an exception could not pass through the library's frames."""
        self.send(SUCCEEDED if failure is None else FAILED, 0, (failure or "").encode(errors="replace"))
        sys.stdout.flush()
        sys.stderr.flush()
        ctypes.CDLL(None).fflush(None)
        os._exit(0)


def memory_at(address: int, size: int) -> memoryview:
    return memoryview((ctypes.c_char * size).from_address(address)).cast("B")


def names_of(drop: dict[str, Any]) -> tuple[bytes, bytes, bytes]:
    return drop["oid"].encode(), drop["oid"].encode(), drop["name"].encode()


def input_info(agent: Agent, drop: dict[str, Any]) -> InputInfo:
    """The file is open only while it is being read, since a gather may have thousands."""
    file: Any = None
    ended = drop["path"] is None

    def read(address: int, size: int) -> int:
        nonlocal file, ended
        if ended or size == 0:
            return 0
        try:
            file = file or open(drop["path"], "rb")
            count: int = file.readinto(memory_at(address, size))
        except OSError as error:
            agent.finish(f"cannot read the input {drop['name']}: {error}")
        ended = not file.peek(1)
        if ended:
            file.close()
        return count

    return InputInfo(*names_of(drop), DROP_COMPLETED if drop["completed"] else DROP_ERROR, Transfer(read))


def output_info(agent: Agent, drop: dict[str, Any], index: int) -> OutputInfo:
    def write(address: int, size: int) -> int:
        for start in range(0, size, MAX_FRAME_BYTES):
            agent.send(DATA, index, memory_at(address + start, min(MAX_FRAME_BYTES, size - start)))
        return size

    return OutputInfo(*names_of(drop), Transfer(write))


class Attempt:
    def __init__(self, agent: Agent, job: dict[str, Any]) -> None:
        self.agent = agent
        self.job = job
        self.library = self._load(job["library"])
        self.app = AppInfo(job["name"].encode(), job["oid"].encode(), job["oid"].encode())
        self._set_array("ranks", c_int, job["ranks"])
        self._set_array("inputs", InputInfo, [input_info(agent, drop) for drop in job["inputs"]])
        streams = [InputInfo(*names_of(drop), DROP_WRITING) for drop in job["streams"]]
        self._set_array("streaming_inputs", InputInfo, streams)
        self._set_array("outputs", OutputInfo, [output_info(agent, drop, i) for i, drop in enumerate(job["outputs"])])
        self.status: int | None = None
        self.app.running = Running(lambda: None)
        self.app.done = Done(self._done)
        # The library may keep pointers into these.
        self.pairs = [(c_char_p * 2)(name.encode(), str(value).encode()) for name, value in job["params"].items()]
        self.params = (c_void_p * (len(self.pairs) + 1))(*map(ctypes.addressof, self.pairs))

    def initialize(self) -> None:
        if hasattr(self.library, "init2"):
            holding_gil = ctypes.PyDLL(self.library._name, handle=self.library._handle)
            self._call_with_objects(holding_gil, "init2", py_object(self.job["params"]))
        else:
            self._call("init", self.params)

    def run(self) -> None:
        if hasattr(self.library, "run2"):
            self._call_with_objects(self.library, "run2")
        else:
            self._call("run")

    def stream(self) -> None:
        data_written, drop_completed = self._function("data_written"), self._function("drop_completed")
        oids = [drop["oid"].encode() for drop in self.job["streams"]]
        remaining = len(oids)
        while remaining > 0 and self.status is None:
            kind, index, body = self.agent.receive()
            if kind == DATA:
                data_written(byref(self.app), oids[index], body, c_size_t(len(body)))
            else:
                drop_completed(byref(self.app), oids[index], DROP_COMPLETED)
                remaining -= 1
        # A thread of the library may still be at work.
        deadline = time.monotonic() + DONE_WAIT_SECONDS
        while self.status is None and thread_count() != 1 and time.monotonic() < deadline:
            time.sleep(0.01)
        if self.status is None:
            self.agent.finish("the library did not call done() after its inputs had ended")
        if self.status != APP_FINISHED:
            self.agent.finish("the library reported an error through done()")

    def _done(self, status: int) -> None:
        self.status = status

    def _load(self, name: str) -> ctypes.CDLL:
        path = os.path.abspath(name) if os.path.exists(name) else name
        try:
            return ctypes.CDLL(path)
        except OSError as error:
            found = None if "/" in path else ctypes.util.find_library(name)
            if found is None or found == name:
                self.agent.finish(f"cannot load the library {name}: {error}")
            return self._load(found)

    def _set_array(self, name: str, item: Any, items: list[Any]) -> None:
        setattr(self.app, name, (item * len(items))(*items))
        setattr(self.app, f"n_{name}", len(items))

    def _function(self, name: str) -> Any:
        if not hasattr(self.library, name):
            self.agent.finish(f"{self.job['library']} has no function {name}. See dlg_app.h in `freshet include-dir`.")
        return getattr(self.library, name)

    def _call(self, name: str, *args: object) -> None:
        result = self._function(name)(byref(self.app), *args)
        if result != 0:
            self.agent.finish(f"the library's {name}() returned {result}")

    def _call_with_objects(self, library: ctypes.CDLL, name: str, *args: object) -> None:
        function = getattr(library, name)
        function.restype = py_object
        try:
            result = function(byref(self.app), *args)
        except Exception as error:
            result = error
        if result:
            self.agent.finish(f"the library's {name}() gave {result!r}")


def thread_count() -> int | None:
    """None where the system does not say."""
    return len(os.listdir("/proc/self/task")) if os.path.isdir("/proc/self/task") else None


def main() -> None:
    agent = Agent(3, 4)
    attempt = Attempt(agent, json.loads(agent.receive()[2]))
    attempt.initialize()
    if attempt.job["streaming"]:
        attempt.stream()
    else:
        attempt.run()
    agent.finish()


if __name__ == "__main__":
    main()
