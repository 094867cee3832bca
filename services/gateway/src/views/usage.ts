import type { Agent, Session } from "@freshet/api/session";
import type { NodeUsage } from "@freshet/api/work_catalog";
import { adviceOn, usageOf } from "@freshet/client/usage";
import { demandOf } from "@freshet/graph/demand";
import { isApp } from "@freshet/graph/graph";
import type { HostLoad, UsageRow, UsageView } from "./model.ts";
import type { Records } from "./records.ts";
import { lengthOf, loadOf, type PlannedGraph, type Times } from "./timeline.ts";

const MOST_NODES = 200;

function usageRow(node: NodeUsage): UsageRow {
  const { usage, busiestCores, dropclass, ...shown } = node;
  const meanCores =
    usage?.cpuSeconds !== undefined && node.totalSeconds > 0 ? usage.cpuSeconds / node.totalSeconds : undefined;
  return { ...shown, ...usage, usedCores: busiestCores ?? meanCores, advice: adviceOn(node) };
}

export function hostLoads({ graph, placement }: PlannedGraph, times: Times, agents: readonly Agent[]): HostLoad[] {
  const cores = graph.templates.map(({ isApp, params }) => (isApp ? demandOf(params).cpus : 0));
  const started = placement.hosts.map((): number[] => []);
  for (let drop = 0; drop < times.start.length; drop++)
    if (isApp(graph, drop) && times.end[drop] > times.start[drop]) started[placement.hostOf[drop]].push(drop);
  const span = { from: 0, to: lengthOf(times) };
  return placement.hosts.map((name, host) => ({
    name,
    cores: agents.find((agent) => agent.name === name)?.cores,
    load: loadOf(started[host], times, span, (app) => cores[graph.templateOf[app]]),
  }));
}

export async function usageView(records: Records, session: Session): Promise<UsageView> {
  const { client } = records;
  const all = (await usageOf(client, session.id)).sort((a, b) => b.totalSeconds - a.totalSeconds);
  const nodes = { nodes: all.slice(0, MOST_NODES).map(usageRow), moreNodes: Math.max(0, all.length - MOST_NODES) };
  if (!session.planId) return { ...nodes, hosts: [], seconds: 0 };
  const times = await records.actualTimes(session);
  const hosts = hostLoads(await records.plannedGraph(session), times, await client.agents());
  return { ...nodes, hosts, seconds: lengthOf(times) };
}
