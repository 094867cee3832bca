import { type Agent, type Session, SessionState } from "@freshet/api/session";
import { isReusing } from "@freshet/client/reuse";
import { hasEnded, sessionStateName } from "@freshet/graph/states";
import { explanationOf } from "./drops.ts";
import type { NodeRow, SessionRow, SessionView } from "./model.ts";
import { outlineOf } from "./outline.ts";
import { revisionOf } from "./progress.ts";
import type { Records } from "./records.ts";
import { countsOf } from "./states.ts";

export function sessionRow(session: Session): SessionRow {
  const { id, name, state, drops } = session;
  return {
    id,
    name,
    state: sessionStateName(state) as SessionRow["state"],
    startedAt: session.createdAt,
    endedAt: hasEnded(state) ? session.endedAt : 0,
    drops,
    apps: countsOf(session.apps, session.appsNotRun),
    simulated: session.options?.simulate ?? false,
    savedSeconds: isReusing(session) ? (session.savedSeconds ?? 0) : undefined,
    revision: revisionOf(session),
  };
}

export async function sessionView(records: Records, session: Session): Promise<SessionView> {
  const troubled = session.state === SessionState.FAILED || session.firstFailure !== "";
  const shape = await records.shape(session);
  const outline = outlineOf(shape, await records.counts(session, shape));
  const failure = troubled ? await explanationOf(records.client, session.id) : undefined;
  // Of a run that goes on, the explanation also lists the apps that are merely running.
  const causes = failure?.causes.filter(({ drop }) => hasEnded(session.state) || drop.state === "error") ?? [];
  const more = causes.length === failure?.causes.length ? failure.more : 0;
  return { ...sessionRow(session), outline, failure: failure && { ...failure, causes, more } };
}

export function nodeRow(agent: Agent): NodeRow {
  const { incarnation, address, workDir, silentMs, alive, draining, ...shown } = agent;
  return { ...shown, state: alive ? (draining ? "draining" : "alive") : "silent" };
}
