import type { GiveWorkResponse, NewHome, OfferWorkResponse, Parcel } from "@freshet/api/balance";
import { DropState } from "@freshet/api/graph";
import { DropChanges } from "@freshet/api/session";
import { appendChange, forEachChange } from "@freshet/graph/changes";
import { type DropIndex, FIRST_POSITION, type SharePosition } from "@freshet/graph/drop-numbers";
import { isFinal } from "@freshet/graph/states";
import { neighbours } from "@freshet/graph/topology";
import { ServerError, Status } from "@freshet/rpc/errors";
import type { Execution, ExecutionDependencies } from "../session/execution.ts";
import type { Share } from "../session/share.ts";
import { makeOffer } from "./offer.ts";

/** The session on this host, as far as moves concern it. */
interface MovesDependencies extends ExecutionDependencies {
  /** Set while the epoch is running here. */
  readonly current: Execution | undefined;
  /** Goes on with a share that has grown, or starts with one if this host has had none. */
  carryOn(share: Share): void;
}

/** One agent's steps in moving work, as donor, taker or neighbour, during one epoch of a session. */
export class Moves {
  /** Work has been given away, and has not been confirmed to have arrived. */
  isOpen = false;
  private arriving?: { share: Share; moved: Set<SharePosition>; events: DropChanges[] };

  constructor(private readonly deps: MovesDependencies) {}

  offer(): OfferWorkResponse {
    const { share, waiting, stalledSeconds } = this.execution;
    const { pace, term, work } = this.deps;
    return makeOffer({ share, waiting, stalledSeconds, pace, term, running: work.current });
  }

  /** While a parcel's first app still waits, nothing in it has changed since it was offered, as it all hangs on that. */
  async give(parcels: readonly Parcel[]): Promise<GiveWorkResponse> {
    this.refuseIfMoving();
    const { execution, deps } = this;
    const { share } = execution;
    const waiting = new Set(execution.waiting);
    const wanted = parcels.map(({ drops }) => share.dropsAt(drops as DropIndex[]));
    const isUntouched = (drop: SharePosition): boolean => share.own[drop] === 1 && !isFinal(share.table.states[drop]);
    const given = [...wanted.keys()].filter((at) => waiting.has(wanted[at][0]) && wanted[at].every(isUntouched));
    if (given.length === 0) return { given, tries: undefined };
    const drops = given.flatMap((at) => wanted[at]);
    this.isOpen = true;
    execution.giveAway(drops);

    const tried = drops.filter((drop) => share.table.attempts[drop] > 0);
    const begun = drops.filter((drop) => share.table.states[drop] === DropState.WRITING);
    await Promise.all(begun.map((data) => deps.data.reset(share.indexes[data])));
    // The rows of failed attempts must reach the record before the taker's.
    if (tried.length > 0) await deps.recorder.flush();
    return { given, tries: rowsOf(share, tried) };
  }

  async take(share: Share, movedIndexes: readonly DropIndex[]): Promise<void> {
    this.refuseIfMoving();
    const moved = share.dropsAt(movedIndexes);
    this.arriving = { share, moved: new Set(moved), events: [] };
    // This host may have had the same drops earlier in the session.
    const data = moved.filter((drop) => !share.nodeOf(drop).isApp);
    await Promise.all(data.map((drop) => this.deps.data.reset(share.indexes[drop])));
  }

  /** Keeps an event for the share that is arriving, which has drops that the present one lacks. */
  overhear(changes: DropChanges): void {
    this.arriving?.events.push(changes);
  }

  /** Gives the ends that the new homes have missed. */
  redirect(homes: readonly NewHome[]): DropChanges {
    const { share } = this.execution;
    const { upstream, downstream } = share.topology;
    const ended = new Set<SharePosition>();
    for (const { drops, ...host } of homes) {
      const moved = share.dropsAt(drops as DropIndex[]);
      share.rehome(moved, host);
      for (const other of moved.flatMap((drop) => [...neighbours(upstream, drop), ...neighbours(downstream, drop)]))
        if (share.own[other] && isFinal(share.table.states[other])) ended.add(other);
    }
    return rowsOf(share, ended);
  }

  start(ended: readonly DropChanges[]): void {
    if (!this.arriving) throw new ServerError(Status.FAILED_PRECONDITION, "no work has been taken");
    const { share, moved, events } = this.arriving;
    this.arriving = undefined;
    const earlier = this.deps.current?.share;
    for (let old = FIRST_POSITION; earlier && old < earlier.own.length; old++) {
      const drop = share.dropAt(earlier.indexes[old]);
      if (drop !== undefined && !moved.has(drop))
        share.table.set(drop, earlier.table.changeOf(old, earlier.indexes[old]));
    }
    for (const changes of [...ended, ...events]) {
      forEachChange(changes, (change) => {
        const drop = share.dropAt(change.drop as DropIndex);
        const isNews = drop !== undefined && !share.own[drop] && !isFinal(share.table.states[drop]);
        if (isNews && isFinal(change.state)) share.table.set(drop, change);
      });
    }
    // An app that was held had been released, or it would not have been waiting for cores.
    for (const drop of moved) this.deps.pending.released.add(share.indexes[drop]);
    this.deps.carryOn(share);
  }

  close(): void {
    this.isOpen = false;
  }

  private get execution(): Execution {
    if (this.deps.current) return this.deps.current;
    throw new ServerError(Status.FAILED_PRECONDITION, "the session is not running on this host");
  }

  private refuseIfMoving(): void {
    if (this.isOpen || this.arriving) throw new ServerError(Status.FAILED_PRECONDITION, "another move is under way");
  }
}

function rowsOf({ table, indexes }: Share, drops: Iterable<SharePosition>): DropChanges {
  const changes = DropChanges.create();
  for (const drop of drops) appendChange(changes, table.changeOf(drop, indexes[drop]));
  return changes;
}
