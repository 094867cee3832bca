"""PyFuncApp and Branch: calls a node's function and sees its result to the outputs."""

from __future__ import annotations

import contextvars
import os
import re
import time
import types
from typing import Any

from . import importing, pickles, ports
from .arguments import Binder
from .channel import Refusal
from .fields import Fields
from .func_code import from_code
from .log_level import log_level_of
from .task import Input, Output, Task


class FunctionNode:
    """What all instances of a logical node share."""

    def __init__(self, params: dict[str, Any]) -> None:
        self.fields = Fields(params)
        name, code = self.fields.text("func_name").strip(), self.fields.text("func_code")
        # Settings such as decimal's precision live in a context. Each call gets its own, as the module left it.
        self.context = contextvars.Context()
        if code.strip():
            self.function = self.context.run(from_code, code, name)
        else:
            self.function = self.context.run(importing.by_name, name)
        text = importing.source_of(code) if code.strip() else ""
        # Serialised code shows no imports, so it is taken to import anything.
        self.source = text if isinstance(text, str) else "__import__"
        self.names = [name, *filter(None, [getattr(self.function, "__module__", None)])]
        if not callable(self.function):
            raise Refusal(f"{name} is a {type(self.function).__name__}, not a function. Check func_name.")
        self.binder = Binder(self.function, self.fields)

    def run(self, task: Task, branch: bool) -> None:
        if "uid" in self.fields.params:
            os.environ["DLG_UID"] = str(self.fields.params["uid"])
        with log_level_of(self.fields):
            self.context.copy().run(self._run, task, branch)

    def _run(self, task: Task, branch: bool) -> None:
        sources, rest = self.binder.sources(task)
        values = self.binder.values(task, sources)
        written_by_function = {} if branch else self._give_paths(task, values)
        args, kwargs = self.binder.bind(values, [self.binder.read(link) for link in rest])
        result = self.function(*args, **kwargs)
        if isinstance(result, types.CoroutineType):
            import asyncio

            result = asyncio.run(result)
        if branch:
            self._take_way(task, bool(result), sources, args)
            return
        for output, path in written_by_function.items():
            _collect(path, output)
        outputs = [output for output in task.outputs if output not in written_by_function and output.storage != "null"]
        for output, value in self._shares(result, outputs, values):
            ports.write(value, output, self.fields.encoding(output.port, "output_parser"))

    def _give_paths(self, task: Task, values: dict[str, Any]) -> dict[Output, str]:
        """An output port with the path encoding and a parameter's name tells the function where to write."""
        paths: dict[str, str] = {}
        outputs: dict[Output, str] = {}
        for output in task.outputs:
            port = output.port
            if port in self.binder.named and self.fields.encoding(port, "output_parser") == "path":
                if port not in paths:
                    paths[port] = values[port] = _expand(values[port], output) if values.get(port) else output.path()
                outputs[output] = paths[port]
        return outputs

    def _shares(self, result: Any, outputs: list[Output], values: dict[str, Any]) -> list[tuple[Output, Any]]:
        """Which value goes to which output."""
        if isinstance(result, types.GeneratorType) and outputs:
            result = list(result)
        if "self" not in values and not isinstance(result, tuple):
            return [(output, result) for output in outputs]
        events = [output for output in outputs if self.fields.is_event(output.port)]
        selves = [output for output in outputs if output.port == "self" and "self" in values]
        others = [output for output in outputs if output not in events and output not in selves]
        shares = [(output, result) for output in events]
        shares += [(output, values["self"] if result is None or others else result) for output in selves]
        if isinstance(result, tuple) and len(result) > 1:
            names = sorted(dict.fromkeys(output.port for output in others), key=self.fields.order)
            if len(names) == len(result):
                return shares + [(output, result[names.index(output.port)]) for output in others]
            if names == [""] and len(others) == len(result):
                return shares + list(zip(others, result))
        return shares + [(output, result) for output in others]

    def _take_way(self, task: Task, condition: bool, sources: dict[str, Input], args: list[Any]) -> None:
        ways = [output.port.lower() for output in task.outputs]
        if ways and "true" not in ways and "false" not in ways:
            if len(ways) != 2:
                raise Refusal("A branch needs output ports named true and false.")
            ways = ["true", "false"]
        for output, way in zip(task.outputs, ways):
            output.skipped = way == str(not condition).lower()
        taken = [output for output in task.outputs if not output.skipped]
        source = sources.get("x") or next((sources[name] for name in self.binder.named if name in sources), None)
        if source is not None:
            task.copy = source.index, [output.index for output in taken]
        else:
            for output in taken:
                pickles.dump(self.binder.graph_values.get("x", args[0] if args else None), output)


def _expand(template: object, output: Output) -> str:
    # Graphs spell out where DALiuGE keeps a session's folder.
    daliuge_folder = r"\$\{?DLG_ROOT\}?/workspace/\$(DLG_SESSION_ID\b|\{DLG_SESSION_ID\})"
    path = os.path.expandvars(re.sub(daliuge_folder, "${DLG_SESSION_DIR}", str(template)))
    words = {"datetime": time.strftime("%Y-%m-%d"), "uid": output.oid, "auto": output.oid, "humanKey": output.oid}
    for word, text in words.items():
        path = path.replace(f"{{{word}}}", text.replace("/", "_"))
    return os.path.abspath(path)


def _collect(path: str, output: Output) -> None:
    """Makes what a function wrote under a name of its own the drop's content. A copy, as the name may be reused."""
    import shutil

    if output.storage == "null" or path == output.path():
        return
    if not os.path.exists(path):
        raise Refusal(f"The function did not write {path}, which its port {output.port} names.")
    if os.path.isdir(path):
        shutil.copytree(path, output.path(), symlinks=True, dirs_exist_ok=True)
    else:
        shutil.copy(path, output.path())
