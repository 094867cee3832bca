"""What the graph says about a node: the values of its fields and the encodings of its ports."""

from __future__ import annotations

import json
import os
import re
from typing import Any

from .channel import Refusal
from .ports import encoding_named, literal

UNSET: Any = object()

# Fields that define the node, and so are no arguments for **kwargs.
DEFINITION = frozenset(
    "func_name func_code func_arg_mapping func_defaults input_parser output_parser pickle dropclass base_name "
    "log_level execution_time num_cpus group_start group_end input_error_threshold n_tries block_skip".split()
)
# Keys that every drop's spec has. A parameter with such a name does not mean them.
SPEC_KEYS = frozenset("name category categoryType storage weight fields ports rank node island uid".split())
# DALiuGE fills these in where one is the whole of a parameter, though not in an application argument.
DLG_VARIABLE = re.compile(r"\$DLG_\w+")


class Fields:
    def __init__(self, params: dict[str, Any]) -> None:
        self.params = params
        self.arguments = _group(params, "applicationArgs")
        self._encodings: dict[tuple[str, str], str] = {}
        self._all = {**_group(params, "componentParams"), **self.arguments}

    def value(self, name: str) -> Any:
        """UNSET if the graph leaves it blank."""
        field = self._all.get(name, {})
        own = UNSET if name in SPEC_KEYS else self.params.get(name, UNSET)
        if isinstance(own, str) and DLG_VARIABLE.fullmatch(own):
            own = os.environ.get(own[1:], own)
        given = field.get("value", UNSET)
        for value in (given, own) if name in self.arguments else (own, given):
            # The field behind a port holds a 0 or False that nobody chose.
            placeholder = not value and field.get("usage", "NoPort") != "NoPort"
            if value is not UNSET and value is not None and value != "" and not placeholder:
                return _typed(name, value, field.get("type"))
        return UNSET

    def flag(self, name: str) -> bool:
        return self.text(name).strip().lower() in ("true", "1")

    def text(self, name: str) -> str:
        value = self.value(name)
        return "" if value is UNSET or value is None else str(value)

    def mapping(self, name: str) -> dict[str, Any]:
        value = self.value(name)
        if value is UNSET or value == "None":
            return {}
        value = _typed(name, value, "Json")
        if not isinstance(value, dict):
            raise Refusal(f"{name} cannot be {value!r}. Set it to a dict.")
        return value

    def is_event(self, port: str) -> bool:
        return bool(self._all.get(port, {}).get("type") == "Event")

    def encoding(self, port: str, parser: str) -> str:
        """`parser` is the field that older graphs have in place of an encoding for each port."""
        if (port, parser) not in self._encodings:
            self._encodings[port, parser] = self._find_encoding(port, parser)
        return self._encodings[port, parser]

    def _find_encoding(self, port: str, parser: str) -> str:
        own = self._all.get(port, {}).get("encoding")
        if own:
            return encoding_named(own)
        return encoding_named(self.text(parser) or "pickle")

    def order(self, port: str) -> int:
        """Where a port stands among the node's fields."""
        names = [field.get("name") for field in self.params.get("fields") or () if isinstance(field, dict)]
        names += self._all
        return names.index(port) if port in names else len(names)


def _group(params: dict[str, Any], key: str) -> dict[str, dict[str, Any]]:
    group = params.get(key)
    items = group.items() if isinstance(group, dict) else ()
    return {name: _as_written(field) if isinstance(field, dict) else {"value": field} for name, field in items}


def _as_written(field: dict[str, Any]) -> dict[str, Any]:
    """The translator notes the text of a value such as 2.0, which arrives here as 2. An edit outdates that."""
    exact = field.get("exact")
    if not isinstance(exact, str):
        return field
    try:
        is_current = json.loads(exact, parse_int=float) == json.loads(json.dumps(field.get("value")), parse_int=float)
    except ValueError:
        return field
    return {**field, "value": json.loads(exact)} if is_current else field


def _typed(name: str, value: Any, kind: object) -> Any:
    if not isinstance(value, str):
        return value
    if kind == "Boolean":
        return {"true": True, "false": False}.get(value.strip().lower(), value)
    if kind not in ("Json", "Complex", "Integer", "Float"):
        return value
    try:
        return literal(value)
    except ValueError:
        if kind in ("Integer", "Float"):
            return value
        raise Refusal(f"{name} cannot be {value!r}. Write it as JSON or as a Python literal.") from None
