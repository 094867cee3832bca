import type { DropRecord } from "@freshet/api/session";
import type { DropFilter, FreshetClient } from "@freshet/client/client";
import { provenanceOf } from "@freshet/client/provenance";
import { selfContainedPage } from "./page/html.ts";
import { dropViews, logTails } from "./views/drops.ts";
import type { Report } from "./views/model.ts";
import { dataPreview } from "./views/previews.ts";
import { provenanceView, sessionProvenance } from "./views/provenance.ts";
import { Records } from "./views/records.ts";
import { resultsView } from "./views/results.ts";
import { reuseView } from "./views/reuse.ts";
import { sessionView } from "./views/sessions.ts";
import { timelineOf } from "./views/timeline.ts";
import { usageView } from "./views/usage.ts";

const MOST_DROPS = 2_000;
const MOST_FAILURES = 500;
const DROPS_PER_GROUP = 5;
const LOG_TAIL_BYTES = 16 * 1024;
const LOG_CHARACTERS = 8 << 20;
const PREVIEW_CHARACTERS = 4 << 20;

/** One HTML file with a session's page. Of a large session it holds the failures first, and some drops of each node. */
export async function writeReport(client: FreshetClient, id: string, { previews = true } = {}): Promise<string> {
  const session = await client.session(id);
  const records = new Records(client);
  const timelines: Report["timelines"] = { both: undefined, planned: undefined, actual: undefined };
  if (session.planId) {
    const [planned, actual] = await Promise.all([records.plannedGraph(session), records.actualTimes(session)]);
    for (const only of ["planned", "actual", undefined] as const)
      timelines[only ?? "both"] = timelineOf(planned, actual, { only });
  }

  const results = await resultsView(client, id);
  const resultIndexes = results.drops.map(({ index }) => index);
  const shape = await records.shape(session);
  const { groupOf, groups } = shape;
  const taken = groups.map(() => 0);
  const samples = [...groupOf.keys()].filter((drop) => taken[groupOf[drop]]++ < DROPS_PER_GROUP);
  const filters: DropFilter[] = [
    { ownFailuresOnly: true, limit: MOST_FAILURES },
    { indexes: [...resultIndexes, ...samples] },
    { limit: MOST_DROPS },
  ];
  const chosen = new Map<number, DropRecord>();
  for (const filter of filters) for (const drop of await client.drops(id, filter)) chosen.set(drop.index, drop);

  const report: Report = {
    madeAt: Date.now(),
    session: await sessionView(records, session),
    timelines,
    results,
    usage: await usageView(records, session),
    reuse: await reuseView(records, session),
    provenance: await sessionProvenance(client, id),
    drops: [],
    logs: {},
  };
  let room = LOG_CHARACTERS;
  let previewRoom = previews ? PREVIEW_CHARACTERS : 0;
  const drops = [...chosen.values()].slice(0, MOST_DROPS);
  const provenances = await provenanceOf(
    client,
    id,
    drops.map(({ index }) => index),
  );
  const views = await dropViews(client, id, shape, drops);
  for (const [at, drop] of drops.entries()) {
    const preview =
      previewRoom > 0 && resultIndexes.includes(drop.index) ? await dataPreview(client, id, drop) : undefined;
    previewRoom -= (preview?.image ?? preview?.text)?.length ?? 0;
    const extras = { group: groupOf[drop.index], provenance: provenanceView(provenances[at]), preview };
    report.drops.push({ ...views[at], ...extras });
    for (const { number } of room > 0 ? drop.attempts : []) {
      const logs = await logTails(client, id, drop, number, LOG_TAIL_BYTES);
      report.logs[`${drop.index}/${number}`] = logs;
      room -= logs.stdout.text.length + logs.stderr.text.length;
    }
  }
  report.drops.sort((a, b) => a.index - b.index);
  return selfContainedPage({ report });
}
