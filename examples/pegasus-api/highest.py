"""Finds the two river gauges that stand highest. Nothing here knows of Freshet: see ../README.md for how to run it."""

from pathlib import Path

from Pegasus.api import File, Job, ReplicaCatalog, Transformation, TransformationCatalog, Workflow

HERE = Path(__file__).resolve().parent


def build() -> Workflow:
    gauges, ranked, highest = File("gauges.csv"), File("ranked.csv"), File("highest.csv")
    sort, head = (Transformation(name, site="local", pfn=f"/usr/bin/{name}") for name in ("sort", "head"))

    workflow = Workflow("gauges")
    workflow.add_replica_catalog(ReplicaCatalog().add_replica("local", gauges, HERE / "gauges.csv"))
    workflow.add_transformation_catalog(TransformationCatalog().add_transformations(sort, head))
    workflow.add_jobs(
        Job(sort).add_args("-t, -k2 -rn", gauges).add_inputs(gauges).set_stdout(ranked, stage_out=False),
        Job(head).add_args("-n 2", ranked).add_inputs(ranked).set_stdout(highest),
    )
    return workflow


if __name__ == "__main__":
    build().plan(submit=True, dir="submit", output_dir="output").wait(delay=1).analyze().statistics()
    print(Path("output/highest.csv").read_text(), end="")
