import type { Attempt } from "@freshet/api/session";
import { NodeUsage } from "@freshet/api/work_catalog";
import { demandOf } from "@freshet/graph/demand";
import { addUsage } from "@freshet/graph/usage";
import type { Ledger } from "../ledger.ts";

/** In a shorter attempt, starting up hides how many cores the work can use. */
const TELLING_SECONDS = 1;

/** What each node's apps have used, in the order of the graph. */
export function usageByNode(ledger: Ledger): NodeUsage[] {
  const { templates, templateOf, oids } = ledger.graph;
  const nodes = new Map<string, NodeUsage>();
  const nodeOfTemplate: NodeUsage[] = [];

  function nodeFor(drop: number): NodeUsage {
    const { name, dropclass, params } = templates[templateOf[drop]];
    const { cpus: askedCores, memoryBytes: askedMemory } = demandOf(params);
    // Each job of a Pegasus workflow has a template of its own, which is named after its transformation.
    const key = JSON.stringify([name || templateOf[drop], dropclass, askedCores, askedMemory]);
    const node = nodes.get(key) ?? NodeUsage.create({ name: name || oids[drop], dropclass, askedCores, askedMemory });
    nodes.set(key, node);
    return node;
  }

  for (const [drop, template] of templateOf.entries()) {
    if (!templates[template].isApp) continue;
    nodeOfTemplate[template] ??= nodeFor(drop);
    const node = nodeOfTemplate[template];
    if (++node.apps === 2 && templates[template].name === "") node.name += ", ...";
    for (const attempt of ledger.attemptsOf(drop)) if (attempt.endedAt > 0 && !attempt.reusedFrom) add(node, attempt);
  }
  return [...nodes.values()];
}

function add(node: NodeUsage, { startedAt, endedAt, usage }: Attempt): void {
  const seconds = Math.max(0, endedAt - startedAt) / 1000;
  node.attempts++;
  node.totalSeconds += seconds;
  node.maxSeconds = Math.max(node.maxSeconds, seconds);
  if (usage) node.usage = addUsage(node.usage, usage);
  if (usage?.cpuSeconds === undefined || seconds < TELLING_SECONDS) return;
  node.busiestCores = Math.max(node.busiestCores ?? 0, usage.cpuSeconds / seconds);
}
