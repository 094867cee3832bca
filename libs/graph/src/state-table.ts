import { DropState } from "@freshet/api/graph";
import type { WriteStart } from "@freshet/api/paths";
import type { Content } from "@freshet/api/session";
import type { Change, Detail } from "./changes.ts";
import { isFinal } from "./states.ts";

const NO_DETAIL: Detail = {};

/** The latest state of each drop, and what others need in order to go on from it. */
export class StateTable {
  /** EXPIRED and DELETED are kept apart, in `expired`, since such a drop did complete. */
  readonly states: Uint8Array;
  readonly expired: Uint8Array;
  readonly attempts: Uint32Array;
  readonly sizes: Float64Array;
  readonly checksums: Uint32Array;
  readonly details = new Map<number, Detail>();
  /** The tries that unfinished apps have used up. One that has ended starts afresh if it is ever run again. */
  readonly failures = new Map<number, number>();

  constructor(size: number) {
    this.states = new Uint8Array(size);
    this.expired = new Uint8Array(size);
    this.attempts = new Uint32Array(size);
    this.sizes = new Float64Array(size);
    this.checksums = new Uint32Array(size);
  }

  stateOf(drop: number): DropState {
    return this.states[drop] as DropState;
  }

  /** Stores a change in the row `drop`, which need not be the index that the change names. */
  set(drop: number, change: Change): void {
    const expired = change.state === DropState.EXPIRED || change.state === DropState.DELETED;
    this.states[drop] = expired ? DropState.COMPLETED : change.state;
    this.expired[drop] = expired ? 1 : 0;
    this.attempts[drop] = Math.max(this.attempts[drop], change.attempt ?? 0);
    this.sizes[drop] = change.size ?? 0;
    this.checksums[drop] = change.checksum ?? 0;
    if (change.detail?.failures) this.failures.set(drop, change.detail.failures);
    else if (this.failures.size > 0 && isFinal(change.state)) this.failures.delete(drop);
    // What a write started from holds until the drop is reset, whatever else is reported of it.
    const start = this.details.size > 0 && change.state !== DropState.INITIALIZED && this.details.get(drop)?.start;
    if (start) this.details.set(drop, { ...change.detail, start: change.detail?.start ?? start });
    else if (change.detail) this.details.set(drop, change.detail);
    else if (this.details.size > 0) this.details.delete(drop);
  }

  /** A row as a change to the drop `index`, without its provenance. */
  changeOf(drop: number, index = drop): Change {
    const failures = this.failures.get(drop);
    const { location, untaken, stamp, start, hash, takenOver } = this.details.get(drop) ?? NO_DETAIL;
    const shared = location || untaken?.length || start || failures || hash || takenOver;
    return {
      drop: index,
      state: this.expired[drop] ? DropState.DELETED : this.stateOf(drop),
      attempt: this.attempts[drop],
      size: this.sizes[drop],
      checksum: this.checksums[drop],
      detail: shared ? { location, untaken, stamp, start, failures, hash, takenOver } : undefined,
    };
  }

  contentOf(drop: number): Content {
    const detail = this.details.get(drop);
    return {
      size: this.sizes[drop],
      checksum: this.checksums[drop],
      location: detail?.location ?? "",
      stamp: detail?.stamp,
      hash: detail?.hash,
    };
  }

  startOf(drop: number): WriteStart | undefined {
    return this.details.get(drop)?.start;
  }

  /** Whether anything has ever happened to the drop. */
  isTouched(drop: number): boolean {
    return this.states[drop] !== DropState.INITIALIZED || this.attempts[drop] > 0 || this.details.has(drop);
  }
}
