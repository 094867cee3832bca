import { randomUUID } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { DropState } from "@freshet/api/graph";
import { NodeAgentServiceDefinition, type NodeAgentServiceImplementation } from "@freshet/api/node_agent";
import { SessionState } from "@freshet/api/session";
import { TranslateReport } from "@freshet/api/translator";
import type { Bus } from "@freshet/bus/bus";
import { connectNatsBus } from "@freshet/bus/nats";
import { GraphBuilder } from "@freshet/graph/builder";
import { inBatches } from "@freshet/graph/changes";
import { encodeGraph } from "@freshet/graph/chunks";
import { readIfThere } from "@freshet/input/files";
import { serve } from "@freshet/rpc/grpc-server";
import { pause, retry, sharedController } from "@freshet/rpc/retry";
import { collect, forEachLimited } from "@freshet/rpc/streams";
import { silentLogger } from "@freshet/telemetry/log";
import { CLASSES } from "../support/specs.ts";
import { type Cluster, startCluster } from "../support/stack.ts";
import { until } from "../support/until.ts";
import type { Figure } from "./figure.ts";

const AGENTS = 1_000;
const DROPS_PER_AGENT = Number(process.env.FRESHET_BENCH_DROPS ?? 10_000_000) / AGENTS;
const DROPS_PER_BATCH = 1_000;
/** One drop in so many has a consumer on the next agent. */
const CROSSING_EVERY = 100;
const BATCHES_AT_ONCE = 4;
const HEARTBEAT_MS = 1_000;
const IDLE_MS = 10_000;
const nameOf = (agent: number): string => `sim-${agent % AGENTS}`;

/** A chain on each agent, with links to the next agent's. */
function lanes(): ReturnType<GraphBuilder["build"]> {
  const builder = new GraphBuilder();
  for (const [isApp, dropclass] of [
    [true, CLASSES.noOp],
    [false, CLASSES.memory],
  ] as const)
    builder.addTemplate({ isApp, dropclass, name: "", params: {} });
  for (let agent = 0; agent < AGENTS; agent++) {
    const options = { location: { node: nameOf(agent), island: "" } };
    for (let step = 0; step < DROPS_PER_AGENT; step++) {
      const drop = builder.addDrop(`${agent}.${step}`, step % 2, options);
      if (step > 0) builder.addLink(drop - 1, drop);
      if (agent > 0 && step > 0 && step % CROSSING_EVERY === 0) builder.addLink(drop - DROPS_PER_AGENT - 1, drop);
    }
  }
  return builder.build();
}

/** CPU seconds so far, by service. */
function cpuOf(cluster: Cluster): Record<string, number> {
  const { services } = cluster.notice();
  const processes = readdirSync("/proc").flatMap((pid) => {
    const found = /^(\d+) \((.*)\) \S (\d+)(?: \S+){9} (\d+) (\d+)/.exec(
      /^\d+$/.test(pid) ? (readIfThere(`/proc/${pid}/stat`) ?? "") : "",
    );
    return found
      ? {
          pid: Number(pid),
          name: found[2],
          parent: Number(found[3]),
          seconds: (Number(found[4]) + Number(found[5])) / 100,
        }
      : [];
  });
  const ours = new Set([
    process.pid,
    ...processes.filter(({ parent }) => parent === process.pid).map(({ pid }) => pid),
  ]);
  const sum = (test: (each: (typeof processes)[number]) => boolean): number =>
    processes.filter(test).reduce((total, { seconds }) => total + seconds, 0);
  return {
    scheduler: sum(({ pid }) => pid === services.scheduler),
    "work catalog": sum(({ pid }) => pid === services["work-catalog"]),
    PostgreSQL: sum(({ name, parent }) => name === "postgres" && ours.has(parent)),
    NATS: sum(({ name, parent }) => name === "nats-server" && ours.has(parent)),
  };
}

/** An agent that takes its share and says that it has run it. Each has a real listener, consumer and heartbeat. */
async function simulateAgent(
  agent: number,
  cluster: Cluster,
  bus: Bus,
  signal: AbortSignal,
): Promise<{ identity: object; close(): Promise<void> }> {
  const incarnation = randomUUID();
  const handlers: Partial<NodeAgentServiceImplementation> = {
    ping: async () => ({ incarnation }),
    deployShare: (requests) => collect(requests).then(() => ({})),
  };
  const implementation = {
    ...Object.fromEntries(Object.keys(NodeAgentServiceDefinition.methods).map((name) => [name, async () => ({})])),
    ...handlers,
  };
  const listener = { host: "127.0.0.1", port: 0, security: { token: cluster.token }, log: silentLogger };
  const server = await serve([{ definition: NodeAgentServiceDefinition, implementation }], listener);
  const events = await bus.receiveDrops(nameOf(agent), () => undefined);
  signal.addEventListener("abort", events.close);
  const identity = { name: nameOf(agent), incarnation, address: `127.0.0.1:${server.port}`, cores: 16, site: "*" };
  return { identity, close: server.close };
}

