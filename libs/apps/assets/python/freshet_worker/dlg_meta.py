"""Stands in for the declarations that DALiuGE's components are written with."""

from __future__ import annotations

from typing import Any, Callable

from .ports import literal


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
