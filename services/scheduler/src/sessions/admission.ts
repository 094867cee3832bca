import type { GraphChunk, Template } from "@freshet/api/graph";
import type { TemplateProblem } from "@freshet/api/node_agent";
import { PlanningOptions } from "@freshet/api/planning";
import type { Agent, Session, SessionOptions } from "@freshet/api/session";
import { encodeTemplate } from "@freshet/graph/chunks";
import { nameOf, type PhysicalGraph } from "@freshet/graph/graph";
import { settleArguments } from "@freshet/graph/own-arguments";
import { NO_PATHS, type Placement } from "@freshet/graph/plan";
import { forcedDrops, reuses } from "@freshet/graph/reuse/forced";
import { StateTable } from "@freshet/graph/state-table";
import { buildTopology, type Topology } from "@freshet/graph/topology";
import { InputError, type Problem } from "@freshet/input/problems";
import { hasStatus, ServerError, Status } from "@freshet/rpc/errors";
import { pause } from "@freshet/rpc/retry";
import { planningBy, recallWeights } from "../learning/learnt-weights.ts";
import { Inspection } from "../paths/inspection.ts";
import { keepToPaths } from "../paths/placement.ts";
import { Units } from "../paths/units.ts";
import { sharedFolderWarnings } from "../paths/warnings.ts";
import { namedPins } from "../planning/pins.ts";
import type { Planner } from "../planning/planner.ts";
import { forecast } from "../reuse/forecast.ts";
import { nearResults } from "../reuse/near-results.ts";
import type { SchedulerDependencies } from "./dependencies.ts";
import type { Fleet } from "./fleet.ts";
import { checkStructure } from "./graph-checks.ts";

const NEXT_HEARTBEAT_MS = 1_500;
const TEMPLATES_PER_CALL = 1_000;

/** A graph that can run, and where. */
export interface Admitted {
  graph: PhysicalGraph;
  placement: Placement;
  /** The placement's hosts. */
  agents: Agent[];
  /** What its user should know of the placement. */
  notices: string[];
}

export async function workingAgents(fleet: Fleet): Promise<Agent[]> {
  const find = async (): Promise<Agent[]> => (await fleet.reachable()).filter((agent) => !agent.draining);
  const found = await find();
  // No agent may seem alive only because this process, which they may share, was busy reading a huge file. So look
  // again after the next heartbeat.
  const agents = found.length > 0 ? found : await pause(NEXT_HEARTBEAT_MS).then(find);
  if (agents.length > 0) return agents;
  throw new ServerError(Status.FAILED_PRECONDITION, "no agent is running; start one with `freshet serve node-agent`");
}

/** Has an agent mark which arguments belong to the apps themselves, so that they are not taken for engine settings. */
export function settleOnAgent(chunk: GraphChunk, fleet: Fleet): Promise<GraphChunk> {
  return settleArguments(chunk, async (templates) => {
    // One that is draining knows its components as well as any.
    const agent = (await fleet.reachable())[0] ?? (await workingAgents(fleet))[0];
    const { found } = await fleet.clientOf(agent).findOwnArguments({ templates });
    return found.map(({ names }) => names);
  });
}

/** As `admit`, but where agents come on demand and none has yet, the graph is only checked for what needs no agent. */
export async function admitIfPossible(...request: Parameters<typeof admit>): Promise<Admitted | undefined> {
  const [graph, { name }, { rerun }, fleet, deps] = request;
  // This refuses a name that the graph lacks.
  forcedDrops(graph, rerun);
  if (!deps.onDemand || (await fleet.reachable()).some((agent) => !agent.draining)) return admit(...request);
  const problems = checkStructure(graph, name);
  if (problems.length > 0) throw new InputError(problems);
  return undefined;
}

/** Checks and places a graph. Throws an InputError with everything that keeps it from running. */
export async function admit(
  graph: PhysicalGraph,
  { id, name: file }: Pick<Session, "id" | "name">,
  options: SessionOptions,
  fleet: Fleet,
  deps: SchedulerDependencies,
): Promise<Admitted> {
  const agents = await workingAgents(fleet);
  const problems = checkStructure(graph, file);
  const plan = planningBy(options.simulate ? undefined : await recallWeights(deps.catalog, graph), deps.plan);
  let placed: Pick<Admitted, "placement" | "notices"> | undefined;
  try {
    if (problems.length === 0) placed = await placeFirst(graph, id, options, agents, fleet, plan);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    problems.push(...error.problems.map((problem) => ({ ...problem, file: problem.file || file })));
  }
  const unfit = options.simulate ? [] : await checkOnHosts(graph, placed?.placement, agents, fleet, file);
  if (!placed || unfit.length > 0) throw new InputError(problems.concat(unfit));
  return { graph, ...placed, agents };
}

