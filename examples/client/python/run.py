"""Runs a workflow on the stack that `freshet up` serves in this folder, and prints one of its results.

Usage: python run.py RESULT WORKFLOW [CATALOG...]
See ../README.md for how to generate the package freshet.v1.
"""

import json
import sys
from pathlib import Path

import grpc
from freshet.v1 import workflow_pb2 as api
from freshet.v1.workflow_pb2_grpc import WorkflowServiceStub

result, *paths = sys.argv[1:]
server = json.loads(Path(".freshet/stack.json").read_text())["server"]
token = [("authorization", "Bearer " + Path(".freshet/token").read_text().strip())]
stack = WorkflowServiceStub(grpc.insecure_channel(server))

workflow, *catalogs = (api.NamedFile(name=path, content=Path(path).read_bytes()) for path in paths)
request = api.SubmitWorkflowRequest(workflow=workflow, catalogs=catalogs, folder=str(Path.cwd()))
try:
    session = stack.SubmitWorkflow(request, metadata=token).session.id

    for update in stack.FollowWorkflow(api.FollowWorkflowRequest(session=session), metadata=token):
        print(f"{session}: {update.session.apps.completed} apps have completed", file=sys.stderr)
        if update.failure:
            sys.exit(update.failure)

    for piece in stack.ReadData(api.ReadDataRequest(session=session, name=result), metadata=token):
        sys.stdout.buffer.write(piece.content)
except grpc.RpcError as error:
    sys.exit(error.details())
