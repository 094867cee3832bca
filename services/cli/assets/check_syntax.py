"""Reads a JSON list of sources, and prints a list with each one's syntax error, or null. Nothing is executed."""

from __future__ import annotations

import json
import sys
import textwrap


def mistake_in(source: str) -> str | None:
    text = textwrap.dedent(source.replace("\r\n", "\n"))
    try:
        compile(text.strip(), "func_code", "exec", dont_inherit=True)
    except SyntaxError as error:
        blank_lines = text[: len(text) - len(text.lstrip())].count("\n")
        return f"line {blank_lines + (error.lineno or 1)}: {error.msg}"
    except ValueError as error:
        return str(error)
    return None


json.dump([mistake_in(source) for source in json.load(sys.stdin.buffer)], sys.stdout)
