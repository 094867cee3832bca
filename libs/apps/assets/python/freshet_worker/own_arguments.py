"""Tells which names a function or a class takes, among those that the engine knows too."""

from __future__ import annotations

import inspect
import os
import re
import tempfile
from typing import Any

from .functions import FunctionNode
from .importing import by_name


def names_taken(message: dict[str, Any]) -> dict[str, Any]:
    # Loading runs a module's top level, and what that writes must not land among the user's files.
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        if "dropclass" in message:
            known, open_ended = _words_of_class(by_name(message["dropclass"])), False
        else:
            binder = FunctionNode(message["params"]).binder
            # Of the other arguments, *args gets only the positional ones.
            known = {*binder.named, *(name for name in binder.extras if binder.is_positional(name))}
            open_ended = inspect.Parameter.VAR_KEYWORD in binder.catch_alls
    return {"named": [name for name in message["offered"] if name in known], "openEnded": open_ended}


def _words_of_class(cls: type) -> set[str]:
    """A class is handed all of a node's fields, so only its text shows which it uses. DALiuGE's bases do not count."""
    own = [base for base in cls.__mro__ if base.__module__.partition(".")[0] not in ("builtins", "dlg", __package__)]
    return {word for base in own for word in re.findall(r"\w+", inspect.getsource(base))}
