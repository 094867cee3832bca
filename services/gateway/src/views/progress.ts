import { DropState } from "@freshet/api/graph";
import type { Session } from "@freshet/api/session";
import type { FreshetClient } from "@freshet/client/client";
import { forEachChange } from "@freshet/graph/changes";
import type { State } from "./model.ts";
import { stateOf, stateOfDrop } from "./states.ts";
import type { ActualTimes } from "./timeline.ts";

/** How far each drop of a session has come, in columns. */
export interface Progress {
  states: State[];
  startedAt: Float64Array;
  endedAt: Float64Array;
  sizes: Float64Array;
}

/** Changes whenever any of the session's drops does. */
export function revisionOf({ state, drops, epoch, version }: Session): string {
  return `${state}.${drops}.${epoch}.${version}`;
}

export async function readProgress(client: FreshetClient, { id, drops, apps }: Session): Promise<Progress> {
  const states = new Array<State>(drops).fill("waiting");
  const [startedAt, endedAt, sizes] = [0, 1, 2].map(() => new Float64Array(drops));
  for await (const { changes } of client.catalog.readStates({ session: id })) {
    if (!changes) continue;
    forEachChange(changes, (change) => {
      states[change.drop] = stateOf(change.state, false);
      startedAt[change.drop] = change.startedAt;
      endedAt[change.drop] = change.endedAt;
      sizes[change.drop] = change.size;
    });
  }
  if (states.includes("notRun")) {
    for await (const page of client.dropPages(id, { ownFailuresOnly: true }))
      for (const { index } of page) if (states[index] === "notRun") states[index] = "error";
  }
  if (apps?.reused) {
    for await (const page of client.dropPages(id, { isApp: true, states: [DropState.COMPLETED] }))
      for (const app of page) states[app.index] = stateOfDrop(app);
  }
  return { states, startedAt, endedAt, sizes };
}

export function actualTimesOf(session: Session, { states, startedAt, endedAt }: Progress, clock: number): ActualTimes {
  const { deployedAt, epoch } = session;
  const now = session.endedAt || clock;
  // A resumed session has apps from before its latest deployment.
  const origin = startedAt.reduce((first, time) => (time > 0 ? Math.min(first, time) : first), deployedAt || now);
  const seconds = (time: number): number => Math.max(0, time - origin) / 1000;
  const start = startedAt.map((time) => (time === 0 ? Number.NaN : seconds(time)));
  const end = startedAt.map((time, drop) =>
    time === 0 ? 0 : seconds(Math.max(time, states[drop] === "running" ? now : endedAt[drop])),
  );
  return { start, end, states, origin, deployedAt, epoch };
}
