import type { Agent } from "@freshet/api/session";
import { recentAgents } from "@freshet/client/agents";
import type { FreshetClient } from "@freshet/client/client";
import { countIn } from "@freshet/input/counts";
import { formatBytes } from "@freshet/input/sizes";
import type { StackFlags } from "../flags.ts";
import { formatSeconds, formatTable } from "../formatting.ts";
import { print, printJson } from "../output.ts";
import { withClient } from "../stack/with-client.ts";

interface ExtraColumn {
  heading: string;
  cell(agent: Agent): string;
}

/** These are shown only if some agent has something to say in them. */
const EXTRA_COLUMNS: ExtraColumn[] = [
  { heading: "GPUS", cell: ({ gpus, busyGpus }) => (gpus > 0 ? `${busyGpus}/${gpus}` : "") },
  {
    heading: "RESOURCES",
    cell: ({ resources, busyResources }) =>
      Object.entries(resources)
        .map(([name, count]) => `${name} ${countIn(busyResources, name)}/${count}`)
        .join(", "),
  },
];

function statusOf({ alive, draining }: Agent): string {
  if (!alive) return "GONE";
  return draining ? "DRAINING" : "READY";
}

/** What an agent that has gone last said of its load is no longer so. */
function loadOf(agent: Agent, extras: ExtraColumn[]): string[] {
  const { alive, silentMs, busyCores, cores, queuedApps, usedMemoryBytes, memoryBytes } = agent;
  if (!alive) return ["", "", "", ...extras.map(() => ""), `${formatSeconds(silentMs / 1000)} ago`];
  const memory = `${formatBytes(usedMemoryBytes)}/${formatBytes(memoryBytes)}`;
  return [`${busyCores}/${cores}`, String(queuedApps), memory, ...extras.map(({ cell }) => cell(agent))];
}

export function nodeTable(agents: Agent[], all = false): string {
  const shown = all ? agents : recentAgents(agents);
  const extras = EXTRA_COLUMNS.filter(({ cell }) => shown.some((agent) => agent.alive && cell(agent)));
  const rows = shown.map((agent) => [
    agent.name,
    statusOf(agent),
    agent.host,
    agent.address,
    agent.island,
    agent.site,
    ...loadOf(agent, extras),
  ]);
  const head = ["AGENT", "STATUS", "HOST", "ADDRESS", "ISLAND", "SITE", "CORES", "QUEUED", "MEMORY"];
  head.push(...extras.map(({ heading }) => heading));
  if (shown.some(({ alive }) => !alive)) head.push("LAST SEEN");
  const hidden = agents.length - shown.length;
  return (
    formatTable([head, ...rows]) + (hidden > 0 ? `... and ${hidden} gone for more than a day; --all lists them\n` : "")
  );
}

export function listNodes(flags: StackFlags & { json?: boolean; all?: boolean }): Promise<void> {
  return withClient(flags, async (client) => {
    const agents = await client.agents();
    if (flags.json) return printJson(agents.map((agent) => ({ ...agent, status: statusOf(agent) })));
    await print(nodeTable(agents, flags.all));
  });
}

export function drain(agent: string, flags: StackFlags): Promise<void> {
  const work = async (client: FreshetClient): Promise<void> => {
    console.error(`Waiting until no session needs ${agent}.`);
    await client.drain(agent);
    await print(`${agent} is drained, and can be stopped.\n`);
  };
  return withClient(flags, work, { existing: true });
}
