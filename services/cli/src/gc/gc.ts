import { NodeAgentServiceDefinition } from "@freshet/api/node_agent";
import { ProvenanceServiceDefinition } from "@freshet/api/provenance";
import type { Session } from "@freshet/api/session";
import type { FreshetClient } from "@freshet/client/client";
import type { Transport } from "@freshet/client/transport";
import { hasEnded, sessionStateName } from "@freshet/graph/states";
import { inputError } from "@freshet/input/problems";
import { hasStatus, Status } from "@freshet/rpc/errors";
import { formatBytes, formatTable } from "../formatting.ts";
import { print, printJson } from "../output.ts";
import { withRecord } from "../stack/with-client.ts";
import type { GcFlags } from "./commands.ts";
import { reasonToKeep, selectSessions, witnesses } from "./rules.ts";
import { type Folder, survey } from "./survey.ts";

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
  return withRecord(flags, async (client, transport) => {
    const verdicts = await sweep(client, transport, [...new Set(ids)], flags);
    const pruning = { createdBefore: Date.now() - (flags.olderThan ?? PLAN_AGE_MS), dryRun: flags.dryRun };
    const plans = byLimit ? (await client.connect(ProvenanceServiceDefinition).prunePlans(pruning)).ids : [];
    if (verdicts.some(({ session, kept }) => kept && ids.includes(session))) process.exitCode = 1;
    await report(verdicts, plans, flags);
  });
}

async function sweep(client: FreshetClient, transport: Transport, ids: string[], flags: GcFlags): Promise<Verdict[]> {
  const named = await Promise.all(ids.map((id) => client.session(id)));
  const all = await client.sessions();
  const chosen = ids.length > 0 ? named : selectSessions(all, flags, Date.now());
  const ended = chosen.filter(({ state }) => hasEnded(state));
  const { folders, persistentDrops } = await survey(client, transport, all, ended);
  const protecting = witnesses([...folders.values()].flat());
  const verdicts: Verdict[] = [];

  for (const session of chosen) {
    const { id } = session;
    const own = folders.get(id) ?? [];
    folders.delete(id);
    // DestroySession would cancel a session that has been resumed during the survey.
    const kept =
      reasonOfState(session, await client.session(id)) ??
      reasonToKeep(own, persistentDrops.get(id) ?? 0, flags.includeResults) ??
      protecting.get(id);
    const bytes =
      kept || flags.dryRun
        ? sizeOf(own)
        : await client.scheduler
            .destroySession({ session: id, unlessRunning: true })
            .then(({ freedBytes }) => freedBytes);
    verdicts.push({ session: id, orphan: false, bytes, kept });
  }

  for (const [session, own] of ids.length === 0 || flags.orphans ? folders : []) {
    // It may have been submitted during the survey.
    if (await exists(client, session)) continue;
    const kept =
      reasonToKeep(own, 0) ??
      (flags.orphans ? undefined : "the record has no such session; --orphans frees its folder");
    for (const { agent } of kept || flags.dryRun ? [] : own) {
      await transport.dial(NodeAgentServiceDefinition, agent.address).releaseShare({ session, destroy: true });
    }
    verdicts.push({ session, orphan: true, bytes: sizeOf(own), kept });
  }
  return verdicts;
}

function reasonOfState(before: Session, now: Session): string | undefined {
  if (!hasEnded(now.state)) return `it is ${sessionStateName(now.state)}`;
  return now.endedAt === before.endedAt ? undefined : "it has run meanwhile";
}

async function exists(client: FreshetClient, session: string): Promise<boolean> {
  try {
    await client.session(session);
    return true;
  } catch (error) {
    if (hasStatus(error, Status.NOT_FOUND)) return false;
    throw error;
  }
}

function sizeOf(folders: Folder[]): number {
  return folders.reduce((sum, { bytes }) => sum + bytes, 0);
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
