import type { NewHome } from "@freshet/api/balance";
import { type Agent, type DropChanges, type Member, type Session, SessionState } from "@freshet/api/session";
import { forEachChange, inBatches } from "@freshet/graph/changes";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import { StateTable } from "@freshet/graph/state-table";
import { isFinal } from "@freshet/graph/states";
import { neighbours } from "@freshet/graph/topology";
import { groupBy } from "@freshet/input/lists";
import { mapEach, streamOf } from "@freshet/rpc/streams";
import type { EpochDependencies } from "../sessions/epoch.ts";
import { sessionResources } from "../sessions/session-resources.ts";
import { encodeShare, type Share, ShareCutter } from "../sessions/shares.ts";
import type { Move } from "./choice.ts";
import type { Whereabouts } from "./whereabouts.ts";

/**
 * Carries out one round of moves. No drop ever has two hosts: the donor lets go before the record names the taker, and
 * the taker starts only after that. Nothing here is retried or undone. A donor reports its move as open until the last
 * step, and whichever scheduler finds one that was cut short starts an epoch, which goes by the record.
 */
export class Handover {
  /** The time for which it kept the scheduler busy, which grows with the graph. */
  busyMs = 0;
  private readonly header: { session: string; epoch: number };
  private readonly call: { signal: AbortSignal };
  /** The tries of the moved apps, and the ends of their neighbours. */
  private readonly table: StateTable;

  /** `agents` has every member and every taker, by name. */
  constructor(
    public session: Session,
    private readonly where: Whereabouts,
    private readonly agents: ReadonlyMap<string, Agent>,
    private readonly deps: EpochDependencies,
  ) {
    this.header = { session: session.id, epoch: session.epoch };
    this.call = { signal: deps.signal };
    this.table = new StateTable(where.topology.size);
  }

  /** Gives the moves that were made, which are those whose apps had not started meanwhile. */
  async carryOut(wanted: readonly Move[]): Promise<Move[]> {
    const moves = await this.give(wanted);
    if (moves.length === 0) return moves;
    const earlierMembers = this.session.members;
    await this.record(moves);
    const shares = await this.take(moves, earlierMembers);
    await this.redirect(moves, earlierMembers);
    await this.start(shares);
    const donors = new Set(moves.map(({ from }) => from.name));
    await Promise.all([...donors].map((name) => this.clientOf(name).closeMove(this.header, this.call)));
    return moves;
  }

  private async give(wanted: readonly Move[]): Promise<Move[]> {
    const answers = [...groupBy(wanted, ({ from }) => from.name)].map(async ([name, moves]) => {
      const parcels = moves.map(({ drops }) => ({ drops }));
      const { given, tries } = await this.clientOf(name).giveWork({ ...this.header, parcels }, this.call);
      this.note(tries);
      return given.map((at) => moves[at]);
    });
    return (await Promise.all(answers)).flat();
  }

  private async record(moves: readonly Move[]): Promise<void> {
    const { catalog, lease } = this.deps;
    const { id, epoch } = this.session;
    const members = new Map(this.session.members.map((member) => [member.name, member]));
    for (const { drops, to } of moves) {
      this.where.move(drops, to);
      members.set(to.name, { name: to.name, incarnation: to.incarnation });
    }
    const planId = await this.where.store(catalog, id);
    const conditions = { ifEpoch: epoch, ifState: [SessionState.RUNNING] };
    this.session = await lease.update({ ...conditions, planId, members: [...members.values()] });
  }

  /** Gives each taker's share, by its name. */
  private async take(moves: readonly Move[], earlierMembers: readonly Member[]): Promise<Map<string, Share>> {
    const { graph, placement } = this.where;
    const began = performance.now();
    const cutter = new ShareCutter(graph, placement);
    const byTaker = groupBy(moves, ({ to }) => to.name);
    const shares = new Map([...byTaker.keys()].map((name) => [name, cutter.cut(placement.hosts.indexOf(name))]));
    this.busyMs = performance.now() - began;
    const hosts = placement.hosts.map((name) => ({ name, address: this.agents.get(name)?.address }));
    // The first member keeps the session's limits throughout the epoch, and those that join come last.
    const members = earlierMembers.map(({ name }) => this.agents.get(name) as Agent);
    const common = {
      ...this.header,
      options: this.session.options,
      resources: sessionResources(graph, placement, members),
    };
    const calls = [...shares].map(([name, share]) => {
      const remade = new Set(byTaker.get(name)?.flatMap(({ drops }) => drops as DropIndex[]));
      const header = { ...common, hosts: share.hosts.map((host) => hosts[host]) };
      const joining = !earlierMembers.some((member) => member.name === name);
      const parts = mapEach(encodeShare(share, placement, { table: this.table, remade }), (part) => ({ share: part }));
      return this.clientOf(name).takeWork(streamOf<object>([{ share: header, joining }], parts), this.call);
    });
    await Promise.all(calls);
    return shares;
  }

  /** Tells the donors, and every agent that borders on a moved drop. One that is only joining has nothing to correct. */
  private async redirect(moves: readonly Move[], earlierMembers: readonly Member[]): Promise<void> {
    const { upstream, downstream } = this.where.topology;
    const moved = new Set(moves.flatMap(({ drops }) => drops));
    const news = new Map(earlierMembers.map(({ name }) => [name, [] as NewHome[]]));
    for (const { from, to, drops } of moves) {
      const told = new Set([from.name]);
      for (const side of [upstream, downstream]) {
        for (const drop of drops)
          for (const other of neighbours(side, drop)) if (!moved.has(other)) told.add(this.where.hostOf(other));
      }
      for (const name of told) news.get(name)?.push({ name: to.name, address: to.address, drops });
    }
    const calls = [...news]
      .filter(([, homes]) => homes.length > 0)
      .map(([name, homes]) => this.clientOf(name).redirectWork({ ...this.header, homes }, this.call));
    for (const { ended } of await Promise.all(calls)) this.note(ended);
  }

  private async start(shares: ReadonlyMap<string, Share>): Promise<void> {
    const { table } = this;
    const calls = [...shares].map(([name, { indexes }]) => {
      const ended = [...indexes.filter((drop) => isFinal(table.states[drop]))].map((drop) => table.changeOf(drop));
      return this.clientOf(name).startWork({ ...this.header, ended: [...inBatches(ended)] }, this.call);
    });
    await Promise.all(calls);
  }

  private note(changes: DropChanges | undefined): void {
    if (changes) forEachChange(changes, (change) => this.table.set(change.drop, change));
  }

  private clientOf(name: string) {
    return this.deps.fleet.clientOf(this.agents.get(name) as Agent);
  }
}
