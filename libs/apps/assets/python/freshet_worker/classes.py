"""Runs an app or a data drop that is written as a class for DALiuGE."""

from __future__ import annotations

import contextlib
import contextvars
import copy
import importlib.util
import logging
import os
import threading
from typing import Any

from . import barrier, data_classes, streaming
from .bases import base_named, replaced
from .channel import Refusal
from .dlg_protocol import DROPStates
from .drop_facts import spec_keys
from .fields import Fields
from .importing import by_name
from .linked_drops import Drops
from .log_level import log_level_of
from .task import Task

# The first base that a class has decides. DALiuGE's apps are data drops too.
KINDS = {"InputFiredAppDROP": "barrier", "AppDROP": "streaming", "DataDROP": "data"}
ADDERS = {"inputs": "addInput", "streamingInputs": "addStreamingInput", "outputs": "addOutput"}


def _kind(name: str) -> str:
    cls = by_name(name)
    kind = next((kind for base, kind in KINDS.items() if base_named(cls, base)), None)
    if kind is None:
        raise Refusal(f"{name} is no subclass of BarrierAppDROP, AppDROP or DataDROP.")
    if kind == "barrier" and not hasattr(cls, "run"):
        raise Refusal(f"{name} has no run method.")
    return kind


def kind_of(name: str) -> str | None:
    """None if its package is not there. Raises if that is, but the class cannot be run."""
    importlib.invalidate_caches()
    return None if importlib.util.find_spec(name.partition(".")[0]) is None else _kind(name)


def run(task: Task, params: dict[str, Any]) -> None:
    contextvars.Context().run(_run, task, copy.deepcopy(params))


def _run(task: Task, params: dict[str, Any]) -> None:
    os.environ["DLG_UID"] = str(params.get("uid", task.message["oid"]))
    kind = _kind(task.message["dropclass"])
    logging.basicConfig()
    handlers = list(logging.root.handlers)
    try:
        with log_level_of(Fields(params)):
            if kind == "data":
                data_classes.convert(task.message, params)
            else:
                _run_app(task, params, kind)
    finally:
        # DALiuGE adds a handler for every drop, and never removes it.
        logging.root.handlers[:] = handlers


def _run_app(task: Task, params: dict[str, Any], kind: str) -> None:
    message = task.message
    drops = Drops(task)
    with contextlib.ExitStack() as cleanup:
        streams = [
            cleanup.enter_context(contextlib.closing(streaming.StreamingInput(task.channel, index, *link)))
            for index, link in enumerate(message["streams"])
        ]
        for link, known in zip(task.outputs, message["streamedOutputs"]):
            link.is_streamed = bool(drops.describe(link.oid)["streamingConsumers"]) if known is None else known
        sides = {
            "inputs": [drops.linked(link, state) for link, state in zip(task.inputs, message["inputStates"])],
            "streamingInputs": [drops.linked(link, DROPStates.INITIALIZED) for link in streams],
            "outputs": [drops.linked(link, DROPStates.INITIALIZED) for link in task.outputs],
        }
        threads_before = set(threading.enumerate())
        app = drops.known[message["oid"]] = _make_app(message, params, sides)
        if kind == "streaming":
            streaming.run(app, task, threads_before)
        else:
            barrier.run(app, task)
        for output in sides["outputs"]:
            output._check_outcome()


def _make_app(message: dict[str, Any], params: dict[str, Any], sides: dict[str, list[Any]]) -> Any:
    keys = spec_keys(params)
    keys.update(name=message["name"], iid=message["iid"], dlg_session_id=os.environ["DLG_SESSION_ID"])
    keys.update(node=message["host"], categoryType="Application")
    keys.setdefault("n_effective_inputs", -1)
    uids = message["uids"]
    for side, drops in sides.items():
        named = all(drop._link.port for drop in drops)
        keys[side] = [{uids[drop.oid]: drop._link.port} if named else uids[drop.oid] for drop in drops]
    app = by_name(message["dropclass"])(message["oid"], os.environ["DLG_UID"], **keys)
    for side, drops in sides.items():
        _link(app, side, {uids[drop.oid]: drop for drop in drops})
    return app


def _link(app: Any, side: str, drops: dict[str, Any]) -> None:
    """Adds drops through the app's own method for that, which a class may extend in order to check or note them."""
    linked = getattr(app, f"_{side}")
    uid_of = {id(drop): uid for uid, drop in drops.items()}

    def add(_app: object, drop: Any, back: bool = True) -> None:
        linked[uid_of.get(id(drop)) or drop.uid] = drop

    with replaced(base_named(type(app), "AppDROP"), {ADDERS[side]: add}):
        for drop in drops.values():
            getattr(app, ADDERS[side])(drop)
