"""Drives Freshet's Pegasus commands through Pegasus's own client, and prints what it saw as JSON."""

import json
import os
import signal
from pathlib import Path

from Pegasus.api import File, Job, Transformation, TransformationCatalog, Workflow
from Pegasus.client._client import PegasusClientError

HERE = Path.cwd()


def workflow(script: str, output: str) -> Workflow:
    shell = Transformation("sh", site="local", pfn="/bin/sh")
    made = Workflow("tide").add_transformation_catalog(TransformationCatalog().add_transformations(shell))
    return made.add_jobs(Job(shell, _id="only").add_args("-c", f"'{script}'").set_stdout(File(output)))


def state(run: Workflow) -> str:
    return str(run.get_status()["dags"]["root"]["state"])


seen: dict[str, object] = {}
gated = workflow(f"until [ -e {HERE}/open ]; do sleep 0.1; done; echo through", "gated").plan(submit=True)
failing = workflow(f"cat {HERE}/mended", "mended").plan(
    cluster=["horizontal"], staging_sites={"local": "local"}, random_dir="r", java_options=["mx1g"], verbose=2
)
killed = workflow("sleep 600", "never").plan(submit=True, relative_dir="killed")

failing.run().wait(delay=0.1)
seen["at once"] = [state(gated), state(failing)]
try:
    failing.analyze()
except PegasusClientError as error:
    seen["analysis"] = error.output
Path("mended").write_text("whole\n")
failing.run().wait(delay=0.1).analyze().statistics().status(long=True)

gated.remove()
seen["removed"] = state(gated)
Path("open").touch()
gated.run().wait(delay=0.1)

os.kill(json.loads(Path("killed/.freshet/stack.json").read_text())["pid"], signal.SIGKILL)
killed.wait(delay=0.1)

reusing = workflow("exit 1", "gated").plan(submit=True, reuse=[gated.braindump.submit_dir]).wait(delay=0.1)
reusing.graph(include_files=True, label="xform-id", output="drawing.dot")
seen["in the end"] = [state(run) for run in (gated, failing, killed, reusing)]
seen["folders"] = [run.braindump.submit_dir.name for run in (gated, failing, killed, reusing)]
Path("seen.json").write_text(json.dumps(seen))
