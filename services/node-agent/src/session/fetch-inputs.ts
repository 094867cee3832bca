import { DropState } from "@freshet/api/graph";
import type { SharePosition } from "@freshet/graph/drop-numbers";
import { detailsOf } from "@freshet/rpc/errors";
import { forEachLimited } from "@freshet/rpc/streams";
import type { SessionData } from "../data/data-plane.ts";
import type { Share } from "./share.ts";

const FETCHES_AT_ONCE = 8;

/** Brings an app's completed inputs from other hosts. Undefined when there is nothing to bring. */
export function fetchInputs(
  share: Share,
  app: SharePosition,
  data: SessionData,
  signal: AbortSignal,
): Promise<unknown> | undefined {
  const { start, drop, link } = share.topology.upstream;
  const missing: SharePosition[] = [];
  for (let at = start[app]; at < start[app + 1]; at++) {
    const input = drop[at];
    const elsewhere = !share.own[input] && !share.fetched[input] && !share.streaming[link[at]];
    if (elsewhere && share.table.states[input] === DropState.COMPLETED) missing.push(input);
  }
  if (missing.length === 0) return undefined;

  return forEachLimited(missing, FETCHES_AT_ONCE, async (input) => {
    try {
      await data.fetch(share.dataDrop(input), share.table.contentOf(input), signal);
    } catch (error) {
      const { name } = share.parts.hosts[share.hostOf[input]];
      throw new Error(`its input ${share.labelOf(input)} could not be had from ${name}: ${detailsOf(error)}`);
    }
    share.fetched[input] = 1;
  });
}
