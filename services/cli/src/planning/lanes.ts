import { demandOf } from "@freshet/graph/demand";
import { appsByHost, type PlanView } from "./view.ts";

const MOST_LANES = 256;

/** Per host, lanes of apps that follow each other. An app has a lane for each of its cores, and at least one. */
export function lanesByHost({ placement, graph, hosts }: PlanView): number[][][] {
  const { start, end } = placement;
  const cpus = graph?.templates.map(({ params }) => demandOf(params).cpus);
  return appsByHost(placement).map((apps, host) => {
    const cores = Math.min(hosts?.[host].cores ?? MOST_LANES, MOST_LANES);
    const lanes = Array.from({ length: hosts ? cores : 1 }, (): number[] => []);
    for (const app of apps) {
      const width = Math.min(cores, (graph && cpus?.[graph.templateOf[app]]) || 1);
      for (let taken = 0; taken < width; taken++) {
        const free = lanes.find((lane) => lane.length === 0 || end[lane[lane.length - 1]] <= start[app]);
        if (free) free.push(app);
        else if (lanes.length < MOST_LANES) lanes.push([app]);
        else lanes[app % MOST_LANES].push(app);
      }
    }
    return lanes;
  });
}
