import { dirname } from "node:path";
import { DropState } from "@freshet/api/graph";
import type { DropPath } from "@freshet/api/paths";
import type { Agent, Content, DropRecord, Session } from "@freshet/api/session";
import { dropLabel } from "@freshet/graph/graph";
import { readGraph, readPlacement } from "@freshet/graph/record-reader";
import { detailsOf } from "@freshet/rpc/errors";
import { collect, forEachLimited } from "@freshet/rpc/streams";
import type { Deployed } from "../balance/whereabouts.ts";
import { Inspection } from "../paths/inspection.ts";
import type { EpochDependencies } from "../sessions/epoch.ts";
import { dropsToCopy, holderFor, liesWithItsHome } from "./rules.ts";

const DROPS_PER_CALL = 16_384;
const HOMES_AT_ONCE = 32;
const COPIES_AT_ONCE = 4;
const LEAST_REST_MS = 200;
/** Each round asks the record about every drop that has no copy yet, so a large graph has fewer rounds. */
const REST_MS_PER_DROP = 0.02;

/**
 * Has the `persist` drops of one epoch copied to a second host as they complete. It stores nothing in the record: after
 * a new epoch it asks for every copy again, and a holder that has one says so at once.
 */
export class Copier {
  private plan?: { drops: number[]; paths: Map<number, DropPath> };
  /** By drop, the incarnation of the agent that has its copy, or needs none, or has failed to make one. */
  private readonly settled = new Map<number, string>();
  /** By home, holder and folder, whether both see the same file system there. */
  private readonly sharing = new Map<string, Promise<boolean>>();
  private readonly warned = new Set<string>();
  private readonly stopped = new AbortController();
  private round?: Promise<void>;
  private restUntil = 0;

  constructor(
    private readonly session: Session,
    private readonly deps: EpochDependencies,
    private readonly deployed?: Deployed,
  ) {}

  /** Starts a round in the background, unless one is under way or has only just ended. */
  poke(): void {
    if (this.round || Date.now() < this.restUntil) return;
    const signal = AbortSignal.any([this.stopped.signal, this.deps.signal]);
    this.round = this.copyCompleted(signal)
      .catch((error) => {
        if (!signal.aborted) this.deps.log.warn({ reason: detailsOf(error) }, "cannot make second copies just now");
      })
      .finally(() => {
        this.round = undefined;
        this.restUntil = Date.now() + LEAST_REST_MS + (this.plan?.drops.length ?? 0) * REST_MS_PER_DROP;
      });
  }

  /** Resolves once all that has completed has been dealt with, or the signal has aborted. */
  async finish(signal: AbortSignal): Promise<void> {
    signal.addEventListener("abort", () => this.stopped.abort());
    await this.round;
    this.restUntil = 0;
    this.poke();
    await this.round;
  }

  async stop(): Promise<void> {
    this.stopped.abort();
    await this.round;
  }

  private async copyCompleted(signal: AbortSignal): Promise<void> {
    if (this.plan?.drops.length === 0) return;
    const { catalog, fleet } = this.deps;
    const agents = (await fleet.recent()).filter(({ alive }) => alive);
    if (agents.length < 2) return;
    this.plan ??= await this.readPlan();
    const staying = new Set(agents.flatMap(({ draining, incarnation }) => (draining ? [] : incarnation)));
    const open = this.plan.drops.filter((drop) => !staying.has(this.settled.get(drop) ?? ""));
    const byHome = new Map(agents.map(({ name }) => [name, [] as DropRecord[]]));
    for (let first = 0; first < open.length; first += DROPS_PER_CALL) {
      const indexes = open.slice(first, first + DROPS_PER_CALL);
      const query = { session: this.session.id, indexes, states: [DropState.COMPLETED] };
      for (const { drops } of await collect(catalog.listDrops(query, { signal }))) {
        for (const drop of drops) byHome.get(drop.node)?.push(drop);
      }
    }
    await forEachLimited(agents, HOMES_AT_ONCE, async (home) => {
      const drops = byHome.get(home.name) as DropRecord[];
      const holder = drops.length > 0 && holderFor(home, agents);
      if (!holder) return;
      await fleet.whileAllLive([home, holder], signal, (bothLive) =>
        forEachLimited(drops, COPIES_AT_ONCE, (drop) => this.copy(drop, home, holder, bothLive)),
      );
    });
  }

  private async readPlan(): Promise<NonNullable<Copier["plan"]>> {
    const { catalog } = this.deps;
    const graph = this.deployed?.graph ?? (await readGraph(catalog, this.session.id));
    const { paths } = (this.deployed?.placement ?? (await readPlacement(catalog, this.session.planId))).layout ?? {};
    return { drops: dropsToCopy(graph, paths ?? []), paths: new Map(paths?.map((path) => [path.drop, path])) };
  }

  private async copy(record: DropRecord, home: Agent, holder: Agent, signal: AbortSignal): Promise<void> {
    const { index: drop, oid } = record;
    const content = record.content as Content;
    if (signal.aborted) return;
    try {
      if (liesWithItsHome(content) && !(await this.shareDisk(home, holder, content, signal))) {
        const source = { homeAddress: home.address, oid, path: this.plan?.paths.get(drop) };
        const request = { session: this.session.id, copied: { drop, content }, ...source };
        await this.deps.fleet.copiesOf(holder).keepCopy(request, { signal });
      }
    } catch (error) {
      // One of the two has been lost, or the epoch is over. A later round sees to what is then left.
      if (signal.aborted) return;
      await this.warn(record, holder, error);
    }
    this.settled.set(drop, holder.incarnation);
  }

  /** Memory counts as lying in its agent's work folder, where it is saved when the session ends. */
  private shareDisk(home: Agent, holder: Agent, { location }: Content, signal: AbortSignal): Promise<boolean> {
    const folder = location === "" || location.startsWith(`${home.workDir}/`) ? home.workDir : dirname(location);
    const key = JSON.stringify([home.incarnation, holder.incarnation, folder]);
    let answer = this.sharing.get(key);
    if (!answer) {
      const clientOf = (agent: Agent) => this.deps.fleet.clientOf(agent);
      answer = new Inspection(this.session.id, [home, holder], clientOf, signal).isSharedByAll(folder);
      this.sharing.set(key, answer);
      // The caller gets the failure, and the next one asks again.
      answer.catch(() => this.sharing.delete(key));
    }
    return answer;
  }

  /** A missing copy costs only time, and only if a disk is lost. So the session goes on, and each holder is named once. */
  private async warn(drop: DropRecord, holder: Agent, error: unknown): Promise<void> {
    const text = `${holder.name} has no second copy of ${dropLabel(drop)}: ${detailsOf(error)}`;
    this.deps.log.warn(text);
    if (this.warned.has(holder.name)) return;
    this.warned.add(holder.name);
    await this.deps.lease.notify(this.session.epoch, [text]);
  }
}
