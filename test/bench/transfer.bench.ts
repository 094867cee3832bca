import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { SessionState } from "@freshet/api/session";
import { isFinal } from "@freshet/graph/states";
import { appendChunks } from "@freshet/node-agent/data/bytes/disk";
import { attemptBy, DataRig, NEVER, PORTS } from "../support/data-rig.ts";
import { app, bash, CLASSES, data, file } from "../support/specs.ts";
import { type Cluster, startCluster } from "../support/stack.ts";
import { until } from "../support/until.ts";
import { type Figure, secondsOf } from "./figure.ts";

const MiB = 2 ** 20;
const FILE_MIB = Number(process.env.FRESHET_BENCH_MIB ?? 4_096);
const PIPE_MIB = 1_024;
const AGENTS = ["agent-0", "agent-1"];

const SENDER = `
const socket = require("node:net").connect(Number(process.argv[1]), "127.0.0.1");
const block = Buffer.alloc(${MiB}, 1);
let left = ${FILE_MIB};
function send() {
  while (left-- > 0) if (!socket.write(block)) return socket.once("drain", send);
  socket.end();
}
send();`;

/** From memory in one process to nowhere in another. */
async function tcpSeconds(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  spawn(process.execPath, ["-e", SENDER, String((server.address() as AddressInfo).port)], { stdio: "inherit" });
  const [socket] = await once(server, "connection");
  const seconds = await secondsOf(() => once(socket.resume(), "end"));
  server.close();
  if (socket.bytesRead !== FILE_MIB * MiB) throw new Error(`the TCP stream carried ${socket.bytesRead} bytes`);
  return seconds;
}

function writeBigFile(path: string): Promise<void> {
  return appendChunks(path, new Array<Buffer>(FILE_MIB).fill(randomBytes(MiB)));
}

/** Starts watching the agents' resident memory. The result gives the most that one has grown, in MiB. */
function watchGrowth(cluster: Cluster): () => number {
  const pids = AGENTS.map((name) => cluster.notice().services[name]);
  const mib = (pid: number, field: string): number =>
    Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]) / 1_024;
  // This resets the peak that the kernel has noted.
  for (const pid of pids) writeFileSync(`/proc/${pid}/clear_refs`, "5");
  const before = pids.map((pid) => mib(pid, "VmRSS"));
  return () => Math.max(...pids.map((pid, agent) => mib(pid, "VmHWM") - before[agent]));
}

async function expectCount(cluster: Cluster, id: string, bytes: number): Promise<void> {
  const { session, text } = await cluster.outcome(id);
  if (session.state !== SessionState.FINISHED) throw new Error(`the run failed: ${session.error}`);
  if (Number(await text("count")) !== bytes) throw new Error(`${await text("count")} bytes arrived`);
}

async function* fileFigures(cluster: Cluster, scratch: string): AsyncGenerator<Figure> {
  const probe = join(scratch, "probe");
  const growth = watchGrowth(cluster);
  const id = await cluster.submit(
    [
      bash("make", `yes 0123456789abcde | head -c ${FILE_MIB * MiB} > %o0; sync %o0`, {
        node: AGENTS[0],
        outputs: ["big"],
      }),
      file("big", { node: AGENTS[0] }),
      data("go", CLASSES.null, { node: AGENTS[1] }),
      bash("measure", "stat -c %s %i0 > %o0", { node: AGENTS[1], inputs: ["big", "go"], outputs: ["count"] }),
      file("count", { node: AGENTS[1] }),
    ],
    { held: ["go"] },
  );
  await until("the file is made", async () => isFinal((await cluster.client.drop(id, "big")).state), 600_000);
  const tcp = await tcpSeconds();
  const disk = await secondsOf(() => writeBigFile(probe));
  rmSync(probe);
  const seconds = await secondsOf(async () => {
    await cluster.client.trigger(id, ["go"]);
    await cluster.client.wait(id);
  });
  await expectCount(cluster, id, FILE_MIB * MiB);
  yield { name: "a plain TCP stream", value: FILE_MIB / tcp, unit: "MiB/s" };
  yield { name: "writing a local file", value: FILE_MIB / disk, unit: "MiB/s" };
  yield { name: `a file drop of ${FILE_MIB} MiB, fetched and verified`, value: FILE_MIB / seconds, unit: "MiB/s" };
  yield { name: "  as a share of the TCP stream's speed", value: tcp / seconds, unit: "", atLeast: 0.5 };
  yield { name: "  most growth of an agent", value: growth(), unit: "MiB", atMost: 200 };
  await cluster.client.destroy(id);
}

async function* streamFigures(cluster: Cluster): AsyncGenerator<Figure> {
  const streaming = "dlg.apps.bash_shell_app.Streaming";
  const growth = watchGrowth(cluster);
  const command = `head -c ${PIPE_MIB * MiB} /dev/zero`;
  const seconds = await secondsOf(async () => {
    const id = await cluster.submit([
      app("source", `${streaming}OutputBashApp`, { node: AGENTS[0], command, outputs: ["pipe"] }),
      data("pipe", CLASSES.memory, { node: AGENTS[0] }),
      app("sink", `${streaming}InputBashApp`, {
        node: AGENTS[1],
        command: "wc -c > %o0",
        streamingInputs: ["pipe"],
        outputs: ["count"],
      }),
      file("count", { node: AGENTS[1] }),
    ]);
    await expectCount(cluster, id, PIPE_MIB * MiB);
  });
  yield {
    name: `a stream of ${PIPE_MIB} MiB between commands on two agents`,
    value: PIPE_MIB / seconds,
    unit: "MiB/s",
  };
  yield { name: "  most growth of an agent", value: growth(), unit: "MiB", atMost: 200 };
}

/** The data plane alone, with both ends in this process. */
async function* smallFigures(scratch: string): AsyncGenerator<Figure> {
  const home = await new DataRig(join(scratch, "home")).serve();
  const away = new DataRig(join(scratch, "away"));
  try {
    const fetches = 5_000;
    for (let made = 0; made < fetches; made++) await home.fill(await home.add("InMemoryDROP"), "small");
    const fetching = await secondsOf(async () => {
      for (const { drop, content } of home.held.values()) {
        if (content) await away.data.fetch(home.seenFromAfar(drop), content, NEVER);
      }
    });
    if (away.plane.usedMemoryBytes !== home.plane.usedMemoryBytes) throw new Error("not every drop was fetched");
    yield { name: "fetching a small remote drop", value: (fetching / fetches) * 1e3, unit: "ms", atMost: 1 };

    const template = await home.add("InMemoryDROP");
    const [empties, producer] = [1_000_000, attemptBy()];
    const passing = await secondsOf(async () => {
      for (let index = template.index; index < template.index + empties; index++) {
        const drop = { ...template, index };
        await home.data.output(drop, PORTS, producer, false).commit();
        home.data.input(drop, await home.data.seal(drop), PORTS, producer).release();
        home.data.usedUp(index);
      }
    });
    yield { name: "the life of an empty memory drop", value: (passing / empties) * 1e6, unit: "µs", atMost: 2 };
  } finally {
    await away.close();
    await home.close();
  }
}

export default async function* transfer(scratch: string): AsyncGenerator<Figure> {
  yield* smallFigures(scratch);
  const cluster = await startCluster({ agents: AGENTS.length });
  try {
    yield* fileFigures(cluster, scratch);
    yield* streamFigures(cluster);
  } finally {
    await cluster.stop();
  }
}