async function beat(
  agent: number,
  identity: object,
  { client }: Cluster,
  counter: { beats: number },
  signal: AbortSignal,
): Promise<void> {
  for (await pause(agent % 1_000, signal); !signal.aborted; ) {
    await retry(() => client.scheduler.heartbeat({ agent: identity }));
    counter.beats++;
    await pause(HEARTBEAT_MS, signal);
  }
}

async function report(batch: number, id: string, cluster: Cluster, bus: Bus): Promise<void> {
  const agent = batch % AGENTS;
  const first = agent * DROPS_PER_AGENT + Math.floor(batch / AGENTS) * DROPS_PER_BATCH;
  const now = Date.now();
  const rows = Array.from({ length: DROPS_PER_BATCH }, (_, row) => ({
    drop: first + row,
    state: DropState.COMPLETED,
    attempt: 1 - (row % 2),
    startedAt: now + Math.random(),
    endedAt: now + 1 + Math.random(),
  }));
  for (let row = 0; row < rows.length; row += CROSSING_EVERY) {
    for (const changes of inBatches([rows[row]])) bus.sendDrops(nameOf(agent + 1), { session: id, epoch: 1, changes });
  }
  const [changes] = inBatches(rows);
  const { accepted } = await cluster.client.catalog.recordChanges({
    session: id,
    epoch: 1,
    agent: nameOf(agent),
    batchId: String(batch),
    changes,
  });
  if (!accepted) throw new Error(`the session was deployed again:\n${cluster.cli.output.stderr.slice(0, 4_000)}`);
  bus.announce(id);
}

/** What 1,000 agents and 10 million drops cost the real scheduler, work catalog, PostgreSQL and NATS. */
export default async function* (): AsyncGenerator<Figure> {
  const chunks = [...encodeGraph(lanes())];
  const cluster = await startCluster({ agents: 0, postgres: { durable: true } });
  const bus = await connectNatsBus({ url: cluster.nats.url }, silentLogger);
  const stopped = sharedController();
  const servers = [];
  const beating: Promise<void>[] = [];
  try {
    for (let agent = 0; agent < AGENTS; agent++) servers.push(await simulateAgent(agent, cluster, bus, stopped.signal));
    const counter = { beats: 0 };
    beating.push(...servers.map(({ identity }, agent) => beat(agent, identity, cluster, counter, stopped.signal)));
    await until(
      "all have registered",
      async () => (await cluster.client.agents()).filter(({ alive }) => alive).length === AGENTS,
    );

    const perBeat: Record<string, number> = {};
    /** The CPU that a phase costs each service for each of its units, beyond the heartbeats. */
    async function* phase(name: string, units: () => number, work: () => Promise<unknown>): AsyncGenerator<Figure> {
      const [before, beats, start] = [cpuOf(cluster), counter.beats, performance.now()];
      await work();
      const after = cpuOf(cluster);
      yield { name, value: (performance.now() - start) / 1000, unit: "s" };
      for (const service in after) {
        const seconds = after[service] - before[service] - (perBeat[service] ?? 0) * (counter.beats - beats);
        perBeat[service] ??= seconds / (counter.beats - beats);
        yield { name: `  ${service}`, value: (Math.max(0, seconds) / units()) * 1e6, unit: "µs of CPU each" };
      }
    }

    const drops = AGENTS * DROPS_PER_AGENT;
    const idleFrom = counter.beats;
    yield* phase(
      `heartbeats of ${AGENTS} idle agents`,
      () => counter.beats - idleFrom,
      () => pause(IDLE_MS),
    );
    const id = "fleet";
    yield* phase(
      `${drops} drops admitted, stored and deployed`,
      () => drops,
      async () => {
        await cluster.client.submit({ chunks, report: TranslateReport.create() }, { session: id });
        for await (const { state } of cluster.client.watch(id)) if (state >= SessionState.RUNNING) break;
      },
    );
    yield* phase(
      `${drops} drops recorded`,
      () => drops,
      async () => {
        const batches = Array.from({ length: drops / DROPS_PER_BATCH }, (_, batch) => batch);
        await forEachLimited(batches, BATCHES_AT_ONCE, (batch) => report(batch, id, cluster, bus));
        if ((await cluster.client.wait(id)).state !== SessionState.FINISHED)
          throw new Error("the session did not finish");
      },
    );
    for (const service of ["scheduler", "work-catalog"]) {
      const peak = /VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${cluster.notice().services[service]}/status`, "utf8"));
      yield { name: `peak memory of the ${service}`, value: Number(peak?.[1]) / 1024, unit: "MiB" };
    }
  } finally {
    stopped.abort();
    await Promise.allSettled(beating);
    await Promise.all([bus.close(), cluster.stop()]);
    await Promise.all(servers.map((server) => server.close()));
  }
}
