import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { SessionState } from "@freshet/api/session";
import { app, bash, CLASSES, data, file } from "../support/specs.ts";
import { type Cluster, startCluster } from "../support/stack.ts";
import type { Figure } from "./figure.ts";

const SHARED = "dlg.data.drops.memory.SharedMemoryDROP";
const GRAPH = [
  { ...bash("make", "head -c 100000 /dev/zero > %o0", { outputs: ["file"] }), node: "agent-0" },
  file("file", { node: "agent-0" }),
  app("copy", CLASSES.copy, { inputs: ["file"], outputs: ["shared"], node: "agent-1" }),
  data("shared", SHARED, { node: "agent-1" }),
  app("back", CLASSES.copy, { inputs: ["shared"], outputs: ["memory"], node: "agent-0" }),
  data("memory", CLASSES.memory, { node: "agent-0" }),
];

async function holdings(cluster: Cluster): Promise<{ mebibytes: number; descriptors: number; segments: number }> {
  // Lets the last session be released, and the catalog's cache run down.
  await sleep(12_000);
  const pids = Object.values(cluster.notice().services);
  const sum = (measure: (pid: number) => number): number => pids.reduce((total, pid) => total + measure(pid), 0);
  return {
    mebibytes: sum((pid) => Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]) / 1024),
    descriptors: sum((pid) => readdirSync(`/proc/${pid}/fd`).length),
    segments: readdirSync("/dev/shm", { recursive: true }).filter((name) => name.includes("freshet")).length,
  };
}

/** What all services hold after 1,000 sessions in a row, beyond what they held after 300 to warm up. */
export default async function* (): AsyncGenerator<Figure> {
  const cluster = await startCluster({ agents: 2 });
  async function run(count: number): Promise<void> {
    for (let done = 0; done < count; done++) {
      const { state, error } = await cluster.client.wait(await cluster.submit(GRAPH));
      if (state !== SessionState.FINISHED) throw new Error(`a session did not finish: ${error}`);
    }
  }
  try {
    await run(300);
    const before = await holdings(cluster);
    await run(1_000);
    const after = await holdings(cluster);
    yield { name: "resident memory of six services, before", value: before.mebibytes, unit: "MiB" };
    yield {
      name: "growth of that",
      value: after.mebibytes - before.mebibytes,
      unit: "MiB",
      atMost: Math.round(before.mebibytes / 10),
    };
    yield { name: "growth in file descriptors", value: after.descriptors - before.descriptors, unit: "", atMost: 10 };
    yield { name: "growth in /dev/shm entries", value: after.segments - before.segments, unit: "", atMost: 0 };
  } finally {
    await cluster.stop();
  }
}
