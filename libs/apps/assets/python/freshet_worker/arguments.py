"""Gives each parameter of a function its value: from a port, or else the graph, or else its default."""

from __future__ import annotations

import base64
import copy
import inspect
from inspect import Parameter
from typing import Any

from . import pickles, ports
from .fields import DEFINITION, UNSET, Fields
from .importing import from_base64
from .task import Input, Task

CATCH_ALLS = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)


class Binder:
    def __init__(self, function: Any, fields: Fields) -> None:
        self.fields = fields
        try:
            parameters = list(inspect.signature(function).parameters.values())
            self.has_signature = True
        except ValueError:
            # Some functions written in C do not tell. They get all arguments by position.
            parameters = [Parameter("args", Parameter.VAR_POSITIONAL)]
            self.has_signature = False
        self.named = {parameter.name: parameter for parameter in parameters if parameter.kind not in CATCH_ALLS}
        self.catch_alls = {parameter.kind: parameter.name for parameter in parameters if parameter.kind in CATCH_ALLS}
        self.oid_to_name = {oid: name for name, oid in fields.mapping("func_arg_mapping").items()}
        self.extras = [
            name
            for name, field in fields.arguments.items()
            if self.catch_alls
            and name not in self.named
            and name not in DEFINITION
            and field.get("usage") != "OutputPort"
        ]
        self.graph_values = _serialised_defaults(fields)
        pickled = fields.flag("pickle")
        for name in (*self.named, *self.extras):
            value = _unpickled(fields.value(name)) if pickled else fields.value(name)
            # Palettes write a default of None as text.
            if value is not UNSET and not (value == "None" and name in self.named and self.named[name].default is None):
                self.graph_values[name] = value

    def sources(self, task: Task) -> tuple[dict[str, Input], list[Input]]:
        """The input for each argument, and those left for *args. Of several on one port the first with data counts."""
        by_name: dict[str, Input] = {}
        unnamed: list[Input] = []
        rest: list[Input] = []
        for link in task.inputs:
            name = self.oid_to_name.get(link.oid, link.port)
            if not link.carries_data or self.fields.is_event(name):
                continue
            if not name:
                unnamed.append(link)
            elif name == self.catch_alls.get(Parameter.VAR_POSITIONAL):
                rest.append(link)
            elif name in self.named or name in self.extras or self._takes_undeclared():
                by_name.setdefault(name, link)
        if unnamed:
            free = [name for name in self.named if name not in by_name and name not in self.graph_values]
            by_name.update(zip(free, unnamed))
            if Parameter.VAR_POSITIONAL in self.catch_alls:
                rest += unnamed[len(free) :]
        return by_name, rest

    def _takes_undeclared(self) -> bool:
        return not self.fields.arguments and (Parameter.VAR_KEYWORD in self.catch_alls or not self.has_signature)

    def is_positional(self, name: str) -> bool:
        return bool(self.fields.arguments.get(name, {}).get("positional")) or not self.has_signature

    def read(self, link: Input) -> Any:
        return ports.read(link, self.fields.encoding(link.port, "input_parser"))

    def values(self, task: Task, sources: dict[str, Input]) -> dict[str, Any]:
        # A copy, since a function may change a list that it is given.
        values = {name: copy.deepcopy(value) for name, value in self.graph_values.items() if name not in sources}
        if "iid" in self.named:
            values.setdefault("iid", task.message["iid"])
        for name, link in sources.items():
            values[name] = self.read(link)
        return values

    def bind(self, values: dict[str, Any], rest: list[Any]) -> tuple[list[Any], dict[str, Any]]:
        args: list[Any] = []
        kwargs: dict[str, Any] = {}
        for name, parameter in self.named.items():
            # DALiuGE passes None for what nobody gives, and graphs rely on it.
            value = values.get(name, None if parameter.default is Parameter.empty else parameter.default)
            if parameter.kind is not Parameter.KEYWORD_ONLY:
                args.append(value)
            elif name in values or parameter.default is Parameter.empty:
                kwargs[name] = value
        for name in dict.fromkeys([*self.extras, *values]):
            if name in self.named or name not in values:
                continue
            if self.is_positional(name) and Parameter.VAR_POSITIONAL in self.catch_alls:
                args.append(values[name])
            elif Parameter.VAR_KEYWORD in self.catch_alls:
                kwargs[name] = values[name]
        return args + rest, kwargs


def _unpickled(value: Any) -> Any:
    """The value of a pickle in base64. Anything else stays as it is."""
    packed = from_base64(value) if isinstance(value, str) else None
    return pickles.loads(packed) if packed and ports.is_whole_pickle(packed) else value


def _serialised_defaults(fields: Fields) -> dict[str, Any]:
    """func_defaults, in which DALiuGE's tools store each value as a pickle in base64."""
    defaults = fields.mapping("func_defaults")
    if isinstance(defaults.get("kwargs"), dict):
        defaults = defaults["kwargs"]
    return {
        name: pickles.loads(base64.b64decode(value)) if ports.BASE64_PICKLE.fullmatch(str(value)) else value
        for name, value in defaults.items()
    }
