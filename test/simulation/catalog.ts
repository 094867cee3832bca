import { Agent, type Plan, type PlanChunk, type Session, SessionState } from "@freshet/api/session";
import { WorkCatalogServiceDefinition, type WorkCatalogServiceImplementation } from "@freshet/api/work_catalog";
import { inBatches } from "@freshet/graph/changes";
import { encodeGraph } from "@freshet/graph/chunks";
import { columnChunk } from "@freshet/graph/columns";
import type { PhysicalGraph } from "@freshet/graph/graph";
import { amend } from "@freshet/graph/plan-amendments";
import { hasEnded } from "@freshet/graph/states";
import type { Service } from "@freshet/rpc/service";
import { collect, fieldsOf } from "@freshet/rpc/streams";
import { membersAmong } from "@freshet/scheduler/sessions/fleet";
import { listedAgent } from "@freshet/work-catalog/agents";
import { statesOf } from "@freshet/work-catalog/drop-queries";
import { applyUpdate, LEASE_MS, toSession } from "@freshet/work-catalog/session-rules";
import { SessionView } from "@freshet/work-catalog/session-view";
import type { SessionRow } from "@freshet/work-catalog/tables";
import { expectWeights } from "@freshet/work-catalog/usage/expectations";

/**
 * The work catalog's real rules and ledger for one session, with fields in place of tables. What the real one does in
 * SQL is restated here, and catalog.test.ts holds the two to the same answers.
 */
export class Catalog {
  readonly view: SessionView;
  private readonly row: SessionRow;
  private leaseUntil = 0;
  private readonly batches = new Set<string>();
  private readonly plans: { plan?: Plan; chunk?: PlanChunk }[][] = [];
  private readonly agents = new Map<string, { agent: Agent; seenAt: number; draining: boolean; departed: boolean }>();

  constructor(id: string, graph: PhysicalGraph) {
    this.view = new SessionView(graph);
    const start = { state: SessionState.BUILDING, epoch: 0, version: 0, members: [], triggered: [], holder: "" };
    this.row = { id, drops: graph.oids.length, ...start } as Partial<SessionRow> as SessionRow;
  }

  get session(): Session {
    return toSession(this.row, this.view.ledger.tally());
  }

  get state(): SessionState {
    return this.row.state;
  }

  private get active(): boolean {
    return this.row.state >= SessionState.DEPLOYING && !hasEnded(this.row.state);
  }

  service(): Service<WorkCatalogServiceDefinition> {
    const missing = Object.keys(WorkCatalogServiceDefinition.methods).map((name) => [
      name,
      () => Promise.reject(new Error(`${name} is not simulated`)),
    ]);
    return {
      definition: WorkCatalogServiceDefinition,
      implementation: { ...Object.fromEntries(missing), ...this.implementation() },
    };
  }

  private implementation(): Partial<WorkCatalogServiceImplementation> {
    const { row, view, plans, agents, batches } = this;
    function chunksOf(id: string): PlanChunk[] {
      const messages = plans[Number(id)];
      const amends = messages[0].plan?.amends;
      return amends ? amend(chunksOf(amends), fieldsOf(messages, "chunk")) : fieldsOf(messages, "chunk");
    }
    return {
      getSession: async () => ({ session: this.session }),
      listSessions: async () => ({ sessions: this.active ? [this.session] : [] }),
      insertPlan: async (requests) => ({ id: String(plans.push(await collect(requests)) - 1) }),

      async *readPlan({ id }) {
        yield { plan: plans[Number(id)][0].plan };
        for (const chunk of chunksOf(id)) yield { chunk };
      },

      // There are no earlier runs.
      async *recallNodes() {
        yield {};
      },

      async *expectWeights() {
        const weights = expectWeights(view.ledger, undefined);
        if (weights) yield { weights: columnChunk(weights, 0) };
      },

      async *readGraph() {
        for (const chunk of encodeGraph(view.graph)) yield { chunk };
      },

      async *readStates({ drops }) {
        for (const changes of inBatches(statesOf(view, drops))) yield { changes };
      },

      updateSession: async (update) => {
        const changed = Object.entries(applyUpdate(row, update, Date.now()));
        Object.assign(row, Object.fromEntries(changed.filter(([, value]) => value !== undefined)));
        if (update.holder !== undefined) this.leaseUntil = Date.now() + LEASE_MS;
        return { session: this.session };
      },

      claimSessions: async ({ holder, sole, resign }) => {
        const isFree = !resign && (sole || this.leaseUntil <= Date.now());
        if (!this.active || (row.holder !== holder && !isFree)) return {};
        row.holder = holder;
        this.leaseUntil = Date.now() + (resign ? 0 : LEASE_MS);
        return { sessions: resign ? [] : [row.id] };
      },

      recordChanges: async ({ epoch, agent, batchId, changes, endReached }) => {
        if (epoch !== row.epoch || !this.active) return { accepted: false };
        if (changes && !batches.has(batchId)) {
          batches.add(batchId);
          view.ledger.apply(changes, agent);
          row.version++;
          row.endReached ||= endReached;
        }
        return { accepted: true };
      },

      recordHeartbeats: async ({ heartbeats }) => ({
        answers: heartbeats.map(({ agent = Agent.create(), sessions, leaving }) => {
          const known = agents.get(agent.name);
          const sameProcess = known?.agent.incarnation === agent.incarnation;
          if (!known || !leaving || sameProcess) {
            agents.set(agent.name, {
              agent,
              seenAt: Date.now(),
              draining: sameProcess && known.draining,
              departed: leaving,
            });
          }
          return { obsolete: this.active && membersAmong([agent], row.members).length > 0 ? [] : sessions };
        }),
      }),

      listAgents: async () => ({
        agents: [...agents.values()].map(({ agent, seenAt, ...standing }) =>
          listedAgent(agent, { ...standing, silentMs: Date.now() - seenAt }),
        ),
      }),

      async markDraining({ agent, draining }) {
        Object.assign(agents.get(agent) ?? {}, { draining });
        return {};
      },
    };
  }
}
