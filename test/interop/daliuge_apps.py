"""Runs graph.json's apps in DALiuGE, and prints each output beside the file that Freshet dumped for it."""

import io
import json
import logging
import pathlib
import pickle
import sys

import numpy as np
from dlg import droputils, graph_loader


def describe(content):
    if content.startswith(b"\x93NUMPY"):
        return "npy " + content.hex()
    value = pickle.load(io.BytesIO(content)) if content.startswith(b"\x80") else content
    if isinstance(value, (np.ndarray, np.generic)):
        return f"{type(value).__name__} {value.dtype} {value.shape} {value.tolist()!r}"
    return repr(value)


logging.disable()
dumps = json.load(sys.stdin)
specs = json.loads(pathlib.Path("graph.json").read_text())
roots, failures = graph_loader.createGraphFromDropSpecList(specs)
assert not failures, failures
drops = {drop.oid: drop for drop, _ in droputils.breadFirstTraverse(roots)}
for drop in drops.values():
    if hasattr(drop, "execute"):
        # Apps are started below, one by one.
        drop.async_execute = lambda: None
for drop in roots:
    if not hasattr(drop, "execute"):
        drop.setCompleted()
for drop in drops.values():
    if hasattr(drop, "execute"):
        drop.execute()
theirs = {
    oid: describe(droputils.allDropContents(drops[oid])) if drops[oid].isCompleted() else "ERROR" for oid in dumps
}
ours = {oid: describe(pathlib.Path(file).read_bytes()) if file else "ERROR" for oid, file in dumps.items()}
pathlib.Path("compared.json").write_text(json.dumps({"theirs": theirs, "ours": ours}))
