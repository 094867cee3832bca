import { DropState } from "@freshet/api/graph";
import type { CodeContext } from "@freshet/components/app";
import type { ExternalStore } from "@freshet/components/store";
import type { SharePosition } from "@freshet/graph/drop-numbers";
import { readGraph } from "@freshet/graph/record-reader";
import { forcedDrops } from "@freshet/graph/reuse/forced";
import { neighbours } from "@freshet/graph/topology";
import { retry } from "@freshet/rpc/retry";
import type { SessionData } from "../data/data-plane.ts";
import { storedDrop } from "../data/session-space.ts";
import { plainReason } from "../session/reasons.ts";
import type { Share } from "../session/share.ts";
import type { KeptDependencies } from "./kept-data.ts";
import { freshSignal } from "./policy.ts";
import { type Verdict, Verdicts } from "./verdicts.ts";
import { inputFacts } from "./work.ts";

const CHECKS_AT_ONCE = 512;

export interface ReuserDependencies extends KeptDependencies {
  readonly data: SessionData;
}

/** Looks for an earlier result for each app of a share as it becomes ready, a limited number at a time. */
export class Reuser {
  private readonly verdicts: Promise<Verdicts>;
  private readonly waiting: (() => Promise<void>)[] = [];
  private next = 0;
  private checking = 0;
  private programs: NonNullable<CodeContext["programs"]> = new Map();

  constructor(
    private readonly share: Share,
    deps: ReuserDependencies,
    private readonly signal: AbortSignal,
  ) {
    this.verdicts = verdictsFor(share, deps, signal);
    // A failure is reported for each app that asks.
    void Promise.allSettled([this.verdicts]);
  }

  /** `decided` is not called once the signal has aborted. */
  consider(app: SharePosition, decided: (verdict: Verdict) => void): void {
    // An app before this one may have installed a program since the PATH was last searched.
    if (this.programs.size > 0) this.programs = new Map();
    const { programs, signal } = this;
    this.waiting.push(async () => {
      const verdict = await this.verdictOf(app, programs).catch((error) => ({
        why: `its earlier result could not be checked: ${plainReason(error)}`,
      }));
      if (!signal.aborted) decided(verdict);
    });
    if (this.checking < CHECKS_AT_ONCE) void this.check();
  }

  private async check(): Promise<void> {
    this.checking++;
    while (this.next < this.waiting.length && !this.signal.aborted) await this.waiting[this.next++]();
    if (--this.checking === 0) this.next = this.waiting.length = 0;
  }

  private async verdictOf(app: SharePosition, programs: CodeContext["programs"]): Promise<Verdict> {
    const { share } = this;
    const verdicts = await this.verdicts;
    if (share.table.failures.has(app)) return { why: "it is tried again" };
    const inputs = inputFacts(share, app);
    const unknown = inputs.find(({ identity }) => identity === "");
    const obstacle = verdicts.whyAlways(app) ?? freshSignal(share, app);
    if (obstacle || unknown) return { why: obstacle ?? `the content of its input ${unknown?.label} cannot be told` };
    return verdicts.of(app, inputs, programs);
  }
}

/** An input that reuse has left unmade. Only a recovery can have it made, since that may take apps on any host. */
export function goneInputOf({ topology, table }: Share, app: SharePosition): SharePosition | undefined {
  return neighbours(topology.upstream, app).find(
    (input) =>
      table.states[input] === DropState.COMPLETED && table.expired[input] && table.details.get(input)?.takenOver,
  );
}

async function verdictsFor(share: Share, deps: ReuserDependencies, signal: AbortSignal): Promise<Verdicts> {
  const { session, options } = share.parts;
  const { agent, sums, catalog, dialAgent, data } = deps;
  // What depends on a node does not show in a share.
  const whole = options.rerun.length > 0 ? await retry(() => readGraph(catalog, session), { signal }) : share.graph;
  const folder = { session, dir: data.dir };
  const forced = forcedDrops(whole, options.rerun);
  return new Verdicts(share, {
    ...{ agent, sums, catalog, dialAgent, signal },
    folder,
    whyForced: (app) => forced.get(share.indexes[app]),
    run: {
      freePath: () => data.temporaryPath(),
      isStored: async (output, { size, checksum, location }) => {
        const drop = share.dataDrop(output);
        const url = (drop.node.store as ExternalStore).url(storedDrop(drop, folder));
        return drop.home === undefined && url === location && data.verify(drop, { size, checksum, location });
      },
    },
  });
}
