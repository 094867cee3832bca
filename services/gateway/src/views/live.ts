import { DropState } from "@freshet/api/graph";
import type { Session } from "@freshet/api/session";
import type { FreshetClient } from "@freshet/client/client";
import { hasEnded } from "@freshet/graph/states";
import { pause } from "@freshet/rpc/retry";
import { dropAt, logTails } from "./drops.ts";
import type { Logs, SessionView } from "./model.ts";
import type { Records } from "./records.ts";
import { sessionRow, sessionView } from "./sessions.ts";

const SHORTEST_REST_MS = 200;
/** A watcher rests this many times as long as it worked, so that a huge session is not slowed by being watched. */
const REST_FACTOR = 8;
const LONGEST_REST_MS = 5_000;
/** No call announces a new session, a resumed one, a heartbeat or a line of a log. */
const RECHECK_MS = 1_000;

function restAfter(start: number, atLeastMs: number, signal: AbortSignal): Promise<void> {
  return pause(Math.max(atLeastMs, Math.min(LONGEST_REST_MS, REST_FACTOR * (performance.now() - start))), signal);
}

/** What `read` gives now, and again every second or so until it says that it is final. */
export async function* recheck<T>(read: (final: () => void) => Promise<T>, signal: AbortSignal): AsyncGenerator<T> {
  let isFinal = false;
  while (!signal.aborted) {
    const start = performance.now();
    yield await read(() => {
      isFinal = true;
    });
    if (isFinal) return;
    await restAfter(start, RECHECK_MS, signal);
  }
}

/** The session now and after each change, also when it is resumed after its end. */
export async function* followSession(records: Records, id: string, signal: AbortSignal): AsyncGenerator<SessionView> {
  const { client } = records;
  let view: SessionView | undefined;
  for (; !signal.aborted; await pause(RECHECK_MS, signal)) {
    for await (const _ of client.watch(id, signal)) {
      // What the stream says may have queued up while we rested.
      const session = await client.session(id);
      const start = performance.now();
      const changed = sessionRow(session).revision !== view?.revision;
      if (changed || !view) view = await sessionView(records, session);
      yield view;
      if (changed) await restAfter(start, SHORTEST_REST_MS, signal);
    }
  }
}

/** A view of a session, read again and again until the session has ended. */
export function followView<T>(
  client: FreshetClient,
  id: string,
  read: (session: Session) => Promise<T>,
  signal: AbortSignal,
): AsyncGenerator<T> {
  return recheck(async (final) => {
    const session = await client.session(id);
    if (hasEnded(session.state)) final();
    return read(session);
  }, signal);
}

export function followLogs(
  client: FreshetClient,
  session: string,
  drop: number,
  attempt: number,
  signal: AbortSignal,
): AsyncGenerator<Logs> {
  return recheck(async (final) => {
    const app = await dropAt(client, session, drop);
    if (app.attempts.find(({ number }) => number === attempt)?.state !== DropState.WRITING) final();
    return logTails(client, session, app, attempt);
  }, signal);
}
