import type { DropState } from "@freshet/api/graph";
import { type ChangeDetail, DropChanges } from "@freshet/api/session";
import { MOST_MESSAGE_BYTES, sizeAtMost } from "./message-size.ts";

/** One row of DropChanges. */
export interface Change {
  drop: number;
  state: DropState;
  attempt?: number;
  size?: number;
  checksum?: number;
  startedAt?: number;
  endedAt?: number;
  detail?: Detail;
}

export type Detail = Partial<Omit<ChangeDetail, "row">>;

/** Keeps a batch, with its commands and errors, far below NATS's and gRPC's limits on a message. */
const ROWS_PER_BATCH = 16_384;
const DETAILS_PER_BATCH = 1_024;

export function appendChange(changes: DropChanges, change: Change): void {
  const row = changes.drops.push(change.drop) - 1;
  changes.states.push(change.state);
  changes.attempts.push(change.attempt ?? 0);
  changes.sizes.push(change.size ?? 0);
  changes.checksums.push(change.checksum ?? 0);
  changes.startedAt.push(change.startedAt ?? 0);
  changes.endedAt.push(change.endedAt ?? 0);
  if (change.detail) {
    const { location = "", error = "", command = "", untaken = [], exitCode, stamp, start } = change.detail;
    const { usage, failures, hash, work, takenOver } = change.detail;
    // Spelt out, since spreading takes several times as long.
    changes.details.push({
      row,
      location,
      error,
      command,
      exitCode,
      untaken,
      stamp,
      start,
      usage,
      failures,
      hash,
      work,
      takenOver,
    });
  }
}

export function isFull(changes: DropChanges): boolean {
  return changes.drops.length >= ROWS_PER_BATCH || changes.details.length >= DETAILS_PER_BATCH;
}

export function* inBatches(rows: Iterable<Change>): Generator<DropChanges> {
  let [changes, detailBytes] = [DropChanges.create(), 0];
  for (const change of rows) {
    appendChange(changes, change);
    detailBytes += sizeAtMost(change.detail);
    if (isFull(changes) || detailBytes > MOST_MESSAGE_BYTES / 2) {
      yield changes;
      [changes, detailBytes] = [DropChanges.create(), 0];
    }
  }
  if (changes.drops.length > 0) yield changes;
}

export type Row = Required<Omit<Change, "detail">> & { detail: ChangeDetail | undefined };

export function forEachChange(changes: DropChanges, visit: (change: Row) => void): void {
  let nextDetail = 0;
  for (let row = 0; row < changes.drops.length; row++) {
    visit({
      drop: changes.drops[row],
      state: changes.states[row],
      attempt: changes.attempts[row],
      size: changes.sizes[row],
      checksum: changes.checksums[row],
      startedAt: changes.startedAt[row],
      endedAt: changes.endedAt[row],
      detail: changes.details[nextDetail]?.row === row ? changes.details[nextDetail++] : undefined,
    });
  }
}
