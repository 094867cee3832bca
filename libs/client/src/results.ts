import { DropState } from "@freshet/api/graph";
import type { DropRecord, Session } from "@freshet/api/session";
import type { FreshetClient } from "./client.ts";

const MOST_LOOKED_AT = 1_000;
/** Each takes a call of its own. */
const MOST_DELIVERIES = 128;
const STAGE_OUT = "freshet.pegasus.StageOut";

/** The data that a session is run for, in whatever state. */
export async function resultsOf(client: FreshetClient, session: string, limit: number): Promise<DropRecord[]> {
  const results = await client.drops(session, { resultsOnly: true, isApp: false, limit });
  return results.length > 0 ? results : readByLastApps(client, session, limit);
}

/** A Pegasus workflow ends in the apps that deliver its outputs, so there the results are what the last apps read. */
async function readByLastApps(client: FreshetClient, session: string, limit: number): Promise<DropRecord[]> {
  const lastApps = await client.drops(session, { resultsOnly: true, limit });
  const inputs = await Promise.all(lastApps.map(({ index }) => client.drops(session, { upstreamOf: index, limit })));
  return [...new Map(inputs.flat().map((drop) => [drop.index, drop])).values()];
}

/** The results that have completed and hold something. A simulated run has none. */
export async function completedResults(client: FreshetClient, { id, options }: Session): Promise<DropRecord[]> {
  if (options?.simulate) return [];
  const filter = { resultsOnly: true, states: [DropState.COMPLETED], limit: MOST_LOOKED_AT };
  const lastApps = await client.drops(id, { ...filter, isApp: true });
  const deliveries = lastApps.filter(({ dropclass }) => dropclass === STAGE_OUT).slice(0, MOST_DELIVERIES);
  if (deliveries.length > 0) return (await Promise.all(deliveries.map((app) => deliveredBy(client, id, app)))).flat();
  const found = await client.drops(id, { ...filter, isApp: false });
  return found.filter(({ content, expired }) => !expired && (content?.location || content?.size));
}

/** The file that a stage-out app has read, with the place that it went to as its location. */
async function deliveredBy(client: FreshetClient, session: string, app: DropRecord): Promise<DropRecord[]> {
  const location = /^stage out (.+)/s.exec(app.attempts.at(-1)?.command ?? "")?.[1];
  const [file] = await client.drops(session, { upstreamOf: app.index, limit: 1 });
  return location && file?.content ? [{ ...file, content: { ...file.content, location } }] : [];
}
