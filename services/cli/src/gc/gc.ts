import { ProvenanceServiceDefinition } from "@freshet/api/provenance";
import type { FreshetClient } from "@freshet/client/client";
import { inputError } from "@freshet/input/problems";
import { formatBytes } from "@freshet/input/sizes";
import { collect } from "@freshet/rpc/streams";
import { formatTable } from "../formatting.ts";
import { print, printJson } from "../output.ts";
import { withRecord } from "../stack/with-client.ts";
import type { GcFlags } from "./flags.ts";
import { selectSessions } from "./rules.ts";

const PLAN_AGE_MS = 7 * 86_400_000;

interface Verdict {
  session: string;
  /** The record has no such session. */
  orphan: boolean;
  bytes: number;
  /** Why it stays, if it does. */
  kept?: string;
}

export function collectGarbage(ids: string[], flags: GcFlags): Promise<void> {
  const byLimit = flags.olderThan !== undefined || flags.keep !== undefined;
  if (ids.length > 0 && byLimit)
    throw inputError("sessions are named, and chosen by a limit too", "Give one or the other.");
  if (ids.length === 0 && !byLimit && !flags.orphans) {
    throw inputError(
      "nothing is chosen to be freed",
      "Name sessions, or give --older-than 30d, --keep 10 or --orphans.",
    );
  }
  return withRecord(flags, async (client) => {
    const verdicts = await sweep(client, ids, flags);
    const pruning = { createdBefore: Date.now() - (flags.olderThan ?? PLAN_AGE_MS), dryRun: flags.dryRun };
    const plans = byLimit ? (await client.connect(ProvenanceServiceDefinition).prunePlans(pruning)).ids : [];
    if (verdicts.some(({ session, kept }) => kept && ids.includes(session))) process.exitCode = 1;
    await report(verdicts, plans, flags);
  });
}

/** The scheduler decides what is safe to free. */
async function sweep(client: FreshetClient, ids: string[], flags: GcFlags): Promise<Verdict[]> {
  const { includeResults, orphans: freeOrphans, dryRun } = flags;
  const sessions =
    ids.length > 0 ? ids : selectSessions(await client.sessions(), flags, Date.now()).map(({ id }) => id);
  const request = { sessions, includeResults, listOrphans: ids.length === 0, freeOrphans, dryRun };
  const answers = await collect(client.scheduler.freeSessions(request));
  return answers.map(({ kept, ...rest }) => ({ ...rest, kept: kept || undefined }));
}

function report(verdicts: Verdict[], plans: string[], { dryRun = false, json }: GcFlags): Promise<void> {
  const freed = verdicts.filter(({ kept }) => !kept);
  const bytes = freed.reduce((sum, verdict) => sum + verdict.bytes, 0);
  if (json) {
    const kept = verdicts.flatMap(({ kept: reason, ...rest }) => (reason ? { ...rest, reason } : []));
    return printJson({ dryRun, bytes, freed, kept, plans });
  }
  const verb = dryRun ? "Would free" : "Freed";
  const rows = verdicts.map(({ session, bytes, kept }) => [
    kept ? "kept" : verb.toLowerCase(),
    session,
    formatBytes(bytes),
    kept ?? "",
  ]);
  const count = (items: unknown[], noun: string): string => `${items.length} ${noun}${items.length === 1 ? "" : "s"}`;
  return print(
    `${formatTable(rows)}${verb} ${formatBytes(bytes)}: ${count(freed, "session")} and ${count(plans, "stored plan")}.\n`,
  );
}
