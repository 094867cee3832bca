import { Status } from "@freshet/rpc/errors";
import type { DropKey } from "../data/transfer/peers.ts";

export const MODE_HEADER = "freshet-mode";
/** Marks the request of an agent, which gets what a DropTicket's `for_agent` gives. */
export const AGENT_HEADER = "freshet-agent";
export const TAR_TYPE = "application/x-tar";

export const HTTP_STATUSES: ReadonlyMap<Status, number> = new Map([
  [Status.INVALID_ARGUMENT, 400],
  [Status.UNAUTHENTICATED, 401],
  [Status.NOT_FOUND, 404],
  [Status.UNIMPLEMENTED, 405],
  [Status.OUT_OF_RANGE, 416],
  [Status.UNAVAILABLE, 503],
]);

export function bulkPath({ session, drop }: DropKey): string {
  return `/drops/${encodeURIComponent(session)}/${drop}`;
}

export function parseBulkPath(path: string): DropKey | undefined {
  const [, session, drop] = /^\/drops\/([^/?]+)\/(\d{1,9})$/.exec(path) ?? [];
  try {
    return drop === undefined ? undefined : { session: decodeURIComponent(session), drop: Number(drop) };
  } catch {
    return undefined;
  }
}
