import { chains, dealtTo, runCalmly } from "../simulation/calm.ts";
import { Random } from "../support/random.ts";
import type { Figure } from "./figure.ts";

const GIB = 2 ** 30;

/** Real schedulers and agents on the simulation's clock, so the figures do not depend on the machine or its load. */
export default async function* balance(): AsyncIterable<Figure> {
  yield* heavyChains();
  yield* slowAgents();
}

/** The steps vary by a fifth either way, so that some agents do run out of work before others. */
async function* heavyChains(): AsyncIterable<Figure> {
  const random = new Random(1);
  const graph = chains({ count: 32, length: 4, msOf: () => 8_000 + random.below(4_000) });
  const fleet = { agents: 4, cores: 2, plan: dealtTo(4), bytesPerDrop: GIB };
  const planned = await runCalmly(graph, { ...fleet, options: { noBalance: true } });
  const balanced = await runCalmly(graph, fleet);
  const name = "32 even chains with 1 GiB between steps: moved";
  yield { name, value: balanced.fetchedBytes / GIB, unit: "GiB", atMost: planned.fetchedBytes / GIB };
}

async function* slowAgents(): AsyncIterable<Figure> {
  const [agents, appsEach, seconds, slowness] = [200, 80, 1, 10];
  const graph = chains({ count: agents * appsEach, length: 1, msOf: () => seconds * 1_000 });
  const slownessOf = (agent: string): number => (agent.endsWith("0") ? slowness : 1);
  const run = await runCalmly(graph, { agents, cores: 1, plan: dealtTo(agents), slownessOf });
  const ideal = (appsEach * seconds) / (0.9 + 0.1 / slowness);
  const name = "200 agents, one in ten 10 times slower: time over the ideal";
  yield { name, value: run.seconds / ideal, unit: "times", atMost: 1.15 };
}
