"""The worker's loop: take a task, do it, say how it went."""

from __future__ import annotations

import importlib
import os
import sys
from typing import Any

from .channel import Channel, Refusal
from .dlg_finder import StandInFinder
from .functions import FunctionNode
from .task import Task
from .usage import Meter

# Frames in these files say nothing about the user's code.
MACHINERY = (os.path.dirname(__file__), importlib.__file__, "<frozen ")


class Worker:
    def __init__(self) -> None:
        self.folder = os.getcwd()
        self.definitions: dict[int, dict[str, Any]] = {}
        self.functions: dict[int, FunctionNode] = {}

    def perform(self, task: Task) -> None:
        message = task.message
        kind = message["task"]
        if "session" in message:
            self.folder = message["session"]["folder"]
            os.environ["DLG_SESSION_ID"] = message["session"]["id"]
            os.environ["DLG_SESSION_DIR"] = self.folder
        if "definition" in message:
            self.definitions[message["node"]] = message["definition"]
        os.chdir(self.folder)
        os.environ["DLG_UID"] = message.get("oid", "")
        if kind in ("function", "branch"):
            node = message["node"]
            if node not in self.functions:
                self.functions[node] = FunctionNode(self.definitions[node])
            self.functions[node].run(task, branch=kind == "branch")
        elif kind == "array":
            from . import arrays

            arrays.run(task)
        elif kind == "names":
            from . import own_arguments

            task.value = own_arguments.names_taken(message)
        else:
            from . import classes

            if kind == "inspect":
                task.value = classes.kind_of(message["dropclass"])
            else:
                classes.run(task, self.definitions[message["node"]])


def report(error: BaseException) -> str:
    """Prints the user's part of the traceback, and gives one line for the app's status."""
    import traceback

    if isinstance(error, Refusal):
        if error.__cause__ is not None:
            report(error.__cause__)
        return str(error)
    trace = traceback.TracebackException.from_exception(error)
    trace.stack[:] = [frame for frame in trace.stack if not frame.filename.startswith(MACHINERY)]
    os.write(2, "".join(trace.format()).encode(errors="backslashreplace"))
    summary = f"{type(error).__name__}: {error}".rstrip(": ")[:1000]
    if trace.stack:
        summary += f" ({os.path.basename(trace.stack[-1].filename)}, line {trace.stack[-1].lineno})"
    if isinstance(error, ModuleNotFoundError):
        summary += f". Install it for {sys.executable}, or name another interpreter with --python."
    return summary


def serve() -> None:
    channel = Channel(3)
    dlg_root = os.environ.get("DLG_ROOT", os.path.expanduser("~/dlg"))
    sys.path += [os.path.join(dlg_root, "code"), os.getcwd()]
    sys.meta_path.append(StandInFinder())
    worker = Worker()
    own_pid = os.getpid()
    meter = Meter()
    while True:
        try:
            task = Task(channel, *channel.receive())
        except (EOFError, ConnectionError):
            return
        try:
            try:
                worker.perform(task)
            finally:
                task.close()
            outcome = task.outcome()
        except BaseException as error:
            outcome = {"error": report(error)}, b""
        if os.getpid() != own_pid:
            # A function forked and its child returned. Only one of them may answer.
            os._exit(0)
        sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__
        outcome[0]["usage"] = meter.lap()
        channel.send(*outcome)
        # Mapped inputs are let go of now, and not when the next task comes.
        del task
