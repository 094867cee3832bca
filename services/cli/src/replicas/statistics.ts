import {
  type GetStatisticsResponse,
  JobStatistics,
  PegasusWorkServiceDefinition,
  type SiteInfo,
} from "@freshet/api/pegasus_work";
import type { Session } from "@freshet/api/session";
import { type WorkCatalogServiceClient, WorkCatalogServiceDefinition } from "@freshet/api/work_catalog";
import { usageOf } from "@freshet/client/usage";
import { sessionStateName } from "@freshet/graph/states";
import { inputError } from "@freshet/input/problems";
import type { StackFlags } from "../flags.ts";
import { formatSeconds, formatTable, printable, secondsOf } from "../formatting.ts";
import { print, printJson } from "../output.ts";
import { formatUsage, usageJson } from "../sessions/usage.ts";
import { withRecord } from "../stack/with-client.ts";

function groupTable(title: string, groups: readonly JobStatistics[]): string {
  if (groups.length === 0) return "";
  const header = [title, "JOBS", "SUCCEEDED", "FAILED", "INCOMPLETE", "RETRIES", "MIN", "MEAN", "MAX", "TOTAL", "LOST"];
  const rows = groups.map((group) => [
    group.name || "-",
    ...[group.jobs, group.succeeded, group.failed, group.incomplete, group.retries].map(String),
    ...[group.minSeconds, group.meanSeconds, group.maxSeconds, group.totalSeconds].map((seconds) =>
      group.succeeded > 0 ? formatSeconds(seconds) : "-",
    ),
    group.lostSeconds > 0 ? formatSeconds(group.lostSeconds) : "-",
  ]);
  return `\n${formatTable([header, ...rows])}`;
}

export function formatStatistics(session: Session, statistics: GetStatisticsResponse): string {
  const { total = JobStatistics.create(), transformations, sites, auxiliary } = statistics;
  const { jobs, succeeded, failed, incomplete, retries, totalSeconds, lostSeconds } = total;
  const head = `${printable(session.id)}: ${sessionStateName(session.state)}, ${formatSeconds(secondsOf(session))}`;
  if (jobs === 0 && auxiliary.length === 0) return `${head}\n`;
  const summary = [
    head,
    `Jobs: ${jobs} (${succeeded} succeeded, ${failed} failed, ${incomplete} incomplete). Retries: ${retries}.`,
    `Job time: ${formatSeconds(totalSeconds)}, and ${formatSeconds(lostSeconds)} lost in attempts that did not count.`,
  ];
  const tables = [
    groupTable("TRANSFORMATION", transformations),
    groupTable("SITE", sites),
    groupTable("AUXILIARY", auxiliary),
  ];
  return `${summary.join("\n")}\n${tables.join("")}`;
}

function formatSites(sites: readonly SiteInfo[]): string {
  const time = (at: number): string => (at === 0 ? "-" : new Date(at).toISOString());
  return formatTable([
    ["SITE", "PENDING", "RUNNING", "RETRYING", "SUCCESSES", "FAILURES", "LAST SUCCESS", "LAST FAILURE"],
    ...sites.map((site) => [
      site.handle,
      ...[site.pending, site.running, site.other, site.success, site.failure].map(String),
      time(site.succeededAt),
      time(site.failedAt),
    ]),
  ]);
}

async function findSession(catalog: WorkCatalogServiceClient, id: string | undefined): Promise<Session> {
  const session =
    id === undefined
      ? (await catalog.listSessions({ limit: 1 })).sessions.at(0)
      : (await catalog.getSession({ session: id })).session;
  if (session) return session;
  throw inputError("there are no sessions here", "Run a workflow first, or give its --state-dir.");
}

export function showStatistics(
  id: string | undefined,
  flags: StackFlags & { json?: boolean; sites?: boolean },
): Promise<void> {
  if (flags.sites && id !== undefined) throw inputError("--sites covers all sessions", "Leave the session out.");
  return withRecord(flags, async (client) => {
    const work = client.connect(PegasusWorkServiceDefinition);
    if (flags.sites) {
      const { sites } = await work.listSiteInfo({});
      return flags.json ? printJson(sites) : print(formatSites(sites));
    }
    const session = await findSession(client.connect(WorkCatalogServiceDefinition), id);
    const statistics = await work.getStatistics({ session: session.id });
    const nodes = await usageOf(client, session.id);
    if (!flags.json) return print(formatStatistics(session, statistics) + formatUsage(nodes));
    return printJson({
      session: session.id,
      status: sessionStateName(session.state),
      seconds: secondsOf(session),
      ...statistics,
      nodes: nodes.map(usageJson),
    });
  });
}
