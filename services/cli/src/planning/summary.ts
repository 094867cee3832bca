import { isApp, nameOf, type PhysicalGraph } from "@freshet/graph/graph";
import { formatBytes } from "@freshet/input/sizes";
import { formatSeconds, formatTable } from "../formatting.ts";
import { describeReruns } from "../pegasus/reruns.ts";
import { levelsOf } from "./levels.ts";
import { appsByHost, type PlanView } from "./view.ts";

const MOST_NAMED = 6;

interface NodeUse {
  name: string;
  apps: number;
  /** The summed run times of its apps. */
  appSeconds: number;
  island?: string;
  cores?: number;
  workload?: number;
  efficiency?: number;
}

function nodeUses({ placement, hosts, analysis }: PlanView): NodeUse[] {
  return appsByHost(placement).map((apps, host) => ({
    name: placement.hosts[host],
    island: hosts?.[host].island,
    cores: hosts?.[host].cores,
    apps: apps.length,
    appSeconds: apps.reduce((sum, app) => sum + placement.end[app] - placement.start[app], 0),
    workload: analysis?.use[host].workload,
    efficiency: analysis?.use[host].efficiency,
  }));
}

/** What `--json` prints. The jobs are a Pegasus workflow's own, or else the graph's apps. */
export function planJson(view: PlanView): object {
  const { id, placement, graph, analysis, pegasusJobs } = view;
  const { algorithm, makespan, lowerBound, dataMoved, hostOf, start, end } = placement;
  const apps = new Map<string, number>();
  for (let drop = 0; graph && drop < graph.oids.length; drop++)
    if (isApp(graph, drop)) apps.set(graph.oids[drop], drop);
  const levels = graph && levelsOf(graph, new Set(pegasusJobs?.map((job) => job.id) ?? apps.keys()));
  const jobs = (pegasusJobs ?? Array.from(apps.keys(), (oid) => ({ id: oid, action: "run", site: "", why: "" }))).map(
    (job) => {
      const app = job.action === "run" ? apps.get(job.id) : undefined;
      const { id, action } = job;
      const site = job.site || undefined;
      if (app === undefined) return { id, action, site };
      return {
        id,
        action,
        site,
        why: job.why || undefined,
        node: placement.hosts[hostOf[app]],
        start: start[app],
        end: end[app],
        level: levels?.[app],
      };
    },
  );
  return {
    id,
    algorithm,
    makespan,
    lowerBound,
    criticalPath: analysis?.criticalPath,
    dataMoved,
    totalData: analysis?.totalData,
    partitions: analysis?.partitions,
    widths: analysis?.widths,
    nodes: nodeUses(view),
    jobs,
  };
}

export function planText(view: PlanView): string {
  const { id, placement, graph, analysis, pegasusJobs = [] } = view;
  const { algorithm, makespan, lowerBound, dataMoved } = placement;
  const uses = nodeUses(view);
  const apps = uses.reduce((sum, use) => sum + use.apps, 0);
  const reused = pegasusJobs.filter((job) => job.action === "reuse").map((job) => job.id);
  const overBound = (makespan / lowerBound || 1).toFixed(2);
  const facts = [
    ["plan", `${id} (${algorithm})`],
    ["drops", `${placement.hostOf.length}, of which ${apps} are apps`],
    ["makespan", `${formatSeconds(makespan)}, ${overBound} times the lower bound of ${formatSeconds(lowerBound)}`],
    ["data moved", `${formatSeconds(dataMoved)} of transfers between nodes`],
  ];
  if (analysis && graph) {
    facts.push(["critical path", `${formatSeconds(analysis.criticalPath)}: ${pathOf(graph, analysis.criticalApps)}`]);
  }
  if (analysis?.widths) {
    const { apps, cpus, memoryBytes } = analysis.widths;
    facts.push([
      "most at once",
      `${apps} apps, ${cpus} cores${memoryBytes > 0 ? `, ${formatBytes(memoryBytes)}` : ""}`,
    ]);
  }
  if (reused.length > 0)
    facts.push(["reused", `${reused.length} of ${pegasusJobs.length} jobs: ${abridged(reused).join(", ")}`]);
  const rows = uses.map(({ name, apps, appSeconds, cores, efficiency = 0 }) => [
    name,
    String(apps),
    formatSeconds(appSeconds),
    ...(analysis ? [String(cores), `${Math.round(100 * efficiency)}%`] : []),
  ]);
  const header = ["NODE", "APPS", "APP TIME", ...(analysis ? ["CORES", "USE"] : [])];
  return `${formatTable(facts)}\n${formatTable([header, ...rows])}${describeReruns(pegasusJobs)}`;
}

function pathOf(graph: PhysicalGraph, apps: readonly number[]): string {
  return abridged(apps.map((app) => nameOf(graph, app))).join(" > ");
}

function abridged(names: readonly string[]): readonly string[] {
  if (names.length <= MOST_NAMED + 1) return names;
  return [...names.slice(0, MOST_NAMED / 2), `(${names.length - MOST_NAMED} more)`, ...names.slice(-MOST_NAMED / 2)];
}
