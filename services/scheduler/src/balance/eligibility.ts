import type { Agent } from "@freshet/api/session";
import { encodeTemplate } from "@freshet/graph/chunks";
import { type Demand, demandOf } from "@freshet/graph/demand";
import { isApp, templateOf } from "@freshet/graph/graph";
import { neighbours } from "@freshet/graph/topology";
import { detailsOf } from "@freshet/rpc/errors";
import { pause } from "@freshet/rpc/retry";
import { fits } from "../planning/hosts.ts";
import { checkTemplates } from "../sessions/admission.ts";
import type { EpochDependencies } from "../sessions/epoch.ts";
import type { Leeway, Move } from "./choice.ts";
import type { Whereabouts } from "./whereabouts.ts";

/** An app may wait for something that no host has free, and must not be passed round for ever. */
const MOST_MOVES = 4;
/** A check that takes longer, as by pulling an image, goes on while the apps stay where they are. */
const CHECK_MS = 1_000;

/** Which agents an app may go to: it is not pinned, it fits, and the agent can run it. Its own agent judges the rest. */
export class Eligibility implements Leeway {
  private readonly demands: Demand[] = [];
  private readonly timesMoved = new Map<number, number>();
  /** By incarnation and template, whether the agent can run it. It is false while the agent is being asked. */
  private readonly verdicts = new Map<string, Map<number, boolean>>();

  constructor(
    private readonly where: Whereabouts,
    private readonly deps: EpochDependencies,
  ) {}

  hostOf(drop: number): string {
    return this.where.hostOf(drop);
  }

  mayGo(app: number, to: Agent): boolean {
    const { graph, topology } = this.where;
    if ((this.timesMoved.get(app) ?? 0) >= MOST_MOVES || !fits(this.demandOf(app), to)) return false;
    const verdicts = this.verdictsOf(to);
    const isRefused = (drop: number): boolean => verdicts.get(graph.templateOf[drop]) === false;
    const isPinned = (drop: number): boolean => Boolean(graph.locations[graph.locationOf[drop]]?.node);
    return !(
      isPinned(app) ||
      isRefused(app) ||
      neighbours(topology.upstream, app).some(isRefused) ||
      neighbours(topology.downstream, app).some((output) => isPinned(output) || isRefused(output))
    );
  }

  partFor(drops: readonly number[], to: Agent): number[] {
    const { graph, topology } = this.where;
    const staying = new Set<number>();
    for (const drop of drops) {
      const hangsBehind = staying.size > 0 && neighbours(topology.upstream, drop).some((above) => staying.has(above));
      if (hangsBehind || (isApp(graph, drop) && !this.mayGo(drop, to))) staying.add(drop);
    }
    return drops.filter((drop) => !staying.has(drop));
  }

  /** Has the takers check and prepare the nodes that are new to them, and gives the moves that they are ready for. */
  async confirm(moves: readonly Move[]): Promise<Move[]> {
    const needs = moves.map(({ drops }) => this.templatesFor(drops));
    const unknown = new Map<Agent, Set<number>>();
    for (const [at, { to }] of moves.entries()) {
      for (const template of needs[at].filter((each) => !this.verdictsOf(to).has(each)))
        unknown.set(to, (unknown.get(to) ?? new Set()).add(template));
    }
    const answered = new AbortController();
    void Promise.all([...unknown].map(([agent, all]) => this.ask(agent, [...all]))).then(() => answered.abort());
    await pause(CHECK_MS, answered.signal);
    return moves.filter(({ to }, at) => needs[at].every((template) => this.verdictsOf(to).get(template)));
  }

  noteMoved({ drops: [app] }: Move): void {
    this.timesMoved.set(app, (this.timesMoved.get(app) ?? 0) + 1);
  }

  /** A taker must also know the stores of the data that its new apps read and write elsewhere. */
  private templatesFor(drops: readonly number[]): number[] {
    const { graph, topology } = this.where;
    const all = drops
      .filter((drop) => isApp(graph, drop))
      .flatMap((app) => [app, ...neighbours(topology.upstream, app), ...neighbours(topology.downstream, app)]);
    return [...new Set(all.map((drop) => graph.templateOf[drop]))];
  }

  private async ask(agent: Agent, templates: number[]): Promise<void> {
    const { fleet, log, signal } = this.deps;
    const verdicts = this.verdictsOf(agent);
    for (const template of templates) verdicts.set(template, false);
    try {
      const encoded = templates.map((template) => encodeTemplate(this.where.graph.templates[template]));
      const problems = await checkTemplates(encoded, agent, fleet, { prepare: true, signal });
      const refused = new Set(problems.map(({ template }) => template));
      for (const [at, template] of templates.entries()) verdicts.set(template, !refused.has(at));
      if (problems.length > 0) log.info({ agent: agent.name, reason: problems[0].message }, "cannot take over apps");
    } catch (error) {
      for (const template of templates) verdicts.delete(template);
      log.debug({ agent: agent.name, reason: detailsOf(error) }, "no word on whether it can take over apps");
    }
  }

  private verdictsOf({ incarnation }: Agent): Map<number, boolean> {
    const verdicts = this.verdicts.get(incarnation) ?? new Map();
    this.verdicts.set(incarnation, verdicts);
    return verdicts;
  }

  demandOf(app: number): Demand {
    const { graph } = this.where;
    this.demands[graph.templateOf[app]] ??= demandOf(templateOf(graph, app).params);
    return this.demands[graph.templateOf[app]];
  }
}
