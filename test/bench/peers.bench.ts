import { execFile } from "node:child_process";
import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { DropState } from "@freshet/api/graph";
import { SessionState } from "@freshet/api/session";
import { type Manager, startManager } from "../support/daliuge.ts";
import { peerProgram } from "../support/peers.ts";
import type { Spec } from "../support/specs.ts";
import { startCluster } from "../support/stack.ts";
import { until } from "../support/until.ts";
import { type Shape, workload } from "../support/workloads.ts";
import { type Figure, median, repeat, secondsOf } from "./figure.ts";
import { timeEmbedded, timeOnStack } from "./timing.ts";

/** The peers need minutes for what Freshet does in seconds, so a first look may do with one round. */
const ROUNDS = Number(process.env.FRESHET_BENCH_PEER_ROUNDS ?? 3);
const APPS = 20_000;
/** Dask needs minutes for all of them. Its time is scaled up from so many. */
const DASK_APPS = Number(process.env.FRESHET_BENCH_PEER_APPS ?? 3_000);
const HOPS = 2_000;
const COMMANDS = 2_000;
const OUR_RUNS_PER_ROUND = 3;

// DALiuGE refuses a drop without these, even with reproducibility off.
const STAGES = ["lgt", "lg", "pgt", "pg"];
const REPRODATA = {
  rmode: "0",
  ...Object.fromEntries(
    STAGES.flatMap((stage) => [
      [`${stage}_data`, {}],
      [`${stage}_blockhash`, ""],
    ]),
  ),
};

/** From creating the session to its end, on managers that are running already. */
async function timeSession({ call }: Manager, specs: Spec[]): Promise<number> {
  const graph = JSON.stringify([
    ...specs.map((spec) => ({ ...spec, iid: "0", humanReadableKey: spec.oid, reprodata: REPRODATA })),
    { rmode: "0" },
  ]);
  const roots = specs.filter(({ inputs, producers }) => !inputs && !producers).map(({ oid }) => oid);
  // An island manager answers with a state for each node.
  const hasEnded = async (): Promise<boolean> =>
    [await call("/s/status")]
      .flatMap((state) => Object.values(typeof state === "number" ? [state] : (state as object)))
      .every((state) => state >= SessionState.FINISHED);
  const seconds = await secondsOf(async () => {
    await call("", '{"sessionId": "s"}');
    await call("/s/graph/append", graph);
    await call("/s/deploy", `completed=${roots.join(",")}`, "application/x-www-form-urlencoded");
    await until("DALiuGE has finished", hasEnded, 900_000);
  });
  const drops = Object.values((await call("/s/graph/status")) as Record<string, { status: number }>);
  const done = drops.filter(
    ({ status }) => status === DropState.COMPLETED || status === DropState.EXPIRED || status === DropState.DELETED,
  );
  if (done.length !== specs.length) throw new Error(`DALiuGE completed ${done.length} of ${specs.length} drops`);
  return seconds;
}

async function timeDaliuge(scratch: string, shape: Shape, size: number, hosts = 1): Promise<number> {
  const start = (nodes?: Manager[]): Promise<Manager> =>
    startManager(peerProgram("dlg") as string, mkdtempSync(join(scratch, "dlg-")), nodes);
  const managers = await repeat(hosts, () => start());
  try {
    const names = hosts > 1 ? managers.map(({ node }) => node) : [];
    if (hosts > 1) managers.unshift(await start([...managers]));
    return await timeSession(managers[0], workload(shape, size, names));
  } finally {
    await Promise.all(managers.map((manager) => manager.stop()));
  }
}

async function timeDask(shape: Shape): Promise<number> {
  const args = [join(import.meta.dirname, "dask_workload.py"), shape, String(DASK_APPS)];
  const { stdout } = await promisify(execFile)(peerProgram("python") as string, args);
  return (Number(stdout) / DASK_APPS) * APPS;
}

/** HyperQueue listens on every interface, so it gets a network of its own. */
async function timeHyperQueue(scratch: string): Promise<number> {
  const isolated = ["--map-root-user", "--net", "sh", "-c", 'ip link set lo up && exec "$@"', "sh"];
  const program = [peerProgram("python") as string, join(import.meta.dirname, "hyperqueue_workload.py")];
  const args = [...isolated, ...program, String(COMMANDS), mkdtempSync(join(scratch, "hq-"))];
  const { stdout } = await promisify(execFile)("unshare", args);
  return Number(stdout.trim().split("\n").at(-1));
}

interface Entrant {
  name: string;
  /** Freshet's entrants have one: how many times faster than the fastest peer they are to be. */
  target?: number;
  seconds(): Promise<number>;
}

/** The entrants take turns, so that a machine whose speed drifts treats them alike. */
async function* race(title: string, entrants: Entrant[]): AsyncGenerator<Figure> {
  const rounds = await repeat(ROUNDS, () => repeat(entrants.length, (at) => entrants[at].seconds()));
  const medians = entrants.map((_, at) => median(rounds.map((round) => round[at])));
  const peer = Math.min(...medians.filter((_, at) => entrants[at].target === undefined));
  for (const [at, { name, target }] of entrants.entries()) {
    yield { name: `${title}: ${name}`, value: medians[at], unit: "s" };
    if (target) yield { name: "  times faster", value: peer / medians[at], unit: "times", atLeast: target };
  }
}

/** The peers' times include reading the graph, and so ours do. */
export default async function* (scratch: string): AsyncGenerator<Figure> {
  const daliuge = (shape: Shape, size: number, hosts?: number): Entrant => ({
    name: "DALiuGE",
    seconds: () => timeDaliuge(scratch, shape, size, hosts),
  });
  const embedded = (specs: Spec[], target: number): Entrant => ({
    name: "Freshet, embedded",
    target,
    seconds: async () => (await timeEmbedded(scratch, specs, OUR_RUNS_PER_ROUND)).withReading,
  });
  const onCluster = (specs: Spec[], agents: number): Entrant => ({
    name: "Freshet, through gRPC, NATS and PostgreSQL",
    target: 20,
    async seconds() {
      const cluster = await startCluster({ agents, postgres: { durable: true } });
      return (await timeOnStack(cluster, specs, OUR_RUNS_PER_ROUND).finally(cluster.stop)).withReading;
    },
  });

  for (const shape of ["chain", "fan"] as const) {
    const specs = workload(shape, APPS);
    const dask = { name: `Dask, scaled from ${DASK_APPS}`, seconds: () => timeDask(shape) };
    yield* race(`${shape} ${APPS}`, [daliuge(shape, APPS), embedded(specs, 30), onCluster(specs, 1), dask]);
  }
  const hyperQueue = { name: "HyperQueue", seconds: () => timeHyperQueue(scratch) };
  yield* race(`bash ${COMMANDS}`, [daliuge("bash", COMMANDS), hyperQueue, embedded(workload("bash", COMMANDS), 1)]);
  yield* race("python 5000", [daliuge("python", 5_000), embedded(workload("python", 5_000), 5)]);
  yield* race("copy 256", [daliuge("copy", 256), embedded(workload("copy", 256), 10)]);
  const crossing = workload("chain", HOPS, ["agent-0", "agent-1"]);
  yield* race(`chain ${HOPS} on two hosts`, [daliuge("chain", HOPS, 2), onCluster(crossing, 2)]);
}
