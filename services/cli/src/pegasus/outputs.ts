import type { PegasusReport } from "@freshet/api/pegasus";
import { formatTable, indent } from "../formatting.ts";

const MOST_LISTED = 10;

/** Where a run's outputs are. `delivered` tells whether a stage-out app completed; a reused output has none. */
export function describeOutputs(
  { outputs }: PegasusReport,
  delivered: (oid: string) => boolean,
  shorten: (path: string) => string,
): string {
  const present = outputs.filter(({ oid }) => !oid || delivered(oid));
  if (present.length === 0) return "";
  const rows = present
    .slice(0, MOST_LISTED)
    .map(({ destination, oid }) => [shorten(destination), oid ? "" : "(reused)"]);
  const rest = present.slice(MOST_LISTED);
  const folders = new Set(rest.map(({ destination, lfn }) => shorten(destination.slice(0, -lfn.length - 1)) || "."));
  const more = rest.length > 0 ? `... and ${rest.length} more in ${[...folders].join(", ")}\n` : "";
  return `Outputs:\n${indent(formatTable(rows) + more)}`;
}
