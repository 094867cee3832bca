import type { Change } from "@freshet/graph/changes";
import type { DropIndex, SharePosition } from "@freshet/graph/drop-numbers";
import type { Event } from "../core/protocol.ts";
import type { Attempt } from "./attempt.ts";
import type { MemoryRaises } from "./memory-raises.ts";
import type { NeighbourHosts } from "./neighbour-hosts.ts";
import type { Pending } from "./pending.ts";
import type { Recorder } from "./recorder.ts";
import type { Share } from "./share.ts";
import type { Term } from "./term.ts";

/** A batch system that takes a host back signals the apps along with the agent, which has stopped within this time. */
const EVICTION_SECONDS = 5;
const NONE: readonly SharePosition[] = [];

/** What goes into the record with a drop's new state. */
export type Facts = Omit<Change, "drop" | "state"> & { readonly isGone?: boolean };

export function factsOf({ attempt, startedAt, endedAt, detail }: Attempt): Facts {
  return { attempt, startedAt, endedAt, detail };
}

export interface JudgeDependencies {
  readonly recorder: Recorder;
  readonly memoryRaises: MemoryRaises;
  readonly pending: Pending;
  readonly term?: Term;
}

/** What the judge asks of its execution. */
interface Court {
  report(event: Event, facts: Facts): void;
  after(seconds: number, action: () => void): void;
  neighbourHosts(): NeighbourHosts | undefined;
}

/** Decides what an ended attempt counts as. A failure counts only once it is known to be the app's own. */
export class Judge {
  constructor(
    private readonly share: Share,
    private readonly deps: JudgeDependencies,
    private readonly court: Court,
  ) {}

  /** A failure that is `spared` uses up none of the app's tries. */
  hear(attempt: Attempt, spared = this.raisesMemory(attempt)): void {
    const { share, deps, court } = this;
    const drop = share.dropAt(attempt.app) as SharePosition;
    const { error, untaken } = attempt.detail ?? {};
    if (!error) {
      const event = {
        type: "appSucceeded",
        drop,
        untaken: untaken ? share.dropsAt(untaken as DropIndex[]) : NONE,
      } as const;
      court.report(event, factsOf(attempt));
      return;
    }
    deps.pending.unjudged.set(attempt, spared);
    const report = (): void => {
      deps.pending.unjudged.delete(attempt);
      court.report({ type: "appFailed", drop, spared }, factsOf(attempt));
    };
    const reportIfOwnFault = (): void => {
      const neighbourHosts = court.neighbourHosts();
      if (!neighbourHosts || !share.dependsOnOthersWhileRunning(drop)) report();
      else neighbourHosts.whenOwnFault(drop, attempt.brokenStream, report);
    };
    if (deps.term) court.after(EVICTION_SECONDS, reportIfOwnFault);
    else reportIfOwnFault();
  }

  /** Sets more memory aside for the next attempt of an app that ran out of it, and gives false if that is not done. */
  private raisesMemory(attempt: Attempt): boolean {
    if (!attempt.outOfMemory || !attempt.detail?.error || !attempt.isRepeatable) return false;
    const { share, deps } = this;
    const app = share.dropAt(attempt.app) as SharePosition;
    const asked = share.appNodeOf(app).demand.memoryBytes;
    const bytes = deps.memoryRaises.raise(attempt.app, asked, attempt.detail.usage?.peakMemory);
    if (bytes === undefined) return false;
    const amount = `${Math.ceil(bytes / 2 ** 20)} MiB`;
    deps.recorder.notify(`${share.labelOf(app)} ran out of memory, and is tried again with ${amount} set aside`);
    return true;
  }
}
