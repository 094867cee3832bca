"""Runs a BarrierAppDROP through the calls that DALiuGE makes, since a class may extend any of them."""

from __future__ import annotations

import contextlib
from typing import Any

from .bases import base_named, replaced
from .channel import Refusal
from .dlg_protocol import AppDROPStates, DROPStates
from .task import Task


def run(app: Any, task: Task) -> None:
    branch = base_named(type(app), "BranchAppDrop")
    if branch and len(task.outputs) != 2:
        raise Refusal(f"A branch needs two outputs, and it has {len(task.outputs)}.")
    ended = [drop for drop in app.inputs if drop.status not in (DROPStates.INITIALIZED, DROPStates.WRITING)]
    heard: list[str] = []
    failures: list[Exception] = []

    def execute(_app: object, _send_notifications: bool = True) -> None:
        app.execStatus = AppDROPStates.RUNNING
        try:
            app.run()
            if branch:
                task.outputs[1 if app.condition() else 0].skipped = True
        except Exception as error:
            # As in DALiuGE, a method that extends this one sees the state and not the exception.
            failures.append(error)
        app.execStatus = AppDROPStates.ERROR if failures else AppDROPStates.FINISHED

    def drop_completed(_app: object, uid: str, drop_state: int) -> None:
        heard.append(uid)
        if len(heard) == len(ended):
            app.execute()

    # The agent does the counting, the retries and the notifying that DALiuGE's own methods would do.
    methods = {"execute": execute, "async_execute": lambda _: app.execute(), "dropCompleted": drop_completed}
    with contextlib.ExitStack() as stack:
        stack.enter_context(replaced(base_named(type(app), "InputFiredAppDROP"), methods))
        if branch:
            stack.enter_context(replaced(branch, {"execute": execute}))
        for drop in ended:
            app.dropCompleted(drop.uid, drop.status)
        if app.execStatus == AppDROPStates.NOT_RUN and (not ended or len(heard) < len(ended)):
            app.execute()
    if failures:
        raise failures[0]
    if app.execStatus == AppDROPStates.ERROR:
        raise Refusal("The app set its execStatus to ERROR.")
