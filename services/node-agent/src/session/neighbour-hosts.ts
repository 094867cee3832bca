import { DropState } from "@freshet/api/graph";
import type { NodeAgentServiceClient } from "@freshet/api/node_agent";
import { DropChanges } from "@freshet/api/session";
import type { WorkCatalogServiceClient } from "@freshet/api/work_catalog";
import type { Bus } from "@freshet/bus/bus";
import { appendChange } from "@freshet/graph/changes";
import { CHUNK_ROWS } from "@freshet/graph/columns";
import type { SharePosition } from "@freshet/graph/drop-numbers";
import { isFinal } from "@freshet/graph/states";
import { type Adjacency, neighbours } from "@freshet/graph/topology";
import { detailsOf } from "@freshet/rpc/errors";
import { pause, sharedController } from "@freshet/rpc/retry";
import type { Logger } from "@freshet/telemetry/log";
import type { Share } from "./share.ts";

/** Keeps an event, even with long paths, under the megabyte that NATS allows by default. */
const ROWS_PER_EVENT = 1_024;
const DETAILS_PER_EVENT = 128;
const QUIET_MS = 1_000;
/** While events do arrive, one that was lost is looked for only in every so many rounds. */
const ROUNDS_PER_CHECK = 5;

export interface NeighbourDependencies {
  bus: Bus;
  catalog: WorkCatalogServiceClient;
  dialAgent(address: string): NodeAgentServiceClient;
  log: Logger;
  /** Takes changes to other hosts' drops. */
  learn(changes: DropChanges): void;
}

/** A share's dealings with its neighbours in one epoch: events out, and the record's word for events that were lost. */
export class NeighbourHosts {
  private readonly share: Share;
  private readonly epoch: number;
  private readonly deps: NeighbourDependencies;
  private readonly outgoing = new Map<number, DropChanges>();
  private readonly afterStream = new Map<SharePosition, (() => void)[]>();
  private readonly closed = sharedController();
  private heardSinceLastRound = false;
  private lastRollCall: Promise<unknown> = Promise.resolve();
  private nextRollCall?: Promise<void>;

  constructor(share: Share, epoch: number, deps: NeighbourDependencies) {
    this.share = share;
    this.epoch = epoch;
    this.deps = deps;
    void this.repairUntilClosed();
  }

  /** Tells each host that borders on the drop, once. Hosts upstream learn that their data is no longer needed. */
  announce(drop: SharePosition, state: DropState): void {
    const { downstream, upstream } = this.share.topology;
    this.noteChange(drop);
    if (isFinal(state) || (state === DropState.WRITING && this.share.hasStreams)) this.tell(downstream, drop);
    if (isFinal(state) && this.share.nodeOf(drop).isApp) this.tell(upstream, drop);
  }

  heard(): void {
    this.heardSinceLastRound = true;
  }

  /**
   * Calls `action` once every neighbour has said that it is still in this epoch, and never if the epoch ends first.
   * A failure that a neighbour's crash may have caused waits for this, and so is left to recovery if it did.
   */
  whenAllInEpoch(action: () => void): void {
    this.nextRollCall ??= this.lastRollCall.then(async () => {
      this.lastRollCall = this.nextRollCall as Promise<void>;
      this.nextRollCall = undefined;
      const { own, parts } = this.share;
      const hosts = new Set(parts.hostOf.filter((_, drop) => !own[drop as SharePosition]));
      await Promise.all([...hosts].map((host) => this.answerFrom(parts.hosts[host].address)));
    });
    void this.nextRollCall.then(() => this.closed.signal.aborted || action());
  }

  /**
   * As `whenIntact`, for a failed app. If a stream broke under it, that first has to end: the producer's host settles
   * whether one of its own neighbours is to blame, and so on up a chain of streams.
   */
  whenOwnFault(app: SharePosition, brokenStream: string | undefined, action: () => void): void {
    const { table, topology } = this.share;
    const stream = neighbours(topology.upstream, app).find((input) => this.share.oidOf(input) === brokenStream);
    if (stream === undefined || isFinal(table.states[stream])) this.whenAllInEpoch(action);
    else this.afterStream.set(stream, [...(this.afterStream.get(stream) ?? []), action]);
  }

