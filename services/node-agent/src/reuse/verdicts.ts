import type { CodePart, EarlierResult, InputFacts, WorkQuery } from "@freshet/api/reuse";
import type { CodeContext } from "@freshet/components/app";
import { statNow } from "@freshet/content/file-stamps";
import type { SharePosition } from "@freshet/graph/drop-numbers";
import { isExternal, persists } from "@freshet/graph/drop-rules";
import { isInSession } from "@freshet/graph/paths";
import { definitionOf } from "@freshet/graph/reuse/definition";
import { degree, neighbours } from "@freshet/graph/topology";
import type { SessionFolder } from "../data/files/naming.ts";
import { isPathBased } from "../data/storage-backend.ts";
import type { Share } from "../session/share.ts";
import { type Copy, type Kept, KeptData, type KeptDependencies } from "./kept-data.ts";
import { Lookups } from "./lookups.ts";
import { whyAlwaysRun } from "./policy.ts";
import { AppInShare, plannedPath } from "./work.ts";

/** How many of the sessions that have done the same work are looked at. */
const MOST_CANDIDATES = 8;

/** How one output gets its earlier content. */
export type Way = { readonly kept: Kept } & (
  | { readonly kind: "untaken" | "empty" | "stored" }
  /** It lies at its path already. */
  | { readonly kind: "inPlace"; readonly stamp: string }
  /** A forecast makes no copy. */
  | { readonly kind: "copied"; readonly copy?: Copy }
  /** It has gone, and is only made again if an app that reads it has to run. */
  | { readonly kind: "gone" }
);

export interface Reusable {
  readonly result: EarlierResult;
  readonly code: CodePart[];
  /** For each output, in link order. */
  readonly ways: readonly Way[];
}

/** `why` is empty if that depends on inputs which are still to be made. `node` has the nearest earlier result. */
export type Verdict = Reusable | { readonly why: string; readonly node?: string };

export interface VerdictDependencies extends KeptDependencies {
  readonly folder: SessionFolder;
  readonly signal: AbortSignal;
  /** Why `rerun` makes a drop run. */
  whyForced(app: SharePosition): string | undefined;
  /** Set for a run, which makes its copies while it checks them. */
  readonly run?: { freePath(): string; isStored(output: SharePosition, kept: Kept): Promise<boolean> };
}

/** Decides whether an app can take over an earlier result. A run and a forecast both go by it. */
export class Verdicts {
  private readonly lookups: Lookups;
  private readonly kept: KeptData;

  constructor(
    private readonly share: Share,
    private readonly deps: VerdictDependencies,
  ) {
    this.lookups = new Lookups(deps.catalog, deps.folder.session, deps.signal);
    this.kept = new KeptData(deps, deps.signal);
  }

  /** Why the app runs whatever its inputs are, if it does. */
  whyAlways(app: SharePosition): string | undefined {
    return this.deps.whyForced(app) ?? whyAlwaysRun(this.share, app);
  }

  /** For an app that need not always run. */
  async of(app: SharePosition, inputs: InputFacts[], programs?: CodeContext["programs"]): Promise<Verdict> {
    const { share, deps } = this;
    const context = new AppInShare(share, app, deps.folder.dir, deps, programs);
    const code = (await context.code(deps.sums))?.parts ?? [];
    const { oid, name, iid } = context;
    const query = { oid, name, iid, definitionJson: definitionOf(share.graph, share.topology, app), code, inputs };
    let refusal: Verdict | undefined;
    for (let skip = 0; skip < MOST_CANDIDATES; skip++) {
      const { result, whyNot, nearestNode } = await this.lookups.find({ ...query, skip });
      if (!result) return refusal ?? { why: whyNot, node: nearestNode };
      const node = result.outputs.at(0)?.node;
      const changed = await context.firstChanged(result.foundCode, deps.sums);
      refusal ??= changed && { why: `its ${changed.name} changed`, node };
      if (changed) continue;
      const ways = await this.waysOf(app, result, { ...query, skip });
      return typeof ways === "string" ? { why: ways, node } : { result, ways, code: [...code, ...result.foundCode] };
    }
    return refusal as Verdict;
  }

