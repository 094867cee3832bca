import type { GraphChunk, Template } from "@freshet/api/graph";
import type { TemplateProblem } from "@freshet/api/node_agent";
import { PlanningOptions } from "@freshet/api/planning";
import type { Agent, SessionOptions } from "@freshet/api/session";
import { encodeTemplate } from "@freshet/graph/chunks";
import { nameOf, type PhysicalGraph } from "@freshet/graph/graph";
import { settleArguments } from "@freshet/graph/own-arguments";
import type { Placement } from "@freshet/graph/plan";
import { InputError, type Problem } from "@freshet/input/problems";
import { ServerError, Status } from "@freshet/rpc/errors";
import { pause } from "@freshet/rpc/retry";
import type { Fleet } from "./fleet.ts";
import { checkStructure } from "./graph-checks.ts";
import type { SchedulerLinks } from "./links.ts";

const NEXT_HEARTBEAT_MS = 1_500;
const TEMPLATES_PER_CALL = 1_000;

/** A graph that can run, and where. */
export interface Admitted {
  graph: PhysicalGraph;
  placement: Placement;
  /** The placement's hosts. */
  agents: Agent[];
}

export async function workingAgents(fleet: Fleet): Promise<Agent[]> {
  const find = async (): Promise<Agent[]> => (await fleet.reachable()).filter((agent) => !agent.draining);
  const found = await find();
  // In one process, reading a huge file holds the heartbeats back.
  const agents = found.length > 0 ? found : await pause(NEXT_HEARTBEAT_MS).then(find);
  if (agents.length > 0) return agents;
  throw new ServerError(Status.FAILED_PRECONDITION, "no agent is running; start one with `freshet serve node-agent`");
}

/** A piece of a graph as it is to be stored: an agent has said which arguments are the apps' own, and no settings. */
export function settleOnAgent(chunk: GraphChunk, fleet: Fleet): Promise<GraphChunk> {
  return settleArguments(chunk, async (templates) => {
    const [agent] = await workingAgents(fleet);
    const { found } = await fleet.clientOf(agent).findOwnArguments({ templates });
    return found.map(({ names }) => names);
  });
}

/** Checks and places a graph. Throws an InputError with everything that keeps it from running. */
export async function admit(
  graph: PhysicalGraph,
  file: string,
  options: SessionOptions,
  fleet: Fleet,
  links: SchedulerLinks,
): Promise<Admitted> {
  const agents = await workingAgents(fleet);
  const problems = checkStructure(graph, file);
  let placement: Placement | undefined;
  try {
    const planning = options.planning ?? PlanningOptions.create();
    if (problems.length === 0)
      placement = await links.plan({ graph, hosts: agents, options: planning, shrinkToFit: options.simulate });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    problems.push(...error.problems.map((problem) => ({ ...problem, file: problem.file || file })));
  }
  const unfit = options.simulate ? [] : await checkOnHosts(graph, placement, agents, fleet, file);
  if (!placement || unfit.length > 0) throw new InputError(problems.concat(unfit));
  return { graph, placement, agents };
}

export async function checkTemplates(templates: Template[], agent: Agent, fleet: Fleet): Promise<TemplateProblem[]> {
  const found: TemplateProblem[] = [];
  for (let first = 0; first < templates.length; first += TEMPLATES_PER_CALL) {
    const request = { templates: templates.slice(first, first + TEMPLATES_PER_CALL) };
    const { problems } = await fleet.clientOf(agent).checkTemplates(request);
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
      // One host's word on a node is enough.
      for (const [template, problems] of here) byTemplate.set(template, problems);
    }),
  );
  return [...byTemplate].sort(([a], [b]) => a - b).flatMap(([, problems]) => problems);
}
