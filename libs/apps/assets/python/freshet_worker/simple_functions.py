"""What graphs call as dlg.apps.simple_functions. The names of functions and parameters are DALiuGE's."""

from __future__ import annotations

import json
import pathlib
import pickle
from typing import Any


def readLines(fileName: str) -> list[str]:
    """Despite its name, it splits at any white space."""
    return pathlib.Path(fileName).read_text().split()


def createRange(low: int, high: int, step: int) -> range:
    return range(low, high, step)


def createMultiOut(v1: Any = 1, v2: Any = 7) -> tuple[Any, Any]:
    return v1, v2


def getMax(v1: float = 1.0, v2: float = 7.0) -> float:
    return max(v1, v2)


def string2json(string: str | None, pickle_flag: bool = False) -> Any:
    """Nothing gives an empty text, and what is not JSON an empty list."""
    try:
        value = json.loads(string) if string else ""
    except json.JSONDecodeError:
        value = []
    return pickle.dumps(value) if pickle_flag else value
