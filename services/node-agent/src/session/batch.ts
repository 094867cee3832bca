import { unlessAborted } from "@freshet/components/abort";
import type { BatchSeat } from "@freshet/components/app";
import type { SharePosition } from "@freshet/graph/drop-numbers";
import { NOTABLE_SECONDS } from "@freshet/graph/learning/weights";
import type { Size } from "./room.ts";
import type { Share } from "./share.ts";
import type { Slots } from "./slots.ts";

/** How many apps like this one may be started together, to take turns on one core. */
export function batchSizeOf(share: Share, app: SharePosition): number {
  const node = share.appNodeOf(app);
  const size = node.app.batchSize?.(node.values) ?? 1;
  // The wait for its turn would count against a time limit. Files take longer to prepare than a batch takes to run.
  if (size === 1 || node.settings.time_limit > 0) return 1;
  const { upstream, downstream } = share.topology;
  return share.filesBeside(upstream, app).length + share.filesBeside(downstream, app).length > 0 ? 1 : size;
}

/** Whether `other` is run by the same component as `first`, and is expected to take no longer. */
export function mayJoinBatch(share: Share, first: SharePosition, other: SharePosition): boolean {
  const { weights } = share.graph;
  const isNoLonger = weights[other] <= Math.max(weights[first], NOTABLE_SECONDS);
  return share.appNodeOf(first).app === share.appNodeOf(other).app && isNoLonger && batchSizeOf(share, other) > 1;
}

/** Starts apps in the room of one, and resolves when each has ended or has left for a room of its own. */
export function runBatch(
  apps: readonly SharePosition[],
  room: { slots: Slots; size: Size },
  run: (app: SharePosition, seat: BatchSeat) => Promise<void>,
): Promise<void> {
  return new Promise((resolve) => {
    const batch = { size: apps.length };
    const seated = new Set(apps);
    const vacate = (app: SharePosition): void => {
      if (seated.delete(app) && seated.size === 0) resolve();
    };
    for (const app of apps) {
      const leave = async (signal: AbortSignal): Promise<void> => {
        vacate(app);
        // An app may leave before `run` has returned.
        await Promise.resolve();
        await unlessAborted(room.slots.takeRoomUntil(ended, room.size), signal);
      };
      const ended: Promise<void> = run(app, { batch, leave }).then(() => vacate(app));
    }
  });
}
