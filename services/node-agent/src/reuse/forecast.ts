import { DropState } from "@freshet/api/graph";
import { ReuseForecast_Action as Action, type InputFacts, ReuseForecast } from "@freshet/api/reuse";
import type { LocalStore } from "@freshet/components/store";
import { statNow } from "@freshet/content/file-stamps";
import { EMPTY_HASH, hashBytes } from "@freshet/content/hash";
import type { SharePosition } from "@freshet/graph/drop-numbers";
import { nameOf } from "@freshet/graph/graph";
import { forcedDrops } from "@freshet/graph/reuse/forced";
import { identityOf } from "@freshet/graph/reuse/identity";
import { degree, neighbours, topologicalOrder } from "@freshet/graph/topology";
import { forEachLimited } from "@freshet/rpc/streams";
import type { SessionFolder } from "../data/files/naming.ts";
import { storedDrop } from "../data/session-space.ts";
import { isPathBased } from "../data/storage-backend.ts";
import { plainReason } from "../session/reasons.ts";
import type { Share } from "../session/share.ts";
import type { KeptDependencies } from "./kept-data.ts";
import { type Reusable, Verdicts } from "./verdicts.ts";
import { plannedPath } from "./work.ts";

const CHECKS_AT_ONCE = 512;
const SKIPPED = identityOf(DropState.SKIPPED, undefined);

/** Goes through a whole graph as a run with reuse would, but runs and copies nothing. */
export class Forecast {
  private readonly verdicts: Verdicts;
  private readonly apps = new Map<SharePosition, ReuseForecast>();
  /** By data drop. One that is missing here is still to be made. */
  private readonly identities = new Map<SharePosition, string>();
  private readonly gone = new Set<SharePosition>();
  private readonly programs = new Map<string, string | undefined>();

  constructor(
    private readonly share: Share,
    private readonly deps: KeptDependencies & { readonly folder: SessionFolder; readonly signal: AbortSignal },
  ) {
    const forced = forcedDrops(share.graph, share.parts.options.rerun);
    this.verdicts = new Verdicts(share, { ...deps, whyForced: (app) => forced.get(app) });
  }

  async make(): Promise<ReuseForecast[]> {
    const { share } = this;
    const order = [...topologicalOrder(share.topology)] as SharePosition[];
    const depths = new Int32Array(share.topology.size);
    const levels: SharePosition[][] = [];
    for (const drop of order) {
      for (const above of neighbours(share.topology.upstream, drop))
        depths[drop] = Math.max(depths[drop], depths[above] + 1);
      levels[depths[drop]] ??= [];
      levels[depths[drop]].push(drop);
    }
    for (const level of levels) {
      this.deps.signal.throwIfAborted();
      await forEachLimited(level, CHECKS_AT_ONCE, (drop) => this.visit(drop));
    }
    for (const drop of order.toReversed()) if (this.gone.has(drop)) this.remakeIfNeeded(drop);
    return [...this.apps.values()].sort((a, b) => a.drop - b.drop);
  }

  private async visit(drop: SharePosition): Promise<void> {
    const { share } = this;
    if (share.nodeOf(drop).isApp) {
      const forecast = await this.forecastOf(drop).catch((error) => ({ action: Action.RUN, why: plainReason(error) }));
      this.apps.set(drop, ReuseForecast.create({ drop, ...forecast }));
    } else if (degree(share.topology.upstream, drop) === 0) {
      // The run itself says what is wrong with an input that cannot be read.
      const [read] = await Promise.allSettled([this.identityOfInput(drop)]);
      if (read.status === "fulfilled" && read.value) this.identities.set(drop, read.value);
    }
  }

  private async identityOfInput(input: SharePosition): Promise<string | undefined> {
    const { folder, sums, signal } = this.deps;
    const drop = this.share.dataDrop(input);
    const { store } = drop.node;
    if (store.kind === "external" || store.convert || drop.path?.unmanaged) return undefined;
    const path = isPathBased(drop) ? plannedPath(drop, folder) : undefined;
    if (path && (drop.path?.existed || statNow(path))) return sums.hashOf(path, { signal });
    const bytes = await (store as LocalStore).initialContent?.(storedDrop(drop, folder));
    if (!bytes?.length) return store.kind === "directory" ? undefined : path ? EMPTY_HASH : "empty";
    return hashBytes(bytes);
  }

  private async forecastOf(app: SharePosition): Promise<Partial<ReuseForecast>> {
    const { share, identities } = this;
    const { upstream, downstream } = share.topology;
    const drops: SharePosition[] = [...neighbours(upstream, app)];
    const inputs = drops.map(
      (input): InputFacts => ({ label: nameOf(share.graph, input), identity: this.identityOf(input) }),
    );
    const skipped = inputs.filter(({ identity }) => identity === SKIPPED).length;
    if (skipped > 0 && (!share.nodeOf(app).rules.blockSkip || skipped === inputs.length)) {
      for (const output of neighbours(downstream, app))
        if (degree(upstream, output) === 1) identities.set(output, SKIPPED);
      return { action: Action.SKIP, why: "a branch before it goes the other way" };
    }
    const always = this.verdicts.whyAlways(app);
    if (always) return { action: Action.RUN, why: always };
    const verdict = await this.verdicts.of(app, inputs, this.programs);
    if ("result" in verdict) return this.reuse(app, verdict);
    if (verdict.why) return { action: Action.RUN, ...verdict };
    const unknown = drops[inputs.findIndex(({ identity }) => identity === "")];
    const [name, isSignal] = [nameOf(share.graph, unknown), share.dataDrop(unknown).node.store.kind === "null"];
    const why = isSignal ? `if an app before ${name} runs` : `if its input ${name} turns out to have changed`;
    return { action: Action.UNSPECIFIED, why, node: verdict.node };
  }

  /** Data with several producers is known only if all are reused, which means that none of them wrote anything. */
  private identityOf(input: SharePosition): string {
    const producers = neighbours(this.share.topology.upstream, input);
    const isKnown = producers.length <= 1 || producers.every((app) => this.apps.get(app)?.action === Action.REUSE);
    return (isKnown && this.identities.get(input)) || "";
  }

  private reuse(app: SharePosition, { result, ways }: Reusable): Partial<ReuseForecast> {
    for (const [at, output] of [...neighbours(this.share.topology.downstream, app)].entries()) {
      const { kind, kept } = ways[at];
      const content = { ...kept, hash: kept.hash || undefined };
      this.identities.set(output, kind === "untaken" ? SKIPPED : identityOf(DropState.COMPLETED, content));
      if (kind === "gone") this.gone.add(output);
    }
    return { action: Action.REUSE, origin: result.origin, node: ways.at(0)?.kept.node ?? result.origin?.node };
  }

  private remakeIfNeeded(data: SharePosition): void {
    const { topology, graph } = this.share;
    const producer = this.apps.get(neighbours(topology.upstream, data)[0]) as ReuseForecast;
    for (const action of [Action.RUN, Action.UNSPECIFIED]) {
      const consumer = neighbours(topology.downstream, data).find((app) => this.apps.get(app)?.action === action);
      if (consumer === undefined || producer.action === Action.RUN) continue;
      const [output, reader] = [nameOf(graph, data), nameOf(graph, consumer)];
      const why =
        action === Action.RUN
          ? `its output ${output} has gone, and ${reader} needs it`
          : `if ${reader} runs, since its output ${output} has gone`;
      Object.assign(producer, { action, why, origin: undefined });
    }
  }
}
