"""Applies a node's log_level to the loggers named dlg and dlg.*, as DALiuGE does."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator

from .channel import Refusal
from .fields import Fields


def log_level_of(fields: Fields) -> contextlib.AbstractContextManager[None]:
    level = fields.text("log_level").strip().upper()
    return contextlib.nullcontext() if level in ("", "NOTSET", "NONE") else _logging_at(level)


@contextlib.contextmanager
def _logging_at(level: str) -> Iterator[None]:
    import logging

    logger = logging.getLogger("dlg")
    before = logger.level, logger.propagate
    try:
        logger.setLevel(int(level) if level.isdigit() else level)
    except ValueError:
        raise Refusal(f"log_level cannot be {level!r}. Use DEBUG, INFO, WARNING, ERROR or CRITICAL.") from None
    handler = logging.StreamHandler()
    handler.setFormatter(logging.Formatter(logging.BASIC_FORMAT))
    # The root's handlers would print each line a second time.
    logger.propagate = False
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(before[0])
        logger.propagate = before[1]
