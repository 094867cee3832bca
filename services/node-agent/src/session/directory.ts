import { DropState } from "@freshet/api/graph";
import { type DropIndex, FIRST_POSITION, type SharePosition } from "@freshet/graph/drop-numbers";
import { indexByOid } from "@freshet/graph/graph";
import type { DropDirectory } from "../data/data-plane.ts";
import type { Runners } from "./runners.ts";
import type { Share } from "./share.ts";

const oidIndexes = new WeakMap<Share, Map<string, number>>();

function dropIn(share: Share, drop: DropIndex | string): SharePosition | undefined {
  if (typeof drop === "number") return share.dropAt(drop);
  if (!oidIndexes.has(share)) oidIndexes.set(share, indexByOid(share.graph));
  return oidIndexes.get(share)?.get(drop) as SharePosition | undefined;
}

/** `runners` is a function because the runners need the data plane, which needs this. */
export function createDirectory(runners: () => Runners): DropDirectory {
  return {
    async find(session, name) {
      const share = await runners().shareOf(session);
      const drop = share && dropIn(share, name);
      if (!share || drop === undefined || !share.own[drop] || share.nodeOf(drop).isApp) return undefined;
      const completed = share.table.states[drop] === DropState.COMPLETED;
      return { drop: share.dataDrop(drop), content: completed ? share.table.contentOf(drop) : undefined };
    },

    async *list(only) {
      for (const session of only === undefined ? runners().epochs.keys() : [only]) {
        const share = await runners().shareOf(session);
        for (let drop = FIRST_POSITION; share && drop < share.own.length; drop++) {
          if (share.holdsData(drop))
            yield { session, drop: share.dataDrop(drop), content: share.table.contentOf(drop) };
        }
      }
    },

    write: (session, drop, chunks) => runners().write(session, drop, chunks, new AbortController().signal),
  };
}
