import { DropState } from "@freshet/api/graph";
import type { EarlierResult, KeptOutput, Origin } from "@freshet/api/reuse";
import type { Content } from "@freshet/api/session";
import { isApp, nameOf } from "@freshet/graph/graph";
import { definitionOf } from "@freshet/graph/reuse/definition";
import { identityOf } from "@freshet/graph/reuse/identity";
import { degree, neighbours } from "@freshet/graph/topology";
import { attemptsOf } from "../provenance/attempts.ts";
import type { SessionView } from "../session-view.ts";
import { strayFiles } from "./stray-files.ts";
import { nodeKey, placeKey, resultKey, taskKey, type Work } from "./work.ts";

/**
 * What one session's journal holds for later sessions. Nothing is written for this while a session runs, beyond the
 * hashes of its data and the code of its commands and functions, so that built-in apps cost no more for it.
 */
export class SessionResults {
  readonly version: number;
  private readonly changedInputs = new Set<number>();
  private readonly strays: ReadonlyMap<number, string>;
  private readonly keys = new Map<number, string | undefined>();

  constructor(
    readonly id: string,
    readonly view: SessionView,
  ) {
    this.version = view.version;
    for (const { work } of view.ledger.table.details.values())
      for (const input of work?.changedInputs ?? []) this.changedInputs.add(input);
    this.strays = strayFiles(view);
  }

  /** Each app that has run, with the keys by which it can be found. */
  *entries(): Generator<[app: number, keys: string[]]> {
    const { graph, ledger } = this.view;
    for (let app = 0; app < graph.oids.length; app++) {
      if (ledger.startedAt[app] === 0 || !isApp(graph, app)) continue;
      const work = this.workOf(app);
      const task = taskKey(work);
      const result = this.whyUnusable(app) ? undefined : resultKey(work, task);
      this.keys.set(app, result);
      const [name, iid] = [nameOf(graph, app), graph.iids[app]];
      yield [app, [placeKey(name, iid), nodeKey(name, iid, work), task, ...(result ? [result] : [])]];
    }
  }

  /** Undefined if the app has no result that can be taken over. */
  keyOf(app: number): string | undefined {
    if (!this.keys.has(app)) this.keys.set(app, this.whyUnusable(app) ? undefined : resultKey(this.workOf(app)));
    return this.keys.get(app);
  }

  workOf(app: number): Work {
    const { graph, topology, ledger } = this.view;
    const contents = this.contentsOf(app, "inputs");
    const inputs = Array.from(neighbours(topology.upstream, app), (input, at) => ({
      label: nameOf(graph, input),
      identity: identityOf(contents[at] ? DropState.COMPLETED : ledger.table.stateOf(input), contents[at]),
    }));
    const code = ledger.table.details.get(app)?.work?.code ?? [];
    return { definitionJson: definitionOf(graph, topology, app), code, inputs };
  }

  /** What keeps the app's result from being taken over, even for the same work. */
  whyUnusable(app: number): string | undefined {
    const { graph, topology, ledger } = this.view;
    const { states, details } = ledger.table;
    const where = `in session ${this.id}`;
    if (states[app] !== DropState.COMPLETED || ledger.startedAt[app] === 0)
      return `it ${states[app] === DropState.ERROR ? "failed" : "did not finish"} ${where}`;
    const { work, untaken = [] } = details.get(app) ?? {};
    if (work?.doubt) return `${work.doubt}, ${where}`;
    const stray = this.strays.get(app);
    if (stray) return `an app after it read ${stray}, which is no drop and which it may have left, ${where}`;
    const changed = neighbours(topology.upstream, app).find((input) => this.changedInputs.has(input));
    if (changed !== undefined) return `its input ${nameOf(graph, changed)} was changed while it was in use, ${where}`;
    const contents = this.contentsOf(app, "outputs");
    for (const [at, output] of neighbours(topology.downstream, app).entries()) {
      if (untaken.includes(output)) continue;
      const identity = identityOf(DropState.COMPLETED, contents[at]);
      if (identity === "") return `its output ${nameOf(graph, output)} was not kept ${where}`;
      if (degree(topology.upstream, output) > 1 && identity !== "empty")
        return `its output ${nameOf(graph, output)} was joined with what other apps wrote, ${where}`;
    }
    return undefined;
  }

  originOf(app: number): Origin {
    const { graph, ledger } = this.view;
    return (
      ledger.table.details.get(app)?.work?.reusedFrom ?? {
        session: this.id,
        oid: graph.oids[app],
        attempt: ledger.table.attempts[app],
        node: ledger.nodeOf(app),
        startedAt: ledger.startedAt[app],
        endedAt: ledger.endedAt[app],
      }
    );
  }

  resultOf(app: number): EarlierResult {
    const { topology, ledger } = this.view;
    const { work, untaken = [], command = "" } = ledger.table.details.get(app) ?? {};
    const outputs = Array.from(neighbours(topology.downstream, app), (drop): KeptOutput => {
      const { size, checksum, location, hash = "", stamp = "" } = ledger.table.contentOf(drop);
      const [node, gone] = [ledger.nodeOf(drop) || ledger.nodeOf(app), ledger.table.expired[drop] === 1];
      return { drop, node, size, checksum, hash, location, stamp, gone, untaken: untaken.includes(drop) };
    });
    const foundCode = (work?.code ?? []).filter(({ path }) => path !== undefined);
    return { session: this.id, origin: this.originOf(app), command, outputs, foundCode };
  }

  /** What the latest attempt read or wrote. After a recovery, the drops may hold something else by now. */
  private contentsOf(app: number, side: "inputs" | "outputs"): (Content | undefined)[] {
    const { topology, ledger } = this.view;
    const drops = neighbours(side === "inputs" ? topology.upstream : topology.downstream, app);
    if (!ledger.history.hasRounds) return Array.from(drops, (drop) => ledger.contentOf(drop));
    const uses = attemptsOf(this.view, app).at(-1)?.[side] ?? [];
    return Array.from(drops, (drop, at) => {
      const content = uses[at]?.content;
      return side === "inputs" || content?.hash === ledger.contentOf(drop)?.hash ? content : undefined;
    });
  }
}
