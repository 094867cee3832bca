import type { NodeUsage } from "@freshet/api/work_catalog";
import { formatBytes } from "@freshet/input/sizes";
import { collect } from "@freshet/rpc/streams";
import type { FreshetClient } from "./client.ts";

const MIB = 2 ** 20;
/** Less memory than this, too much or too little, makes no difference to what fits on a host. */
const NOTABLE_BYTES = 256 * MIB;
/** An app that asks for no memory is only pointed out from this much on. */
const LARGE_BYTES = 1024 * MIB;
const HEADROOM = 1.25;

/** What the apps of each node used, beside what they asked for, in the order of the graph. */
export async function usageOf(client: FreshetClient, session: string): Promise<NodeUsage[]> {
  return (await collect(client.catalog.listUsage({ session }))).flatMap(({ nodes }) => nodes);
}

/** What is far off in a node's requests, each with its remedy. */
export function adviceOn(node: NodeUsage): string[] {
  return [adviceOnCores(node), adviceOnMemory(node)].filter((advice) => advice !== undefined);
}

function adviceOnCores({ askedCores: asked, busiestCores: used }: NodeUsage): string | undefined {
  if (used === undefined) return undefined;
  const isFarOff = used > Math.max(1.5 * asked, asked + 0.5) || (asked > 1 && used < asked / 3);
  if (!isFarOff) return undefined;
  const remedy = `Set num_cpus to ${Math.max(1, Math.round(used))}.`;
  return `asks for ${asked} ${asked === 1 ? "core" : "cores"}, but its busiest attempt used ${used.toFixed(1)}. ${remedy}`;
}

function adviceOnMemory({ askedMemory: asked, usage }: NodeUsage): string | undefined {
  const used = usage?.peakMemory;
  if (used === undefined) return undefined;
  const tooLittle = used > (asked === 0 ? LARGE_BYTES : asked * HEADROOM);
  const tooMuch = used < asked / 3 && asked - used > NOTABLE_BYTES;
  if (!tooLittle && !tooMuch) return undefined;
  const remedy = `Set memory_mb to about ${Math.ceil((used * HEADROOM) / MIB)}.`;
  return `asks for ${asked === 0 ? "no" : `${formatBytes(asked)} of`} memory, but its peak was ${formatBytes(used)}. ${remedy}`;
}
