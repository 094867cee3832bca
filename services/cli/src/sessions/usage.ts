import type { NodeUsage } from "@freshet/api/work_catalog";
import { formatBytes, formatSeconds, formatTable, printable } from "../formatting.ts";

const MOST_NODES = 40;
const MIB = 2 ** 20;
/** Less memory than this, too much or too little, makes no difference to what fits on a host. */
const NOTABLE_BYTES = 256 * MIB;
/** An app that asks for no memory is only pointed out from this much on. */
const LARGE_BYTES = 1024 * MIB;
const HEADROOM = 1.25;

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

export function usageJson(node: NodeUsage): object {
  const { usage, ...rest } = node;
  return { ...rest, ...usage, advice: adviceOn(node) };
}

/** A table of the nodes that took the most time, and the requests that are far off. */
export function formatUsage(nodes: readonly NodeUsage[]): string {
  if (nodes.length === 0) return "";
  const header = ["NODE", "APPS", "MEAN", "MAX", "CPU", "CORES/ASKED", "MEMORY/ASKED", "READ", "WRITTEN"];
  const longestFirst = nodes.toSorted((a, b) => b.totalSeconds - a.totalSeconds);
  const advice = longestFirst.flatMap((node) => adviceOn(node).map((text) => `  "${printable(node.name)}" ${text}\n`));
  const table = formatTable([header, ...longestFirst.slice(0, MOST_NODES).map(rowOf)]) + leftOut(nodes.length);
  if (advice.length === 0) return `\n${table}`;
  return `\n${table}\nRequests that are far off:\n${advice.slice(0, MOST_NODES).join("")}${leftOut(advice.length)}`;
}

function leftOut(count: number): string {
  return count > MOST_NODES ? `... and ${count - MOST_NODES} more; --json lists everything\n` : "";
}

function rowOf(node: NodeUsage): string[] {
  const { attempts, usage = {} } = node;
  const shown = (value: number | undefined, format: (value: number) => string): string =>
    value === undefined ? "-" : format(value);
  return [
    node.name,
    String(node.apps),
    ...[node.totalSeconds / attempts, node.maxSeconds].map((seconds) => (attempts > 0 ? formatSeconds(seconds) : "-")),
    shown(usage.cpuSeconds, formatSeconds),
    `${shown(node.busiestCores, (cores) => cores.toFixed(1))} / ${node.askedCores}`,
    `${shown(usage.peakMemory, formatBytes)} / ${shown(node.askedMemory || undefined, formatBytes)}`,
    shown(usage.readBytes, formatBytes),
    shown(usage.writtenBytes, formatBytes),
  ];
}
