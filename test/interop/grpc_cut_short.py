"""Begins a request stream on each of the given calls with nothing but grpcio, and leaves them all in the given way."""

import os
import signal
import sys
import threading
from collections.abc import Iterator

import grpc

server, how, *paths = sys.argv[1:]
channel = grpc.insecure_channel(server)
grpc.channel_ready_future(channel).result()
all_begun = threading.Barrier(len(paths) + 1)


def requests() -> Iterator[bytes]:
    yield b""
    all_begun.wait()
    if how == "throws":
        raise OSError("the source is unreadable")
    if how != "ends":
        threading.Event().wait()


options = {"metadata": [("authorization", "Bearer secret")], "timeout": 1 if how == "is late" else None}
calls = [channel.stream_unary(path).future(requests(), **options) for path in paths]
all_begun.wait()
# Once a later call on this connection is answered, the server has seen all the others begin.
channel.unary_unary("/grpc.health.v1.Health/Check")(b"")
if how == "is killed":
    os.kill(os.getpid(), signal.SIGKILL)
for call in calls:
    if how == "cancels":
        call.cancel()
    else:
        call.exception()
channel.close()
