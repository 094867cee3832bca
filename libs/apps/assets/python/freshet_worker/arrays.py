"""The built-in array apps, for the values that the agent cannot read by itself."""

from __future__ import annotations

from typing import Any

from . import packages, pickles, ports
from .channel import Refusal
from .task import Task


def run(task: Task) -> None:
    numpy = packages.require("numpy", "An array of Python objects")
    message = task.message
    values = [ports.read(task.inputs[index], "pickle") for index in message["use"]]
    results: list[Any]
    if message["job"] in ("mean", "median"):
        rows = [row for value in values if value is not None for row in numpy.atleast_1d(value)]
        results = [getattr(numpy, message["job"])(rows, axis=0)] * len(task.outputs)
    else:
        array = numpy.array(values[0])
        if array.ndim == 0:
            raise Refusal(f"Its input is a {type(values[0]).__name__}. Link a list or an array.")
        if message["job"] == "split":
            results = [part[0] if message["element"] else part for part in numpy.array_split(array, message["parts"])]
        else:
            results = [array[1:] if rest else array[0] if len(array) else None for rest in message["getsRest"]]
    for output, result in zip(task.outputs, results):
        pickles.dump(result, output)
