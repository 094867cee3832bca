"""Runs an app that is written as a class for DALiuGE."""

from __future__ import annotations

import contextvars
import copy
import importlib.util
import logging
import os
from typing import Any

from .channel import Refusal
from .dlg_drops import LinkedDrop
from .fields import Fields
from .importing import by_name
from .task import Task


def _extends(cls: type, base: str) -> bool:
    """By name, since the base is DALiuGE's where that is installed and ours where it is not."""
    return any(ancestor.__name__ == base for ancestor in cls.__mro__)


def _app_class(name: str) -> Any:
    cls = by_name(name)
    if not isinstance(cls, type) or not _extends(cls, "InputFiredAppDROP"):
        raise Refusal(f"{name} is no subclass of BarrierAppDROP.")
    if not hasattr(cls, "run"):
        raise Refusal(f"{name} has no run method.")
    return cls


def exists(name: str) -> bool:
    """False if its package is not there. Raises if that is, but the class cannot be run."""
    importlib.invalidate_caches()
    if importlib.util.find_spec(name.partition(".")[0]) is None:
        return False
    _app_class(name)
    return True


def run(task: Task, params: dict[str, Any]) -> None:
    contextvars.Context().run(_run, task, copy.deepcopy(params))


def _run(task: Task, params: dict[str, Any]) -> None:
    message = task.message
    cls = _app_class(message["dropclass"])
    params.update({name: field.get("value") for name, field in Fields(params).arguments.items()})
    params.update(name=message["name"], iid=message["iid"], dlg_session_id=os.environ["DLG_SESSION_ID"])
    params.setdefault("n_effective_inputs", -1)
    for side, links in (("inputs", task.inputs), ("outputs", task.outputs)):
        named = all(link.port for link in links)
        params[side] = [{link.oid: link.port} if named else link.oid for link in links]
    for key in ("oid", "uid", "dropclass", "self"):
        params.pop(key, None)
    logging.basicConfig()
    handlers = list(logging.root.handlers)
    try:
        app = cls(message["oid"], message["oid"], **params)
        app._inputs.update({link.oid: LinkedDrop(link) for link in task.inputs})
        app._outputs.update({link.oid: LinkedDrop(link) for link in task.outputs})
        is_branch = _extends(cls, "BranchAppDrop")
        if is_branch and len(task.outputs) != 2:
            raise Refusal(f"A branch needs two outputs, and it has {len(task.outputs)}.")
        app.run()
        if is_branch:
            task.outputs[1 if app.condition() else 0].skipped = True
    finally:
        # DALiuGE adds a handler for every drop, and never removes it.
        logging.root.handlers[:] = handlers