  /** Gives the reason if an output cannot be had. */
  private async waysOf(app: SharePosition, result: EarlierResult, query: WorkQuery): Promise<Way[] | string> {
    const ways: Way[] = [];
    for (const [at, output] of [...neighbours(this.share.topology.downstream, app)].entries()) {
      const kept = { ...result.outputs[at], session: result.session };
      const mayStayGone = this.mayStayGone(app, output, kept);
      let way = await this.wayOf(output, kept);
      // An older session may still have the same bytes. Other bytes would not fit what has followed from these.
      for (let skip = query.skip + 1; !way && !(kept.gone && mayStayGone) && skip < MOST_CANDIDATES; skip++) {
        const older = (await this.lookups.find({ ...query, skip })).result;
        if (!older) break;
        if (older.outputs[at].hash === kept.hash)
          way = await this.wayOf(output, { ...older.outputs[at], session: older.session });
      }
      if (way || mayStayGone) ways.push(way ?? { kind: "gone", kept });
      else return `its output ${this.share.dataDrop(output).name} ${await this.fateOf(kept)} session ${kept.session}`;
    }
    return ways;
  }

  private async fateOf(kept: Kept): Promise<string> {
    if (!kept.location || !statNow(kept.location)) return "has gone from";
    const isIntact = await this.kept.stampIfIntact(kept.location, kept);
    return isIntact ? "cannot safely be copied from" : "has changed since";
  }

  private async wayOf(output: SharePosition, kept: Kept): Promise<Way | undefined> {
    const { run, folder } = this.deps;
    const drop = this.share.dataDrop(output);
    if (kept.untaken) return { kind: "untaken", kept };
    if (isExternal(kept.location))
      return !kept.gone && (!run || (await run.isStored(output, kept))) ? { kind: "stored", kept } : undefined;
    if (!isPathBased(drop) && kept.size === 0) return { kind: "empty", kept };
    if (drop.path && !isInSession(drop.path.key)) {
      const path = plannedPath(drop, folder);
      const stamp = this.share.own[output] && (await this.kept.stampIfIntact(path, kept));
      if (stamp) return { kind: "inPlace", kept, stamp };
      // What an app makes of a folder that is there already cannot be told from an earlier result.
      if (drop.node.store.kind === "directory" ? statNow(path) : statNow(path)?.isDirectory()) return undefined;
    }
    // Likewise, a folder outside the earlier session's own may hold more than the app wrote.
    if (drop.node.store.kind === "directory" && !kept.location.includes(`/${kept.session}/`)) return undefined;
    if (!run) return (await this.kept.exists(kept)) ? { kind: "copied", kept } : undefined;
    const copy = await this.kept.copy(kept, run.freePath);
    return copy && { kind: "copied", kept, copy };
  }

  /** Only an intermediate may. An app that runs again in this session does so because its output is needed. */
  private mayStayGone(app: SharePosition, output: SharePosition, kept: Kept): boolean {
    const { share, deps } = this;
    const { upstream, downstream } = share.topology;
    const drop = share.dataDrop(output);
    const isIntermediate = degree(downstream, output) > 0 && degree(upstream, output) === 1;
    if (!isIntermediate || !share.own[output] || share.table.attempts[app] > 0) return false;
    if (share.parts.options.keepData || persists(drop.node.params) || drop.node.store.kind === "external") return false;
    if (drop.path) {
      // A path that is new to the graph is expected to be filled, and one that holds something else must be put right.
      const path = plannedPath(drop, deps.folder);
      if ((path !== kept.location && !isInSession(drop.path.key)) || statNow(path)) return false;
    }
    const isSureToRun = (consumer: SharePosition): boolean =>
      !share.nodeOf(consumer).isApp ||
      Boolean(share.own[consumer] ? this.whyAlways(consumer) : deps.whyForced(consumer));
    return !neighbours(downstream, output).some(isSureToRun);
  }
}
