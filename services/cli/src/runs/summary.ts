import { isAbsolute, relative } from "node:path";
import { DropState } from "@freshet/api/graph";
import { type DropRecord, type Session, SessionState } from "@freshet/api/session";
import type { TranslateReport } from "@freshet/api/translator";
import type { FreshetClient } from "@freshet/client/client";
import { completedResults } from "@freshet/client/results";
import { dropLabel } from "@freshet/graph/graph";
import { sessionStateName } from "@freshet/graph/states";
import { shellWord } from "@freshet/input/shell-words";
import { formatBytes } from "@freshet/input/sizes";
import { detailsOf } from "@freshet/rpc/errors";
import { collect } from "@freshet/rpc/streams";
import type { StackFlags } from "../flags.ts";
import { formatSeconds, formatTable, indent, printable } from "../formatting.ts";
import { describeOutputs } from "../pegasus/outputs.ts";
import { type AgentFlags, agentArguments } from "../stack/agent-flags.ts";
import { describeApps } from "./progress.ts";

const MOST_RESULTS = 10;
const TAIL_BYTES = 4_096;
const TAIL_LINES = 15;

/** The flags that a command which we suggest needs in order to find the same stack. */
export function flagsToRepeat({ server, stateDir }: StackFlags): string {
  if (server) return ` --server ${shellWord(server)}`;
  return stateDir === ".freshet" ? "" : ` --state-dir ${shellWord(stateDir)}`;
}

/** What `resume` must be told again, since the record does not say how the agents were set up. */
export function agentFlagsToRepeat(flags: AgentFlags): string {
  return agentArguments(flags)
    .map(([flag, value]) => ` ${flag} ${shellWord(value)}`)
    .join("");
}

export function describeOutcome(session: Session, seconds: number): string {
  const when = session.endedAt > 0 ? "in" : "for";
  return `Session ${session.id} ${sessionStateName(session.state)} ${when} ${formatSeconds(seconds)}. Apps: ${describeApps(session)}.`;
}

function shortPath(path: string): string {
  const near = isAbsolute(path) ? relative(process.cwd(), path) : path;
  return near.startsWith("..") ? path : near;
}

export async function describeResults(
  client: FreshetClient,
  session: Session,
  repeat: string,
  report?: TranslateReport,
): Promise<string> {
  const { id, options } = session;
  if (options?.simulate) return "";
  if (report?.pegasus?.outputs.length) {
    const names = report.pegasus.outputs.map(({ oid }) => oid).filter(Boolean);
    const delivered = names.length > 0 ? await client.drops(id, { names, states: [DropState.COMPLETED] }) : [];
    const oids = new Set(delivered.map(({ oid }) => oid));
    return describeOutputs(report.pegasus, (oid) => oids.has(oid), shortPath);
  }
  const results = await completedResults(client, session);
  if (results.length === 0) return "";
  const manyHosts = new Set(results.map(({ node }) => node)).size > 1 || repeat.includes("--server");
  const rows = results
    .slice(0, MOST_RESULTS)
    .map(({ name, oid, node, content }) => [
      name,
      formatBytes(content?.size ?? 0),
      content?.location
        ? `${shortPath(content.location)}${manyHosts ? ` on ${node}` : ""}`
        : `freshet cat ${id} ${shellWord(oid)}${repeat}`,
    ]);
  const more = results.length > MOST_RESULTS ? `  ... and more: freshet status ${id} --drops${repeat}\n` : "";
  return `Results:\n${indent(formatTable(rows))}${more}`;
}

async function stderrTail(client: FreshetClient, session: string, drop: DropRecord): Promise<string> {
  try {
    const text = Buffer.concat(await collect(client.log(session, drop, { stderr: true, tailBytes: TAIL_BYTES })))
      .toString()
      .trimEnd();
    return (
      text && `The end of its standard error:\n${indent(text.split(/\r?\n/).slice(-TAIL_LINES).join("\n"), "| ")}\n`
    );
  } catch (error) {
    return `Its standard error cannot be read: ${detailsOf(error)}\n`;
  }
}

/** Why a drop failed of its own accord, with its command and last words. */
export async function describeOwnFailure(client: FreshetClient, session: string, drop: DropRecord): Promise<string> {
  const attempt = drop.attempts.at(-1);
  const tries = drop.attempts.length > 1 ? ` after ${drop.attempts.length} attempts` : "";
  const head = `${drop.isApp ? "App" : "Data drop"} ${dropLabel(drop)} failed on ${drop.node}${tries}: ${drop.error}\n`;
  const command = attempt?.command ? `Command: ${attempt.command}\n` : "";
  return printable(head + indent(command + (attempt ? await stderrTail(client, session, drop) : "")));
}

export async function describeFailure(
  client: FreshetClient,
  session: Session,
  repeat: string,
  forResume = "",
  resumeCommand = "freshet resume",
): Promise<string> {
  const { id, state, error, firstFailure, endReached } = session;
  let text = error
    ? printable(`Session ${id} ${state === SessionState.FAILED ? "failed" : "is held up"}: ${error}\n`)
    : "";
  if (firstFailure) {
    text += await describeOwnFailure(client, id, await client.drop(id, firstFailure));
    text += `More: freshet explain ${id}${repeat}\n`;
  }
  const resumable = (state === SessionState.FAILED || state === SessionState.CANCELLED) && !endReached;
  return resumable
    ? `${text}To go on without repeating finished work: ${resumeCommand} ${id}${repeat}${forResume}\n`
    : text;
}
