import { StateCounts } from "@freshet/api/session";

export type RunState = "Running" | "Success" | "Failure";

/** A run's apps, staging included, counted as DAGMan counts its nodes. */
export interface Progress {
  state: RunState;
  done: number;
  running: number;
  waiting: number;
  failed: number;
}

/** The line that ends a progress file, without its last word. */
export const EXIT_LINE = "**** EXITING WITH STATUS";

export function progressOf(state: RunState, apps: StateCounts = StateCounts.create()): Progress {
  const { completed, skipped, error, cancelled, running, waiting } = apps;
  const progress = { state, done: completed + skipped, running, waiting: waiting + cancelled, failed: error };
  // Pegasus's client takes "all done" for success, and divides by the total.
  if (state === "Success") progress.done ||= 1;
  else if (progress.done === totalOf(progress)) progress.waiting = 1;
  return progress;
}

export function totalOf({ done, running, waiting, failed }: Progress): number {
  return done + running + waiting + failed;
}

/** The lines of DAGMan's log that Pegasus's client reads. */
export function formatProgress(progress: Progress, now: Date): string {
  const { state, done, running, waiting, failed } = progress;
  const [year, month, day, time] = now.toISOString().split(/[-T.]/);
  const lines = [
    `DAG status: ${state === "Failure" ? "2 (DAG_STATUS_NODE_FAILED)" : "0 (DAG_STATUS_OK)"}`,
    `Of ${totalOf(progress)} nodes total:`,
    "Done Pre Queued Post Ready Un-Ready Failed",
    `${done} 0 ${running} 0 0 ${waiting} ${failed}`,
    ...(state === "Running" ? [] : [`${EXIT_LINE} ${state === "Success" ? 0 : 1}`]),
  ];
  return lines.map((line) => `${month}/${day}/${year.slice(2)} ${time} ${line}\n`).join("");
}

export function parseProgress(text: string): Progress {
  const [done = 0, running = 0, waiting = 0, failed = 0] =
    / (\d+) 0 (\d+) 0 0 (\d+) (\d+)$/m.exec(text)?.slice(1).map(Number) ?? [];
  const state = !text.includes(EXIT_LINE) ? "Running" : text.endsWith(" 0\n") ? "Success" : "Failure";
  return { state, done, running, waiting, failed };
}
