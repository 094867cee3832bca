"""The members that every drop of DALiuGE's has, answered from what the agent and the record know."""

from __future__ import annotations

import functools
import logging
import os
import sys
import time
from typing import Any, Callable

from .channel import Refusal
from .dlg_protocol import DROPPhases, DROPStates, ExecutionMode
from .fields import Fields

# These change the graph or drive a drop's state, which only the agent does.
ENGINES_OWN = """
addChild addConsumer addProducer addStreamingConsumer autofill_environment_variables commit completedrop
dropReproComplete handleEvent handleInterest initialize producerFinished setupFilePaths subscribe unsubscribe
generate_merkle_data generate_recompute_data generate_repeat_data generate_replicate_comp_data
generate_replicate_sci_data generate_replicate_total_data generate_reproduce_data generate_rerun_data
""".split()


def spec_keys(params: dict[str, Any]) -> dict[str, Any]:
    """A node's parameters as DALiuGE hands them to a class, with each argument among them."""
    keys = {**params, **{name: field.get("value") for name, field in Fields(params).arguments.items()}}
    return {key: value for key, value in keys.items() if key not in ("oid", "uid", "dropclass", "self")}


def daliuge_member(module: str, name: str, stand_in: Any) -> Any:
    """DALiuGE's own, if the user's code has loaded it, so that comparisons with it hold."""
    return getattr(sys.modules.get(module), name, stand_in)


class DropFacts:
    executionMode = ExecutionMode.DROP
    targetPhase = DROPPhases.GAS
    merkleroot = None

    oid: str
    status: int
    # Its name, dropclass and params.
    _facts: dict[str, Any]

    def __init__(self, oid: str, find: Callable[[str], Any], describe: Callable[[str], dict[str, Any]]) -> None:
        self.oid = oid
        self.log_storage: list[object] = []
        self._find = find
        self._describe = describe

    def __repr__(self) -> str:
        return f"<{self._facts['dropclass'].rpartition('.')[2]} oid={self.oid}, uid={self.uid}>"

    @property
    def uid(self) -> str:
        return str(self._facts["params"].get("uid", self.oid))

    @property
    def name(self) -> str:
        return str(self._facts["name"])

    @property
    def humanKey(self) -> str:
        _, *parts = self.uid.split("_", 2)
        return "_".join([parts[0][:4], *parts[1:]]) if parts else self.uid

    @functools.cached_property
    def parameters(self) -> dict[str, Any]:
        return spec_keys(self._facts["params"])

    @property
    def lg_key(self) -> Any:
        return self.parameters.get("lg_key", "")

    @property
    def dlg_session_id(self) -> str:
        return os.environ["DLG_SESSION_ID"]

    @property
    def logger(self) -> logging.Logger:
        return logging.getLogger(f"dlg.{self.uid}")

    @property
    def log_level(self) -> str:
        return str(self.parameters.get("log_level") or logging.getLevelName(self.logger.getEffectiveLevel()))

    def getLogs(self) -> list[object]:
        return self.log_storage

    @property
    def reproducibility_level(self) -> Any:
        return daliuge_member("dlg.common.reproducibility.constants", "REPRO_DEFAULT", 0)

    def isCompleted(self) -> bool:
        return self.status == DROPStates.COMPLETED

    @property
    def phase(self) -> int:
        return DROPPhases.GAS if self.isCompleted() else DROPPhases.PLASMA

    def get_environment_variable(self, key: str) -> str:
        return os.environ.get(key[1:], key) if key.startswith("$DLG_") else key

    def get_environment_variables(self, keys: list[str]) -> list[str]:
        return [self.get_environment_variable(key) for key in keys]

    @functools.cached_property
    def _record(self) -> dict[str, Any]:
        """Asked for only when needed, since the agent must read the whole graph for it."""
        return self._describe(self.oid)

    @property
    def type(self) -> str:
        return "Application" if self._facts.get("isApp") else "Data"

    @property
    def node(self) -> str:
        return str(self._record["node"])

    @property
    def dataIsland(self) -> str | None:
        return self._record["island"] or None

    @property
    def persist(self) -> bool:
        return bool(self._facts["settings"].get("persist"))

    @property
    def block_skip(self) -> bool:
        return bool(self._facts["settings"]["block_skip"])

    @property
    def expireAfterUse(self) -> bool:
        return bool(self._facts["settings"].get("expireAfterUse")) and not self.persist

    @property
    def expirationDate(self) -> float:
        lifespan = self._facts["settings"].get("lifespan", -1)
        return -1 if lifespan < 0 or self.persist else float((self._record["endedAt"] or time.time()) + lifespan)

    def _related(self, relation: str) -> list[Any]:
        return [self._find(oid) for oid in self._record[relation]]

    @property
    def producers(self) -> list[Any]:
        return self._related("producers")

    @property
    def consumers(self) -> list[Any]:
        return self._related("consumers")

    @property
    def streamingConsumers(self) -> list[Any]:
        return self._related("streamingConsumers")

    @property
    def children(self) -> list[Any]:
        return self._related("children")

    @property
    def parent(self) -> Any:
        return next(iter(self._related("parents")), None)

    def get_consumers_nodes(self) -> list[str]:
        return [app.node for app in self.consumers + self.streamingConsumers]


def _refusal(name: str) -> Callable[..., None]:
    def refuse(self: DropFacts, *_: object, **__: object) -> None:
        raise Refusal(f'An app cannot call {name}() on "{self.name}": only the engine does that in Freshet.')

    return refuse


for _name in ENGINES_OWN:
    setattr(DropFacts, _name, _refusal(_name))
