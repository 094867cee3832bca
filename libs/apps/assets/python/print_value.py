"""Reads a pickle, and prints its value. Only types that hold data are loaded, so nothing in the pickle is executed."""

from __future__ import annotations

import importlib
import pickle
import sys
from typing import Any

DATA_TYPES = {
    "builtins": "range slice set frozenset complex bytearray int float str list tuple dict",
    "collections": "OrderedDict Counter deque",
    "datetime": "date time datetime timedelta timezone",
    "decimal": "Decimal",
    "fractions": "Fraction",
    "pathlib": "Path PosixPath PurePath PurePosixPath PureWindowsPath",
    "uuid": "UUID",
    "numpy": "dtype ndarray",
    "numpy.core.multiarray": "_reconstruct scalar",
    "numpy.core.numeric": "_frombuffer",
}


def array_of(rebuild: Any, arguments: tuple[Any, ...], state: Any, attributes: object = None) -> Any:
    array = rebuild(*arguments)
    array.__setstate__(state)
    return array


class DataUnpickler(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        if (module, name) == ("dill._dill", "_load_type"):
            return lambda type_name: self.find_class("builtins", type_name)
        if (module, name) == ("dill._dill", "_create_array"):
            return array_of
        known = module.replace("numpy._core", "numpy.core").replace("pathlib._local", "pathlib")
        if name not in DATA_TYPES.get(known, "").split():
            raise pickle.UnpicklingError(f"a Python object ({module}.{name})")
        return getattr(importlib.import_module(known if known == "pathlib" else module), name)


try:
    sys.stdout.buffer.write(str(DataUnpickler(sys.stdin.buffer).load()).encode())
except pickle.UnpicklingError as error:
    sys.exit(str(error))
except Exception as error:
    sys.exit(f"a value that {sys.executable} cannot print ({error})")
