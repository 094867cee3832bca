"""Times HyperQueue on independent shells that do nothing: hyperqueue_workload.py COUNT FOLDER."""

import sys
import time
from pathlib import Path

from hyperqueue import Job, LocalCluster
from hyperqueue.cluster import WorkerConfig

if __name__ == "__main__":
    count, folder = int(sys.argv[1]), Path(sys.argv[2])
    done = folder / "done"
    with LocalCluster(str(folder)) as cluster:
        cluster.start_worker(WorkerConfig(cores=2))
        client = cluster.client()
        warm_up = Job(default_workdir=folder)
        warm_up.program(["true"])
        client.wait_for_jobs([client.submit(warm_up)])

        start = time.perf_counter()
        job = Job(default_workdir=folder)
        # It would otherwise make two files for each command, where Freshet makes none for one that prints nothing.
        shells = [job.program(["bash", "-c", "true"], stdout=None, stderr=None) for _ in range(count)]
        job.program(["touch", str(done)], deps=shells)
        submitted = client.submit(job)
        # Its own wait looks only once a second.
        while not done.exists() and not client.get_failed_tasks(submitted):
            time.sleep(0.02)
        seconds = time.perf_counter() - start
        client.wait_for_jobs([submitted])
    print(seconds)
