import { DropState } from "@freshet/api/graph";
import { WriteStart } from "@freshet/api/paths";
import type { Change } from "@freshet/graph/changes";
import { isInSession, NOTHING, UNKNOWN } from "@freshet/graph/paths";
import type { StateTable } from "@freshet/graph/state-table";
import type { Disks } from "./disks.ts";
import type { Versions } from "./versions.ts";

/**
 * Release 0.1.0 did not record what a write started from. For a session that it began, this gives the rows that say
 * what can still be known: a path started from nothing if it is the session's own, or if an agent has a claim on it.
 * It also corrects `existed`, which a layout that is made this late has set for the session's own outputs too.
 */
export function inferStarts(versions: Versions, table: StateTable, disks: Disks): Change[] {
  const rows: Change[] = [];
  for (const place of [...versions.families.values()].flat()) {
    const writes = place.drops.filter(({ drop }) => versions.producersOf(drop).some((app) => table.isTouched(app)));
    for (const [at, { drop, path, key }] of writes.entries()) {
      const isClaimed = disks.hosts.some((_, host) => disks.on(host, path).claimed);
      const isNew = isInSession(key) || isClaimed || disks.hostsWith(path).length === 0;
      const isOrigin = at === 0 && isNew && place.inner.length === 0;
      if (isOrigin) for (const each of place.drops) each.existed = false;
      // Release 0.1.0 wrote over what was there again, and a session that it began goes on doing so.
      if (!isOrigin && place.drops[0].drop === drop && table.states[drop] !== DropState.COMPLETED) continue;
      if (table.startOf(drop) || table.states[drop] === DropState.SKIPPED) continue;
      const start = WriteStart.create({
        location: table.contentOf(drop).location,
        before: isOrigin ? NOTHING : UNKNOWN,
      });
      const row = table.changeOf(drop);
      const state = row.state === DropState.INITIALIZED ? DropState.WRITING : row.state;
      rows.push({ ...row, state, detail: { ...row.detail, start } });
    }
  }
  return rows;
}
