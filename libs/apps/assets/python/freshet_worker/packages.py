"""Imports packages that may not be installed."""

from __future__ import annotations

import importlib
import sys
from typing import Any

from .channel import Refusal


def missing(package: str, purpose: str) -> Refusal:
    return Refusal(
        f"{purpose} needs the package {package}. "
        f"Install it for {sys.executable}, or name another interpreter with --python."
    )


def optional(package: str) -> Any:
    try:
        return importlib.import_module(package)
    except ModuleNotFoundError as error:
        if error.name != package:
            raise
        return None


def require(package: str, purpose: str) -> Any:
    module = optional(package)
    if module is None:
        raise missing(package, purpose)
    return module
