"""The worker's loop: take a task, do it, say how it went."""

from __future__ import annotations

import importlib
import os
import sys
import time
from typing import Any

from .batch import Turns, jobs_in
from .channel import Channel, Refusal
from .dlg_finder import StandInFinder
from .functions import FunctionNode
from .own_code import OWN_CODE
from .task import Task
from .usage import Meter

# Frames in these files say nothing about the user's code.
MACHINERY = (os.path.dirname(__file__), importlib.__file__, "<frozen ")


class Worker:
    def __init__(self) -> None:
        self.folder = os.getcwd()
        self.definitions: dict[int, dict[str, Any]] = {}
        self.functions: dict[int, FunctionNode] = {}

    def learn(self, message: dict[str, Any]) -> None:
        """Keeps what the agent says only once. It may come with a task that is later recalled."""
        if "session" in message:
            self.folder = message["session"]["folder"]
            os.environ["DLG_SESSION_ID"] = message["session"]["id"]
            os.environ["DLG_SESSION_DIR"] = self.folder
        if "definition" in message:
            self.definitions[message["node"]] = message["definition"]

    def perform(self, task: Task) -> None:
        message = task.message
        kind = message["task"]
        os.chdir(self.folder)
        os.environ["DLG_UID"] = message.get("oid", "")
        if kind in ("function", "branch"):
            node = message["node"]
            if node not in self.functions:
                self.functions[node] = FunctionNode(self.definitions[node])
            function = self.functions[node]
            function.run(task, branch=kind == "branch")
            variables = ["FRESHET_IID"] if "iid" in function.binder.named else []
            task.used = OWN_CODE.used_by(node, function.names, function.source, variables)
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
                task.used = OWN_CODE.used_by(message["node"], [message["dropclass"]], "", [])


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


def attempt(worker: Worker, task: Task) -> tuple[dict[str, Any], bytes]:
    """The task's mapped inputs are let go of when this returns."""
    start = time.perf_counter()
    try:
        try:
            worker.perform(task)
        finally:
            task.close()
        outcome, written = task.outcome()
    except BaseException as error:
        outcome, written = {"error": report(error)}, b""
    outcome["micros"] = int((time.perf_counter() - start) * 1e6)
    return outcome, written


def serve() -> None:
    channel = Channel(3)
    dlg_root = os.environ.get("DLG_ROOT", os.path.expanduser("~/dlg"))
    sys.path += [os.path.join(dlg_root, "code"), os.getcwd()]
    sys.meta_path.append(StandInFinder())
    OWN_CODE.watch_imports()
    worker = Worker()
    own_pid = os.getpid()
    meter = Meter()
    turns = Turns()
    while True:
        try:
            frame, blob = channel.receive()
        except (EOFError, ConnectionError):
            return
        if "baton" in frame:
            turns.take_baton(frame["baton"])
        jobs = jobs_in(frame, blob)
        for message, _ in jobs:
            worker.learn(message)
        for done, job in enumerate(jobs, 1):
            outcome, written = attempt(worker, Task(channel, *job))
            if os.getpid() != own_pid:
                # A function forked and its child returned. Only one of them may answer.
                os._exit(0)
            sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__
            outcome["usage"] = meter.lap()
            # Before the answer, since after the last answer the agent may reset the baton for another batch.
            goes_on = done < len(jobs) and turns.claim(done)
            if goes_on:
                outcome["printed"] = turns.printed()
            channel.send(outcome, written)
            if not goes_on:
                break
