import type { Session } from "@freshet/api/session";
import type { FreshetClient } from "@freshet/client/client";
import { dropStateName, executionStateName, sessionStateName } from "@freshet/graph/states";
import type { StackFlags } from "../flags.ts";
import { formatBytes, formatSeconds, formatTable, formatTime, printable, secondsOf } from "../formatting.ts";
import { print, printJson } from "../output.ts";
import { describeCounts, describeTimeLeft, totalOf } from "../runs/progress.ts";
import { printReport } from "../runs/report.ts";
import { describeFailure, describeOutcome, describeResults, flagsToRepeat } from "../runs/summary.ts";
import { hasStack } from "../stack/open-stack.ts";
import { withRecord } from "../stack/with-client.ts";
import { sessionOrNewest } from "./choose.ts";

const MOST_NODES = 40;

export async function listSessions(flags: StackFlags & { json?: boolean }): Promise<void> {
  const sessions = hasStack(flags) ? await withRecord(flags, (client) => client.sessions()) : [];
  if (flags.json) {
    return printJson(
      sessions.map((session) => {
        const { id, name, state, createdAt, drops, apps, data } = session;
        return {
          session: id,
          name,
          status: sessionStateName(state),
          createdAt,
          seconds: secondsOf(session),
          drops,
          apps,
          data,
        };
      }),
    );
  }
  if (sessions.length === 0) return console.error("There are no sessions here. Start one with `freshet run FILE`.");
  const rows = sessions.map((session) => [
    session.id,
    sessionStateName(session.state),
    `${session.apps?.completed}/${totalOf(session.apps)}`,
    formatTime(session.createdAt),
    formatSeconds(secondsOf(session)),
    session.name,
  ]);
  await print(formatTable([["SESSION", "STATUS", "APPS", "CREATED", "TIME", "WORKFLOW"], ...rows]));
}

export function showStatus(
  id: string | undefined,
  flags: StackFlags & { json?: boolean; drops?: boolean },
): Promise<void> {
  return withRecord(flags, async (client) => {
    const session = await sessionOrNewest(client, id);
    const estimate = await client.catalog.estimateTimeLeft({ session: session.id });
    if (flags.json) return printReport(client, session, { seconds: secondsOf(session), secondsLeft: estimate.seconds });
    const repeat = flagsToRepeat(flags);
    const timeLeft = describeTimeLeft(estimate);
    await print(`${describeOutcome(session, secondsOf(session))}${timeLeft && ` It has ${timeLeft}.`}\n\n`);
    await print(`${flags.drops ? await dropTable(client, session) : await nodeTable(client, session)}\n`);
    await print(session.notices.map(({ text }) => `warning: ${printable(text)}\n`).join(""));
    await print((await describeResults(client, session, repeat)) + (await describeFailure(client, session, repeat)));
  });
}

async function nodeTable(client: FreshetClient, session: Session): Promise<string> {
  const { nodes } = await client.catalog.getOutline({ session: session.id });
  const rows = nodes
    .slice(0, MOST_NODES)
    .map((node) => [node.name, node.dropclass.split(".").at(-1) ?? "", describeCounts(node, session.endedAt > 0)]);
  const more = nodes.length > MOST_NODES ? `... and ${nodes.length - MOST_NODES} more; --drops lists everything\n` : "";
  return formatTable([["NODE", "CLASS", "DROPS"], ...rows]) + more;
}

async function dropTable(client: FreshetClient, session: Session): Promise<string> {
  const rows = (await client.drops(session.id)).map(
    ({ oid, name, isApp, state, node, content, startedAt, endedAt, error }) => {
      const extent = content
        ? formatBytes(content.size)
        : startedAt > 0
          ? formatSeconds(((endedAt || session.endedAt || Date.now()) - startedAt) / 1000)
          : "";
      return [
        oid,
        name,
        isApp ? executionStateName(state) : dropStateName(state),
        node,
        extent,
        content?.location ?? error,
      ];
    },
  );
  return formatTable([["OID", "NAME", "STATUS", "HOST", "SIZE/TIME", "LOCATION/ERROR"], ...rows]);
}
