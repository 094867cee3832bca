import {
  type CompareSessionsResponse,
  type Difference,
  DifferenceKind,
  type DifferingDrop,
} from "@freshet/api/provenance";
import { compare } from "@freshet/client/provenance";
import { dropLabel } from "@freshet/graph/graph";
import { hasEnded } from "@freshet/graph/states";
import type { StackFlags } from "../flags.ts";
import { formatTable, indent, printable } from "../formatting.ts";
import { print, printJson } from "../output.ts";
import { withRecord } from "../stack/with-client.ts";

const KINDS = Object.keys(DifferenceKind).map((name) => name.toLowerCase());

export function compareSessions(first: string, second: string, flags: StackFlags & { json?: boolean }): Promise<void> {
  return withRecord(flags, async (client) => {
    for (const id of [first, second]) {
      if (!hasEnded((await client.session(id)).state)) console.error(`warning: session ${id} has not ended`);
    }
    const comparison = await compare(client, first, second);
    if (!comparison.same) process.exitCode = 1;
    await (flags.json ? printJson(toJson(comparison)) : print(describe(comparison, first, second)));
  });
}

function toJson(comparison: CompareSessionsResponse): object {
  const origins = comparison.origins.map((origin) => ({
    ...origin,
    differences: origin.differences.map((difference) => ({ ...difference, kind: KINDS[difference.kind] })),
  }));
  return { ...comparison, origins };
}

function describe(comparison: CompareSessionsResponse, first: string, second: string): string {
  const { same, origins, originCount, differingCount } = comparison;
  if (same) return `Sessions ${first} and ${second} are the same.\nSignature: ${comparison.first?.signature}\n`;
  const [origin, ...others] = origins;
  const how = origin.differences.map((difference) => {
    const values = formatTable([
      [first, difference.first || "(none)"],
      [second, difference.second || "(none)"],
    ]);
    return `${printable(headingOf(difference))}:\n${indent(values)}`;
  });
  const rest = originCount > origins.length ? ` and ${originCount - origins.length} more` : "";
  const agrees = (part: "recompute" | "reproduce"): string =>
    comparison.first?.[part] === comparison.second?.[part] ? "the same" : "different";
  return [
    `Sessions ${first} and ${second} first differ at ${labelOf(origin)}.\n${indent(how.join(""))}`,
    others.length > 0 ? `They also part at ${others.map(labelOf).join(", ")}${rest}.\n` : "",
    `${differingCount} ${differingCount === 1 ? "drop differs" : "drops differ"} in all. `,
    `What was done is ${agrees("recompute")}, and the data is ${agrees("reproduce")}.\n`,
  ].join("");
}

function labelOf({ name, firstOid, secondOid }: DifferingDrop): string {
  return printable(dropLabel({ name, oid: firstOid || secondOid }));
}

function headingOf({ kind, subject }: Difference): string {
  switch (kind) {
    case DifferenceKind.PRESENCE:
      return "Only one session has it";
    case DifferenceKind.PARAMETER:
      return `Its parameter ${subject}`;
    case DifferenceKind.LINKS:
      return `Link ${subject} into it`;
    case DifferenceKind.INPUT:
      return `What it read from ${subject}, which was later made again`;
    default:
      return `Its ${subject || KINDS[kind]}`;
  }
}
