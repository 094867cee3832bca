"""Reads a JSON list of sources, and prints a list with each one's syntax error, or null. Nothing is executed."""

from __future__ import annotations

import json
import sys

from freshet_worker.importing import source_of


def mistake_in(code: str) -> str | None:
    source = source_of(code)
    if isinstance(source, bytes):
        return None
    try:
        compile(source, "func_code", "exec", dont_inherit=True)
    except SyntaxError as error:
        return f"line {error.lineno or 1}: {error.msg}"
    except ValueError as error:
        return str(error)
    return None


json.dump([mistake_in(source) for source in json.load(sys.stdin.buffer)], sys.stdout)
