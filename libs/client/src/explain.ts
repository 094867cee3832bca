import { DropState, type Template } from "@freshet/api/graph";
import { type Agent, type DropRecord, type Session, SessionState } from "@freshet/api/session";
import { decodeTemplate } from "@freshet/graph/chunks";
import { type Demand, demandOf, NO_DEMAND } from "@freshet/graph/demand";
import { dropLabel } from "@freshet/graph/graph";
import { hasEnded, sessionStateName } from "@freshet/graph/states";
import { countIn } from "@freshet/input/counts";
import { formatBytes } from "@freshet/input/sizes";
import type { DropName, FreshetClient } from "./client.ts";

export interface Explanation {
  summary: string;
  /** The drops where it began: the nearest few. */
  causes: { drop: DropRecord; text: string }[];
  /** How many more there are. */
  more: number;
}

/** Why a drop, or a whole session, has failed or was skipped, or what it still waits for. */
export async function explain(client: FreshetClient, id: string, name?: DropName): Promise<Explanation> {
  const session = await client.session(id);
  const subject = name === undefined ? undefined : await client.drop(id, name);
  const { causes, total } = await client.catalog.findCauses({ session: id, drop: subject?.index });
  const agents = await client.agents();
  const demands = await demandsOf(client, id, causes);
  const described = await Promise.all(
    causes.map(async (drop) => {
      const above = await client.drops(id, { upstreamOf: drop.index, limit: 1 });
      const plight = plightOf(drop, above.at(0), session, agents, demands.get(drop) ?? NO_DEMAND);
      return { drop, text: `${dropLabel(drop)} ${plight}` };
    }),
  );
  return {
    summary: subject ? summariseDrop(subject, causes) : summariseSession(session),
    causes: described,
    more: total - causes.length,
  };
}

/** What those of the drops ask for that are apps and have not started. The graph is read only as far as their nodes. */
async function demandsOf(
  client: FreshetClient,
  session: string,
  drops: DropRecord[],
): Promise<Map<DropRecord, Demand>> {
  const waiting = drops.filter(({ isApp, state }) => isApp && state === DropState.INITIALIZED);
  if (waiting.length === 0) return new Map();
  let templates: Template[] = [];
  for await (const { chunk } of client.catalog.readGraph({ session })) {
    templates = templates.concat(chunk?.templates ?? []);
    if (waiting.every(({ template }) => template < templates.length)) break;
  }
  return new Map(waiting.map((drop) => [drop, demandOf(decodeTemplate(templates[drop.template]).params)]));
}

function summariseSession({ id, state, error, apps, appsNotRun = 0 }: Session): string {
  const head = `Session ${id} is ${sessionStateName(state)}`;
  if (error) return `${head}: ${error}`;
  if (state === SessionState.FINISHED) return `${head}, and nothing failed.`;
  if (state < SessionState.DEPLOYING) return `${head}: it has not been deployed.`;
  const failed = (apps?.error ?? 0) - appsNotRun;
  return `${head}. Apps failed: ${failed}; not run: ${appsNotRun}; running: ${apps?.running}; waiting: ${apps?.waiting}.`;
}

function summariseDrop(drop: DropRecord, causes: DropRecord[]): string {
  const label = dropLabel(drop);
  const own = causes.length === 1 && causes[0].index === drop.index;
  switch (drop.state) {
    case DropState.COMPLETED:
      return `${label} completed on ${drop.node}${drop.expired ? ", and its data has since expired" : ""}.`;
    case DropState.CANCELLED:
      return `${label} was cancelled with its session.`;
    case DropState.SKIPPED:
      return own ? `${label} was skipped.` : `${label} was skipped, because of what was skipped upstream:`;
    case DropState.ERROR:
      return own ? `${label} failed.` : `${label} failed without running, because of what failed upstream:`;
    default:
      return own ? `${label} has not ended.` : `${label} waits for:`;
  }
}

/** The state of a drop that nothing upstream explains. `above` is its first input or producer. */
function plightOf(
  drop: DropRecord,
  above: DropRecord | undefined,
  session: Session,
  agents: Agent[],
  demand: Demand,
): string {
  if (drop.state === DropState.ERROR) return `failed on ${drop.node}: ${drop.error}`;
  if (drop.state === DropState.SKIPPED) {
    const byBranch = !drop.isApp && above?.state === DropState.COMPLETED;
    return byBranch
      ? `is the way that the branch ${dropLabel(above)} did not take`
      : "had not ended when an End drop was reached";
  }
  if (hasEnded(session.state))
    return `${drop.startedAt > 0 ? "was running" : "was ready"} when the session was interrupted`;
  const agent = agents.find(({ name }) => name === drop.node);
  if (agent && !agent.alive)
    return `is on ${drop.node}, which has been silent for ${Math.round(agent.silentMs / 1000)} s`;
  if (drop.isApp && drop.state === DropState.WRITING) {
    return `has been running on ${drop.node} for ${Math.round((Date.now() - drop.startedAt) / 1000)} s (attempt ${drop.attempts.at(-1)?.number})`;
  }
  const { options, triggered } = session;
  const held = !above && (options?.holdAll || options?.held.includes(drop.oid)) && !triggered.includes(drop.oid);
  if (held) return "is held until it is triggered or written";
  if (!drop.isApp) return `is being completed on ${drop.node}`;
  const failed = drop.attempts.at(-1);
  if (failed?.state === DropState.ERROR)
    return `waits to be tried again; attempt ${failed.number} failed: ${failed.error}`;
  return `is ready, and waits on ${drop.node} for its inputs to arrive or for ${wantsOf(demand, agent).join(", or ")}`;
}

function wantsOf({ memoryBytes, gpus, resources, limited }: Demand, agent: Agent | undefined): string[] {
  return [
    `cores (${agent?.busyCores} of ${agent?.cores} busy)`,
    ...(memoryBytes > 0 ? [`${formatBytes(memoryBytes)} of its memory`] : []),
    ...(gpus > 0 ? [`${gpus} of its GPUs (${agent?.busyGpus} of ${agent?.gpus} busy)`] : []),
    ...Object.entries(resources).map(
      ([name, count]) =>
        `${count} of "${name}" (${countIn(agent?.busyResources, name)} of ${countIn(agent?.resources, name)} busy)`,
    ),
    ...Object.entries(limited).map(([name, count]) => `${count} of "${name}", which the whole session shares`),
  ];
}
