import { DropState } from "@freshet/api/graph";
import { PathFinding, PathFinding_State } from "@freshet/api/node_agent";
import { type Agent, type Attempt, SessionState } from "@freshet/api/session";
import type { WorkCatalogServiceClient } from "@freshet/api/work_catalog";
import type { Change } from "@freshet/graph/changes";
import { isExternal } from "@freshet/graph/drop-rules";
import type { PhysicalGraph } from "@freshet/graph/graph";
import { hasBegun } from "@freshet/graph/paths";
import type { StoredPlacement } from "@freshet/graph/plan";
import { readStates } from "@freshet/graph/record-reader";
import type { StateTable } from "@freshet/graph/state-table";
import { buildTopology, degree, neighbours, type Topology } from "@freshet/graph/topology";
import { hasStatus, Status } from "@freshet/rpc/errors";
import { collect } from "@freshet/rpc/streams";
import { inferStarts } from "../paths/released.ts";
import { Versions } from "../paths/versions.ts";
import { namedPins } from "../planning/pins.ts";
import { dropsToCopy, isMissing } from "../second-copy/rules.ts";
import { type HostCondition, planRecovery, type Recovery, type Situation } from "./recovery.ts";
import type { Roster } from "./roster.ts";

/** After so many rounds of finding data gone, all of it is checked at once. */
const LAZY_ROUNDS = 3;
/** How many other agents are asked for a file whose own has gone. If so many lack it, its disk is hardly a shared one. */
const MOST_STAND_INS = 16;
/** Files get the time of the kernel's last tick. */
const FILE_CLOCK_LAG_MS = 10;

/** Finds out from the agents and the record how a session stands, and from that what must be done again. */
export class Survey {
  /** By drop, the agent that has the disk on which its path was found. */
  readonly finders = new Map<number, Agent>();
  /** By drop whose bytes are missing, the agent that holds a sound second copy. */
  readonly holders = new Map<number, Agent>();
  /** Rows that the record lacks because release 0.1.0 did not write them. They are in the table already. */
  inferred: Change[] = [];
  private readonly findings = new Map<number, PathFinding>();
  private readonly authors = new Map<number, number>();
  private readonly lost = new Set<number>();
  private readonly verified = new Set<number>();

  constructor(
    private readonly roster: Roster,
    private readonly graph: PhysicalGraph,
    readonly before: StoredPlacement,
  ) {}

  /** The agent that the drop was last placed on, unless that has gone. */
  homeOf(drop: number): Agent | undefined {
    return this.roster.named(this.before.hosts[this.before.hostOf[drop]]);
  }

  /**
   * Plans the recovery, checks the data that the plan relies on, and plans again until nothing is unchecked. Checking
   * all data would be slow, but each loss makes more apps run again, whose inputs must then be checked too.
   */
  async plan(catalog: WorkCatalogServiceClient): Promise<{ recovery: Recovery; situation: Situation }> {
    const situation = await this.pauseAgents(catalog);
    const { table } = situation;
    const locationOf = (drop: number): string =>
      table.states[drop] === DropState.COMPLETED ? table.contentOf(drop).location : "";
    const unsought = new Set(dropsToCopy(this.graph, situation.versions.layout.paths));
    for (let round = 1; ; round++) {
      await this.findCopies(unsought, situation);
      const recovery = planRecovery(situation);
      const isEager = round > LAZY_ROUNDS;
      const known = isEager ? [...table.details.keys()] : [];
      const external = (isEager ? known : recovery.needed).filter(
        (drop) => isExternal(locationOf(drop)) && !this.verified.has(drop),
      );
      const onDisk = known.filter((drop) => locationOf(drop).startsWith("/") || hasBegun(table.startOf(drop)));
      const doubts = [...new Set([...recovery.paths.doubts, ...onDisk])].filter((drop) => !this.findings.has(drop));
      if (external.length === 0 && doubts.length === 0) return { recovery, situation };
      await Promise.all([this.verifyExternal(external), this.checkPaths(doubts, situation)]);
      await this.findAuthors(doubts, situation, catalog);
    }
  }

  private async pauseAgents(catalog: WorkCatalogServiceClient): Promise<Situation> {
    const { roster, graph, before, lost, findings, authors } = this;
    const { id, epoch, state, options } = roster.session;
    const conditions: HostCondition[] = before.hosts.map(() => "gone");
    const running = new Set<number>();
    await Promise.all(
      roster.agents.map(async (agent) => {
        const answers = await collect(roster.clientOf(agent).surveyShare({ session: id, epoch, options }, roster.call));
        const host = before.hosts.indexOf(agent.name);
        if (host < 0) return;
        conditions[host] = answers[0].continuing ? "continuing" : "restarted";
        for (const app of answers[0].running) if (before.hostOf[app] === host) running.add(app);
        for (const drop of answers.flatMap((answer) => answer.lost)) if (before.hostOf[drop] === host) lost.add(drop);
      }),
    );
    // The states are read only after every agent has paused and committed its changes. Read earlier, they could lack an
    // app that has just ended, which would then be neither completed nor running, and would run twice.
    const table = await readStates(catalog, id, graph.oids.length);
    const topology = buildTopology(graph);
    const versions = await this.versionsOf(topology, table);
    const isResumed = state === SessionState.DEPLOYING;
    const acceptChanges = isResumed && options?.acceptChanges === true;
    const { hostOf } = before;
    return {
      graph,
      topology,
      table,
      hostOf,
      versions,
      conditions,
      running,
      lost,
      findings,
      authors,
      copied: this.holders,
      retryFailures: isResumed,
      acceptChanges,
    };
  }

