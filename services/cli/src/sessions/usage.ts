import type { NodeUsage } from "@freshet/api/work_catalog";
import { adviceOn } from "@freshet/client/usage";
import { formatBytes } from "@freshet/input/sizes";
import { formatSeconds, formatTable, printable } from "../formatting.ts";

const MOST_NODES = 40;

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
