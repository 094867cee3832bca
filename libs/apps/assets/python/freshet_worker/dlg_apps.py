"""Stands in for the base classes, parameter declarations and exceptions that DALiuGE's apps are written with."""

from __future__ import annotations

import logging
from typing import Any, Callable

from .dlg_drops import AbstractDROP, LinkedDrop
from .dlg_reading import load_pickle
from .ports import literal


class DaliugeException(Exception):
    pass


class InvalidDropException(DaliugeException):
    def __init__(self, drop: object, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason


class Declared:
    """A class attribute that each instance replaces with the graph's value."""

    def __init__(self, convert: Callable[[Any], Any], default_value: Any) -> None:
        self.convert = convert
        self.default_value = default_value

    def value(self, given: Any) -> Any:
        return given if given is None or given == "" else self.convert(given)


def _declaration(convert: Callable[[Any], Any]) -> Callable[[str, Any], Declared]:
    return lambda description, default_value: Declared(convert, default_value)


def _collection(given: Any) -> Any:
    return literal(given) if isinstance(given, str) else given


dlg_int_param = _declaration(int)
dlg_float_param = _declaration(float)
dlg_string_param = _declaration(str)
dlg_bool_param = _declaration(lambda given: str(given).lower() not in ("false", "0"))
dlg_list_param = dlg_dict_param = _declaration(_collection)


def dlg_enum_param(cls: Callable[[Any], Any], description: str, default_value: Any) -> Declared:
    return Declared(cls, default_value)


def dlg_component(*description: object) -> tuple[object, ...]:
    """Only palettes read this."""
    return description


dlg_batch_input = dlg_batch_output = dlg_streaming_input = dlg_component


def track_current_drop(method: Any) -> Any:
    return method


class AppDROP(AbstractDROP):
    def __init__(self, oid: str, uid: str, **kwargs: Any) -> None:
        for name in dir(type(self)):
            member = getattr(type(self), name)
            if isinstance(member, Declared):
                setattr(self, name, member.value(kwargs.get(name, member.default_value)))
        self.oid, self.uid = oid, uid
        self.name = kwargs.pop("name", oid)
        self.dlg_session_id = self._dlg_session_id = kwargs.pop("dlg_session_id", "")
        self.logger = logging.getLogger(f"dlg.{uid}")
        self.parameters = dict(kwargs)
        self._inputs: dict[str, LinkedDrop] = {}
        self._outputs: dict[str, LinkedDrop] = {}
        self.streamingInputs: list[LinkedDrop] = []
        self.initialize(**kwargs)

    def initialize(self, **kwargs: Any) -> None:
        """For subclasses."""

    def _popArg(self, kwargs: dict[str, Any], key: str, default: Any) -> Any:
        return kwargs.pop(key, default)

    _getArg = _popArg

    @property
    def inputs(self) -> list[LinkedDrop]:
        return list(self._inputs.values())

    @property
    def outputs(self) -> list[LinkedDrop]:
        return list(self._outputs.values())

    def _generateNamedPorts(self, side: str) -> dict[str, Any]:
        """The drop at each named port of the "inputs" or "outputs", or a list where there are several."""
        at_port: dict[str, list[LinkedDrop]] = {}
        for drop in getattr(self, side):
            if drop.link.port:
                at_port.setdefault(drop.link.port, []).append(drop)
        return {port: drops if len(drops) > 1 else drops[0] for port, drops in at_port.items()}

    def _generateNamedInputs(self) -> dict[str, Any]:
        return self._generateNamedPorts("inputs")

    def _generateNamedOutputs(self) -> dict[str, Any]:
        return self._generateNamedPorts("outputs")

    def _run(self) -> None:
        """A port named like an attribute sets its value. Any other port becomes an attribute."""
        for port, drops in self._generateNamedInputs().items():
            ready = [drop for drop in self.inputs if drop.link.port == port and drop.isCompleted()]
            if ready and ready[0].link.storage != "null":
                setattr(self, port, load_pickle(ready[0]) if hasattr(self, port) else drops)
        vars(self).update(self._generateNamedOutputs())

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.oid}>"


class InputFiredAppDROP(AppDROP):
    pass


class BarrierAppDROP(InputFiredAppDROP):
    pass


class BranchAppDrop(BarrierAppDROP):
    pass