  /** A plan of release 0.1.0 has no layout, so it gets one now. */
  private async versionsOf(topology: Topology, table: StateTable): Promise<Versions> {
    const { roster, graph, before } = this;
    const { options, createdAt } = roster.session;
    if (before.layout.paths.length > 0 || options?.simulate) return new Versions(graph, topology, before.layout);
    const inspection = roster.inspection(roster.agents);
    const pinOf = namedPins(graph, roster.agents);
    const request = { graph, topology: () => topology, pinOf, date: new Date(createdAt), asReleased: true };
    const versions = new Versions(graph, topology, await inspection.decideLayout(request));
    this.inferred = inferStarts(versions, table, inspection.disks);
    for (const row of this.inferred) table.set(row.drop, row);
    return versions;
  }

  /** Notes for each changed input whether it changed while one of its consumers ran. */
  private async findAuthors(
    checked: number[],
    { topology }: Situation,
    catalog: WorkCatalogServiceClient,
  ): Promise<void> {
    for (const input of checked.filter((drop) => degree(topology.upstream, drop) === 0)) {
      const { state, changedAt } = this.findings.get(input) as PathFinding;
      const indexes = [...neighbours(topology.downstream, input)];
      if (state !== PathFinding_State.CHANGED || indexes.length === 0) continue;
      const pages = await collect(catalog.listDrops({ session: this.roster.session.id, indexes }, this.roster.call));
      const ranThen = ({ startedAt, endedAt }: Attempt): boolean =>
        startedAt - FILE_CLOCK_LAG_MS <= changedAt && changedAt <= endedAt;
      const running = pages.flatMap(({ drops }) => drops).filter(({ attempts }) => attempts.some(ranThen));
      const author = running.find((app) => app.state !== DropState.COMPLETED) ?? running[0];
      if (author) this.authors.set(input, author.index);
    }
  }

  /** Looks for second copies of those of the drops that have turned out to be missing, and takes them off the set. */
  private async findCopies(unsought: Set<number>, situation: Situation): Promise<void> {
    const { roster, holders, findings } = this;
    const missing = [...unsought].filter((drop) => isMissing(drop, situation));
    for (const drop of missing) unsought.delete(drop);
    const askAgent = (agent: Agent): Promise<void> =>
      roster.ask(
        missing,
        () => agent,
        async (_, drops) => {
          const wanted = drops.map((drop) => ({ drop, content: situation.table.contentOf(drop) }));
          const { found } = await roster
            .copiesOf(agent)
            .findCopies({ session: roster.session.id, wanted }, roster.call)
            // An agent of release 0.1.0 has no copies.
            .catch((error) => (hasStatus(error, Status.UNIMPLEMENTED) ? { found: [] } : Promise.reject(error)));
          for (const drop of found) {
            holders.set(drop, agent);
            if (findings.has(drop)) findings.set(drop, PathFinding.create({ state: PathFinding_State.INTACT }));
          }
        },
      );
    if (missing.length > 0) await Promise.all(roster.agents.map(askAgent));
  }

  /** Any agent can reach an external store. */
  private verifyExternal(external: number[]): Promise<void> {
    const { roster } = this;
    for (const drop of external) this.verified.add(drop);
    return roster.ask(
      external,
      (drop) => this.homeOf(drop) ?? roster.agents[0],
      async (client, drops) => {
        for (const drop of (await client.verifyDrops({ session: roster.session.id, drops }, roster.call)).lost)
          this.lost.add(drop);
      },
    );
  }

  /** What a drop's own agent cannot see, another may: a file on a shared file system outlives its agent. */
  private async checkPaths(doubts: number[], { versions, table }: Situation): Promise<void> {
    const { roster, findings, finders } = this;
    const check = (agentOf: (drop: number) => Agent | undefined, asStandIn: boolean): Promise<void> =>
      roster.ask(
        doubts.filter((drop) => !finders.has(drop)),
        agentOf,
        async (client, drops, agent) => {
          const paths = drops.map((drop) => versions.recordOf(drop, table));
          const answer = await client.checkPaths({ session: roster.session.id, paths, asStandIn }, roster.call);
          for (const [at, finding] of answer.findings.entries()) {
            findings.set(drops[at], finding);
            if (finding.state !== PathFinding_State.UNSPECIFIED) finders.set(drops[at], agent);
          }
        },
      );
    for (const drop of doubts) findings.set(drop, PathFinding.create());
    await check((drop) => this.homeOf(drop), false);
    for (const agent of roster.working.slice(0, MOST_STAND_INS)) {
      await check((drop) => (agent === this.homeOf(drop) ? undefined : agent), true);
    }
  }
}
