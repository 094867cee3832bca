import { DropState } from "@freshet/api/graph";
import { type Session, SessionState, StateCounts } from "@freshet/api/session";
import type { OutlineNode } from "@freshet/api/work_catalog";
import type { FreshetClient } from "@freshet/client/client";
import { readOutlineNodes } from "@freshet/graph/record-reader";
import { dropStateName, executionStateName, sessionStateName } from "@freshet/graph/states";
import { formatBytes } from "@freshet/input/sizes";
import type { StackFlags } from "../flags.ts";
import { formatSeconds, formatTable, formatTime, indent, printable, secondsOf } from "../formatting.ts";
import { print, printJson } from "../output.ts";
import { describeSavings } from "../reuse/summary.ts";
import { describeCounts, describeTimeLeft, totalOf } from "../runs/progress.ts";
import { printReport } from "../runs/report.ts";
import { describeFailure, describeOutcome, describeResults, flagsToRepeat } from "../runs/summary.ts";
import { hasStack } from "../stack/open-stack.ts";
import { withRecord } from "../stack/with-client.ts";
import { sessionOrNewest } from "./choose.ts";

const MOST_NODES = 40;
const MOST_RUNNING = 10;
const COMMAND_CHARACTERS = 160;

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
    await print(
      `${describeOutcome(session, secondsOf(session))}${timeLeft && ` It has ${timeLeft}.`}\n${describeSavings(session)}\n`,
    );
    await print(`${flags.drops ? await dropTable(client, session) : await nodeTable(client, session)}\n`);
    await print(await describeRunning(client, session));
    await print(session.notices.map(({ text }) => `warning: ${printable(text)}\n`).join(""));
    await print((await describeResults(client, session, repeat)) + (await describeFailure(client, session, repeat)));
    if (session.endedAt === 0) return;
    const views = [
      ["Times, CPU and memory:", "statistics"],
      ["How the results came to be:", "provenance"],
      ["All of this as a web page:", "report"],
    ];
    await print(
      `\n${formatTable(views.map(([what, command]) => [what, `freshet ${command} ${session.id}${repeat}`]))}`,
    );
  });
}

async function describeRunning(client: FreshetClient, { id, state, apps }: Session): Promise<string> {
  if (state !== SessionState.RUNNING) return "";
  const running = await client.drops(id, { isApp: true, states: [DropState.WRITING], limit: MOST_RUNNING });
  if (running.length === 0) return "";
  const rows = running.map(({ name, node, startedAt, attempts }) => {
    const command = attempts.at(-1)?.command ?? "";
    const shown = command.length > COMMAND_CHARACTERS ? `${command.slice(0, COMMAND_CHARACTERS)}...` : command;
    return [name, node, formatSeconds(Math.max(0, Date.now() - startedAt) / 1000), shown];
  });
  const more = (apps?.running ?? 0) - MOST_RUNNING;
  return `Running:\n${indent(formatTable(rows) + (more > 0 ? `... and ${more} more\n` : ""))}`;
}

/** Each job of a Pegasus workflow is a node of its own, named after its transformation. */
function joinNamesakes(nodes: readonly OutlineNode[]): OutlineNode[] {
  const joined = new Map<string, OutlineNode & { counts: StateCounts; notRun: number }>();
  for (const { counts = StateCounts.create(), notRun = 0, ...node } of nodes) {
    const key = JSON.stringify([node.name, node.dropclass]);
    const sum = joined.get(key) ?? { ...node, counts: StateCounts.create(), notRun: 0 };
    for (const state of Object.keys(counts) as (keyof StateCounts)[]) {
      sum.counts[state] = (sum.counts[state] ?? 0) + (counts[state] ?? 0);
    }
    sum.notRun += notRun;
    joined.set(key, sum);
  }
  return [...joined.values()];
}

async function nodeTable(client: FreshetClient, session: Session): Promise<string> {
  const nodes = joinNamesakes(await readOutlineNodes(client.catalog, session.id));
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
