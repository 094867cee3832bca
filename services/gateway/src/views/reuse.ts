import type { DropRecord, Session } from "@freshet/api/session";
import { isReusing } from "@freshet/client/reuse";
import type { ReuseRow } from "./model.ts";
import type { Records } from "./records.ts";

const MOST_REASONS = 3;

function count(row: ReuseRow, { index, attempts }: DropRecord): void {
  const origin = attempts.at(-1)?.reusedFrom;
  if (origin) {
    row.reused++;
    row.savedSeconds += Math.max(0, origin.endedAt - origin.startedAt) / 1000;
    return;
  }
  if (attempts.length === 0) return;
  row.ran++;
  const text = attempts.find(({ whyRun }) => whyRun)?.whyRun?.split("\n", 1)[0];
  if (!text) return;
  const known = row.reasons.find((reason) => reason.text === text);
  if (known) known.apps++;
  else if (row.reasons.length < MOST_REASONS) row.reasons.push({ text, apps: 1, drop: index });
  else row.others++;
}

/** For each box of apps, what was reused and why the rest ran. */
export async function reuseView(records: Records, session: Session): Promise<ReuseRow[]> {
  if (!isReusing(session)) return [];
  const { groups, groupOf } = await records.shape(session);
  const rows = groups.map(
    ({ name }, group): ReuseRow => ({ group, name, reused: 0, ran: 0, savedSeconds: 0, reasons: [], others: 0 }),
  );
  for await (const page of records.client.dropPages(session.id, { isApp: true }))
    for (const app of page) count(rows[groupOf[app.index]], app);
  return rows.filter(({ group }) => groups[group].isApp);
}
