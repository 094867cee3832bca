"""Times Dask's distributed scheduler on a chain or a fan of no-op tasks: dask_workload.py chain|fan COUNT."""

import sys
import time

from distributed import Client, LocalCluster


def step(*counts: int) -> int:
    return sum(counts) + 1


if __name__ == "__main__":
    shape, count = sys.argv[1], int(sys.argv[2])
    # The keys share one prefix, as in Dask's own collections. Its scheduler slows down with the number of prefixes.
    tasks: dict[object, tuple[object, ...]]
    if shape == "chain":
        tasks = {("step", n): (step, ("step", n - 1)) if n else (step,) for n in range(count)}
    else:
        tasks = {("step", n): (step,) for n in range(count)}
        tasks["all"] = (step, *tasks)
    options = {"n_workers": 1, "threads_per_worker": 2, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        start = time.perf_counter()
        ran = client.get(tasks, list(tasks)[-1])
        seconds = time.perf_counter() - start
    assert ran == len(tasks), f"{ran} of {len(tasks)} tasks ran"
    print(seconds)
