import { Session, SessionOptions, SessionState } from "@freshet/api/session";
import type { UpdateSessionRequest } from "@freshet/api/work_catalog";
import { hasEnded, sessionStateName } from "@freshet/graph/states";
import { ServerError, Status } from "@freshet/rpc/errors";
import type { Tally } from "./ledger.ts";
import type { SessionRow } from "./tables.ts";

/** How long a scheduler keeps a session without renewing its lease. */
export const LEASE_MS = 5_000;

export const ACTIVE = [SessionState.DEPLOYING, SessionState.RUNNING];

export function requireState(row: SessionRow, allowed: readonly SessionState[]): void {
  if (allowed.length === 0 || allowed.includes(row.state)) return;
  const needed = allowed.map(sessionStateName).join(" or ");
  throw new ServerError(
    Status.FAILED_PRECONDITION,
    `session ${row.id} is ${sessionStateName(row.state)}, and this needs it to be ${needed}`,
  );
}

/** The columns that an update changes. Throws if its conditions do not hold. */
export function applyUpdate(row: SessionRow, update: UpdateSessionRequest, now: number): Partial<SessionRow> {
  if (update.ifHolder !== undefined && update.ifHolder !== row.holder) {
    throw new ServerError(Status.ABORTED, `another scheduler has taken over session ${row.id}`);
  }
  if (update.ifEpoch !== undefined && update.ifEpoch !== row.epoch) {
    throw new ServerError(Status.ABORTED, `epoch ${update.ifEpoch} of ${row.id} is over`);
  }
  requireState(row, update.ifState);
  const { state = row.state, error, planId, cancelRequested, holder } = update;
  const changed: Partial<SessionRow> = { state, planId, cancelRequested, holder, error: error?.replaceAll("\0", "") };
  if (update.options) changed.options = SessionOptions.encode(update.options).finish();
  if (update.addTriggered.length > 0) changed.triggered = [...new Set([...row.triggered, ...update.addTriggered])];
  if (update.beginEpoch) changed.epoch = row.epoch + 1;
  if (update.beginEpoch || update.members.length > 0) changed.members = update.members;
  if (state === row.state) return changed;
  if (state === SessionState.DEPLOYING)
    return { ...changed, deployedAt: now, endedAt: 0, endReached: false, tally: null };
  return hasEnded(state) ? { ...changed, endedAt: now } : changed;
}

export function toSession(row: SessionRow, tally: Tally | Session): Session {
  const { apps, data, appsNotRun, firstFailure, notices, savedSeconds } = tally;
  const options = row.options ? SessionOptions.decode(row.options) : SessionOptions.create();
  return Session.fromPartial({ ...row, options, apps, data, appsNotRun, firstFailure, notices, savedSeconds });
}
