import type { AttemptProvenance, DataUse, DropProvenance, Signatures } from "@freshet/api/provenance";
import type { Attempt } from "@freshet/api/session";
import type { FreshetClient } from "@freshet/client/client";
import { provenanceOf, provenancePages, signaturesOf } from "@freshet/client/provenance";
import { resultsOf } from "@freshet/client/results";
import { dropLabel } from "@freshet/graph/graph";
import { executionStateName, sessionStateName } from "@freshet/graph/states";
import { shellWord } from "@freshet/input/shell-words";
import { formatBytes } from "@freshet/input/sizes";
import type { StackFlags } from "../flags.ts";
import { formatSeconds, formatTable, formatTime, indent, printable } from "../formatting.ts";
import { print, printJson } from "../output.ts";
import { flagsToRepeat } from "../runs/summary.ts";
import { withRecord } from "../stack/with-client.ts";
import { checksumOf, dropJson, statusOf } from "./json.ts";

const MOST_ROWS = 20;

export function showProvenance(
  session: string,
  name: string | undefined,
  flags: StackFlags & { json?: boolean },
): Promise<void> {
  return withRecord(flags, async (client) => {
    if (name === undefined)
      return flags.json ? printSessionJson(client, session) : printSession(client, session, flags);
    const { index } = await client.drop(session, name);
    const [drop] = await provenanceOf(client, session, [index]);
    const above = drop.isApp
      ? []
      : await client.drops(session, { upstreamOf: index, isApp: true, limit: flags.json ? 0 : MOST_ROWS });
    const producers = await provenanceOf(
      client,
      session,
      above.map((app) => app.index),
    );
    if (flags.json)
      return printJson({ session, ...dropJson(drop), producers: drop.isApp ? undefined : producers.map(dropJson) });
    await print([describeDrop(drop), ...producers.map((app) => `Written by ${describeDrop(app)}`)].join("\n"));
  });
}

/** A drop a line, as it arrives: a million of them do not fit one string. */
async function printSessionJson(client: FreshetClient, session: string): Promise<void> {
  const { state } = await client.session(session);
  const { final, ...signatures } = await signaturesOf(client, session);
  await print(
    `${JSON.stringify({ session, status: sessionStateName(state), final, signatures }).slice(0, -1)},"drops":[`,
  );
  let separator = "\n";
  for await (const page of provenancePages(client, session)) {
    if (page.length === 0) continue;
    await print(separator + page.map((drop) => JSON.stringify(dropJson(drop))).join(",\n"));
    separator = ",\n";
  }
  await print("\n]}\n");
}

async function printSession(client: FreshetClient, session: string, flags: StackFlags): Promise<void> {
  const { state } = await client.session(session);
  const signatures = await signaturesOf(client, session);
  const caveat = signatures.final ? "" : ", so its signatures will change";
  await print(
    `Session ${session} is ${sessionStateName(state)}${caveat}.\n${indent(formatTable(signatureRows(signatures)))}`,
  );
  const results = await resultsOf(client, session, MOST_ROWS + 1);
  const drops = await provenanceOf(
    client,
    session,
    results.slice(0, MOST_ROWS).map(({ index }) => index),
  );
  const rows = drops.map((drop) => [
    drop.oid,
    drop.name,
    drop.dataHash || statusOf(drop),
    drop.signatures?.signature.slice(0, 16) ?? "",
  ]);
  if (rows.length > 0) await print(`\n${formatTable([["RESULT", "NAME", "CONTENT", "SIGNATURE"], ...rows])}`);
  if (results.length > MOST_ROWS) await print("... and more; --json lists every drop\n");
  await print(`\nFor how a drop came to be: freshet provenance ${shellWord(session)} DROP${flagsToRepeat(flags)}\n`);
}

function signatureRows({ signature, recompute, reproduce }: Signatures): string[][] {
  return [
    ["signature", signature],
    ["recompute", recompute],
    ["reproduce", reproduce],
  ];
}

function describeDrop(drop: DropProvenance): string {
  const { oid, name, dropclass, content, node } = drop;
  const rows = [["class", dropclass], ...signatureRows(drop.signatures as Signatures)];
  if (content)
    rows.push(
      ["content", `${formatBytes(content.size)}, CRC32C ${checksumOf(content)}`],
      ["at", `${node} ${content.location}`],
    );
  const label = dropLabel({ name, oid });
  return `${printable(label)}: ${statusOf(drop)}\n${indent(formatTable(rows) + drop.attempts.map(describeAttempt).join(""))}`;
}

function describeAttempt({ attempt, inputs, outputs, omittedInputs, omittedOutputs }: AttemptProvenance): string {
  const { number, node, state, startedAt, endedAt, command, exitCode, error, reusedFrom } = attempt as Attempt;
  const facts = [
    `Attempt ${number} on ${node}: ${executionStateName(state)}`,
    `started ${formatTime(startedAt)}`,
    ...(endedAt > 0 ? [`took ${formatSeconds((endedAt - startedAt) / 1000)}`] : []),
    ...(exitCode === undefined ? [] : [`exit code ${exitCode}`]),
  ];
  const origin = reusedFrom
    ? `Reused: made by attempt ${reusedFrom.attempt} of ${reusedFrom.oid} in session ${reusedFrom.session}, ` +
      `on ${reusedFrom.node}, started ${formatTime(reusedFrom.startedAt)}\n`
    : "";
  const texts = `${origin}${command && `$ ${command}\n`}${error && `${error}\n`}`;
  const rows = [...useRows("read", inputs, omittedInputs), ...useRows("wrote", outputs, omittedOutputs)];
  return printable(`${facts.join(", ")}\n${indent(texts + formatTable(rows))}`);
}

function useRows(verb: string, uses: DataUse[], omitted: number): string[][] {
  const rows = uses
    .slice(0, MOST_ROWS)
    .map(({ oid, content, superseded }) =>
      content
        ? [verb, oid, formatBytes(content.size), checksumOf(content), superseded ? "(no longer its content)" : ""]
        : [verb, oid, "-"],
    );
  const more = uses.length + omitted - rows.length;
  return more > 0 ? [...rows, [verb, `... and ${more} more`]] : rows;
}