async function placeFirst(
  graph: PhysicalGraph,
  session: string,
  options: SessionOptions,
  hosts: Agent[],
  fleet: Fleet,
  planner: Planner,
): Promise<Pick<Admitted, "placement" | "notices">> {
  const { planning = PlanningOptions.create(), simulate } = options;
  let built: Topology | undefined;
  const topology = (): Topology => {
    built ??= buildTopology(graph);
    return built;
  };
  const inspection = new Inspection(session, hosts, (agent) => fleet.clientOf(agent));
  const pinOf = namedPins(graph, hosts);
  const layout = simulate ? NO_PATHS : await inspection.decideLayout({ graph, topology, pinOf, date: new Date() });
  const request = { graph, hosts, options: planning, shrinkToFit: simulate };
  const plan: Planner = async (wanted, ...rest) => {
    if (!reuses(options) || hosts.length === 1) return planner(wanted, ...rest);
    try {
      const forecasts = await forecast({ graph, options, agents: hosts, fleet }, layout, inspection.disks);
      return await planner({ ...wanted, graph: nearResults(graph, topology(), forecasts, hosts) }, ...rest);
    } catch (error) {
      // An app may no longer fit the agent that has its result, which is then fetched from there.
      if (error instanceof InputError || hasStatus(error, Status.INVALID_ARGUMENT)) return planner(wanted, ...rest);
      throw error;
    }
  };
  if (layout.paths.length === 0) return { placement: await plan(request), notices: [] };

  const inUse = {
    graph,
    topology: topology(),
    layout,
    table: new StateTable(graph.oids.length),
    disks: inspection.disks,
  };
  const units = new Units(inUse);
  const placement = await plan({ ...request, together: units.labels(graph.oids.length) });
  const { hostOf, notices } = keepToPaths({ ...inUse, units, hosts, hostOf: placement.hostOf, pinOf });
  return { placement: { ...placement, hostOf, layout }, notices: [...notices, ...sharedFolderWarnings(inUse)] };
}

export async function checkTemplates(
  templates: Template[],
  agent: Agent,
  fleet: Fleet,
  { prepare, signal }: { prepare?: boolean; signal?: AbortSignal } = {},
): Promise<TemplateProblem[]> {
  const found: TemplateProblem[] = [];
  for (let first = 0; first < templates.length; first += TEMPLATES_PER_CALL) {
    const request = { templates: templates.slice(first, first + TEMPLATES_PER_CALL), prepare };
    const { problems } = await fleet.clientOf(agent).checkTemplates(request, { signal });
    found.push(...problems.map((problem) => ({ ...problem, template: first + problem.template })));
  }
  return found;
}

/** Asks each host about the nodes that it is to run, or the first about all if they could not be placed. */
async function checkOnHosts(
  graph: PhysicalGraph,
  placement: Placement | undefined,
  agents: Agent[],
  fleet: Fleet,
  file: string,
): Promise<Problem[]> {
  const examples = agents.map(() => new Map<number, number>());
  for (let drop = graph.oids.length - 1; drop >= 0; drop--)
    examples[placement?.hostOf[drop] ?? 0].set(graph.templateOf[drop], drop);

  const byTemplate = new Map<number, Problem[]>();
  await Promise.all(
    agents.map(async (agent, host) => {
      const used = [...examples[host]];
      const found = await checkTemplates(
        used.map(([template]) => encodeTemplate(graph.templates[template])),
        agent,
        fleet,
      );
      const here = new Map<number, Problem[]>();
      for (const { template: position, message, remedy } of found) {
        const [template, drop] = used[position];
        here.set(template, [
          ...(here.get(template) ?? []),
          { file, place: `node "${nameOf(graph, drop)}"`, message, remedy },
        ]);
      }
      // Hosts find much the same problems with a node, so only one host's are reported.
      for (const [template, problems] of here) byTemplate.set(template, problems);
    }),
  );
  return [...byTemplate].sort(([a], [b]) => a - b).flatMap(([, problems]) => problems);
}
