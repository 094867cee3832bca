import { distinct } from "@freshet/input/lists";
import type { Hook } from "@freshet/pegasus/annotations";
import { formatName } from "@freshet/pegasus/transformation-name";
import { type Job, type Link, reads, type Use, use, writes } from "@freshet/pegasus/workflow";
import type { Scope } from "./scope.ts";

/** A job in the flattened hierarchy of workflows. Tasks refer to each other by index. */
export interface Task {
  /** The job's id, after those of the sub-workflow jobs around it. */
  readonly id: string;
  /** Absent for a task that only joins dependencies. */
  readonly job?: Job;
  readonly scope: Scope;
  /** Each logical file once, with the standard streams and the transformation's own files. */
  uses: readonly Use[];
  /** As declared. */
  parents: number[];
}

/** The tasks of one workflow file, which lie together. */
export interface Group {
  /** The id of the job that stands for it; empty for the outermost. */
  readonly id: string;
  readonly scope: Scope;
  readonly hooks: readonly Hook[];
  readonly start: number;
  readonly end: number;
  /** The files that its job declares, and so shares with the workflow around it. */
  readonly shared: ReadonlySet<string>;
}

export interface Hierarchy {
  readonly tasks: readonly Task[];
  /** A group comes after those inside it. */
  readonly groups: readonly Group[];
}

export function placeOf({ id, scope }: Task): { file: string; place: string } {
  return { file: scope.file, place: `job "${id}"` };
}

export function isOptional({ optional, link, transfer }: Use): boolean {
  return optional || link === "checkpoint" || (transfer === "optional" && link !== "input");
}

export function usesOf(job: Job, scope: Scope): readonly Use[] {
  const implied: Use[] = [];
  function imply(lfn: string | undefined, link: Link): void {
    const fits = link === "input" ? reads : writes;
    // A stream that is not listed among the uses is still delivered, since nobody could see it otherwise.
    if (lfn && !job.uses.some((each) => each.lfn === lfn && fits(each)))
      implied.push(use(lfn, link, { register: false }));
  }
  imply(job.stdin, "input");
  imply(job.stdout, "output");
  imply(job.stderr, "output");
  if (job.kind === "workflow") imply(job.name, "input");
  else for (const { files } of scope.entriesOf(formatName(job))) for (const lfn of files) imply(lfn, "input");

  if (implied.length === 0 && distinct(job.uses.map(({ lfn }) => lfn)).length === job.uses.length) return job.uses;
  const byName = new Map<string, Use>();
  for (const next of [...job.uses, ...implied]) {
    const key = next.executable ? `\0${next.lfn}` : next.lfn;
    const known = byName.get(key);
    byName.set(key, known && known.link !== "none" ? merged(known, next) : next);
  }
  return [...byName.values()];
}

function merged(first: Use, second: Use): Use {
  if (first.link === second.link || second.link === "none") return first;
  return { ...(writes(first) ? first : second), link: "inout" };
}