  /** Takes note that a drop, of this host or another, has a new state in the share's table. */
  noteChange(drop: SharePosition): void {
    if (this.afterStream.size === 0 || !isFinal(this.share.table.states[drop])) return;
    for (const action of this.afterStream.get(drop) ?? []) this.whenAllInEpoch(action);
    this.afterStream.delete(drop);
  }

  close(): void {
    this.closed.abort();
  }

  private async answerFrom(address: string): Promise<void> {
    const { signal } = this.closed;
    for (; !signal.aborted; await pause(QUIET_MS, signal)) {
      try {
        const { epoch } = await this.deps.dialAgent(address).ping({ session: this.share.parts.session }, { signal });
        if (epoch === this.epoch) return;
      } catch (error) {
        this.deps.log.debug({ address, reason: detailsOf(error) }, "a neighbour does not answer");
      }
    }
  }

  private tell(side: Adjacency<SharePosition>, drop: SharePosition): void {
    const { own, indexes, table, hostOf } = this.share;
    for (let at = side.start[drop]; at < side.start[drop + 1]; at++) {
      if (own[side.drop[at]]) continue;
      const host = hostOf[side.drop[at]];
      const changes = this.outgoingTo(host);
      const told = changes.drops.at(-1) === indexes[drop] && changes.states.at(-1) === table.states[drop];
      if (!told) appendChange(changes, table.changeOf(drop, indexes[drop]));
    }
  }

  private outgoingTo(host: number): DropChanges {
    let changes = this.outgoing.get(host);
    if (changes && changes.drops.length < ROWS_PER_EVENT && changes.details.length < DETAILS_PER_EVENT) return changes;
    if (changes) this.send(host, changes);
    else if (this.outgoing.size === 0) setImmediate(() => this.sendAll());
    changes = DropChanges.create();
    this.outgoing.set(host, changes);
    return changes;
  }

  private sendAll(): void {
    for (const [host, changes] of this.outgoing) this.send(host, changes);
    this.outgoing.clear();
  }

  private send(host: number, changes: DropChanges): void {
    const { session, hosts } = this.share.parts;
    this.deps.bus.sendDrops(hosts[host].name, { session, epoch: this.epoch, changes });
  }

  private async repairUntilClosed(): Promise<void> {
    const { own, table } = this.share;
    const { signal } = this.closed;
    let awaited = this.share.dropsWhere((drop) => !own[drop]);
    for (let round = 1, version = -1; awaited.length > 0; round++) {
      this.heardSinceLastRound = false;
      await pause(QUIET_MS, signal);
      if (signal.aborted) return;
      if (this.heardSinceLastRound && round % ROUNDS_PER_CHECK !== 0) continue;
      awaited = awaited.filter((drop) => !isFinal(table.states[drop]));
      try {
        version = await this.repair(awaited, version);
      } catch (error) {
        if (!signal.aborted)
          this.deps.log.debug({ reason: detailsOf(error) }, "cannot check the record for lost events");
      }
    }
  }

  /** Reads the drops' recorded states, unless the record is still at `seenVersion`. Gives its version. */
  private async repair(awaited: readonly SharePosition[], seenVersion: number): Promise<number> {
    const { catalog } = this.deps;
    const { indexes, parts } = this.share;
    const id = parts.session;
    const options = { signal: this.closed.signal };
    const { session } = await catalog.getSession({ session: id }, options);
    if (session?.epoch !== this.epoch || session.version === seenVersion) return seenVersion;
    for (let first = 0; first < awaited.length; first += CHUNK_ROWS) {
      const drops = awaited.slice(first, first + CHUNK_ROWS).map((drop) => indexes[drop]);
      for await (const { changes } of catalog.readStates({ session: id, drops }, options)) {
        if (changes && !options.signal.aborted) this.deps.learn(changes);
      }
    }
    return session.version;
  }
}
