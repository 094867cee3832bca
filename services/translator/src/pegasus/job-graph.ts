import type { Job } from "@freshet/pegasus/workflow";
import type { Dataflow } from "./dataflow.ts";
import { CLASSES, Drops } from "./drops.ts";
import { cleansUp, type JobParams } from "./job-params.ts";
import { isOptional } from "./tasks.ts";
import { NO_WRITER, type Version } from "./version.ts";

/** The jobs that run and the files between them, as drops. Files that no running job writes have no producer yet. */
export class JobGraph {
  readonly drops: Drops;
  /** By task. A reused job has an app only where it passes on an order between two that run. */
  readonly apps: (number | undefined)[];
  readonly files = new Map<Version, number>();
  private readonly flow: Dataflow;
  private readonly reused: readonly boolean[];

  constructor(
    flow: Dataflow,
    reused: readonly boolean[],
    describe: (task: number, job: Job) => { params: JobParams; seconds: number },
  ) {
    this.flow = flow;
    this.reused = reused;
    this.drops = new Drops(flow.tasks.flatMap(({ id, job }) => (job ? id : [])));
    const isBetween = this.betweenRunning();
    this.apps = flow.tasks.map(({ id, job }, task) => {
      if (!job || reused[task])
        return isBetween[task] ? this.drops.addApp(job ? `reused:${id}` : id, CLASSES.join) : undefined;
      const { params, seconds } = describe(task, job);
      // An optional file that is absent is a skipped drop, which must not take the job with it.
      if (flow.inputs[task].some(({ version, use }) => isOptional(use) || isOptional(version.use)))
        params.block_skip = true;
      return this.drops.addReserved(id, { isApp: true, dropclass: CLASSES.job, name: job.name, params }, seconds);
    });
    for (const [task, app] of this.apps.entries()) if (app !== undefined) this.link(task, app);
  }

  runs(task: number): boolean {
    return this.flow.tasks[task]?.job !== undefined && !this.reused[task];
  }

  fileOf(version: Version): number {
    let file = this.files.get(version);
    if (file === undefined) {
      const reader = version.readers.find((task) => this.runs(task));
      // A file that is staged out is a result, which can be read by its name after the run.
      const isResult = version.isFinal && version.writer !== NO_WRITER && version.use.transfer !== false;
      const isScratch = reader !== undefined && !isResult && cleansUp(this.flow.tasks[reader].scope);
      file = this.drops.addFile(version.lfn, version.use.size, isScratch);
      this.files.set(version, file);
    }
    return file;
  }

  private link(task: number, app: number): void {
    const { inputs, outputs, parents } = this.flow;
    const orderedByFile = new Set<number>();
    if (this.runs(task)) {
      for (const version of outputs[task]) this.drops.write(app, this.fileOf(version), version.lfn);
      for (const { version } of inputs[task]) {
        this.drops.read(this.fileOf(version), app, version.lfn);
        // A file that may not appear cannot stand for the success of its job.
        if (this.runs(version.writer) && !isOptional(version.use)) orderedByFile.add(version.writer);
      }
    }
    for (const parent of parents[task]) {
      const before = this.apps[parent];
      if (before !== undefined && !orderedByFile.has(parent)) this.drops.order(before, app);
    }
  }

  /** Which tasks have a running job both above and below them. */
  private betweenRunning(): boolean[] {
    const { order, parents, children, tasks } = this.flow;
    const [above, below] = [tasks.map(() => false), tasks.map(() => false)];
    for (const task of order) above[task] = parents[task].some((other) => above[other] || this.runs(other));
    for (const task of order.toReversed())
      below[task] = children[task].some((other) => below[other] || this.runs(other));
    return above.map((is, task) => is && below[task]);
  }
}
