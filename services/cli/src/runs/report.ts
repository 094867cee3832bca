import type { DropRecord, Session } from "@freshet/api/session";
import type { FreshetClient } from "@freshet/client/client";
import { dropStateName, executionStateName, sessionStateName } from "@freshet/graph/states";
import { print } from "../output.ts";
import type { Dump } from "./dump.ts";

/** Keys that do not apply to a drop are left out. */
function describeDrop(drop: DropRecord, file: string | undefined): object {
  const { oid, name, isApp, node, content } = drop;
  return {
    oid,
    name,
    kind: isApp ? "app" : "data",
    status: dropStateName(drop.state),
    execStatus: isApp ? executionStateName(drop.state) : undefined,
    node,
    file,
    attempts: isApp ? drop.attempts.length : undefined,
    reused: drop.attempts.at(-1)?.reusedFrom && true,
    reusedFrom: drop.attempts.at(-1)?.reusedFrom,
    whyRun: drop.attempts.find(({ whyRun }) => whyRun)?.whyRun,
    ...drop.attempts.at(-1)?.usage,
    startedAt: drop.startedAt || undefined,
    endedAt: drop.endedAt || undefined,
    size: content?.size,
    checksum: content?.checksum,
    hash: content?.hash,
    location: content?.location || undefined,
    expired: drop.expired || undefined,
    error: drop.error || undefined,
  };
}

/** The JSON of `run`, `resume` and `status`. It is written a page at a time, since there may be millions of drops. */
export async function printReport(
  client: FreshetClient,
  session: Session,
  times: { seconds: number; translateSeconds?: number; secondsLeft?: number },
  dump?: Dump,
  reused = session.apps?.reused ?? 0,
): Promise<void> {
  const { id, name, state, error, firstFailure, planId } = session;
  const head = {
    session: id,
    name,
    status: sessionStateName(state),
    ...times,
    reused,
    savedSeconds: session.savedSeconds,
    plan: planId,
    error: error || undefined,
    firstFailure: firstFailure || undefined,
  };
  await print(`${JSON.stringify(head).slice(0, -1)},"drops":[`);
  let separator = "\n";
  for await (const page of client.dropPages(id)) {
    let text = "";
    for (const drop of page) {
      text += `${separator}${JSON.stringify(describeDrop(drop, dump && (await dump.save(id, drop))))}`;
      separator = ",\n";
    }
    await print(text);
  }
  await print("\n]}\n");
}
