import { execFile } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { SessionState } from "@freshet/api/session";
import { afterAll, beforeAll, expect, it } from "vitest";
import { peerProgram } from "../support/peers.ts";
import { scratchDir } from "../support/scratch.ts";
import { app, bash, CLASSES, data, file, type Spec } from "../support/specs.ts";
import { type Cluster, startCluster } from "../support/stack.ts";
import { until } from "../support/until.ts";

const STREAMING = "dlg.apps.bash_shell_app.Streaming";
const python = peerProgram("python");
const on = (agent: number, keys: Spec = {}): Spec => ({ node: `agent-${agent}`, ...keys });

let cluster: Cluster;
beforeAll(async () => {
  cluster = await startCluster({ agents: 3 });
});
afterAll(() => cluster?.stop());

it("files, folders, memory and streams cross between agent processes", async () => {
  const absolute = join(scratchDir(), "joined.txt");
  const { session, text } = await cluster.run([
    bash("make tool", "echo 'echo ran' > tool.sh; chmod +x tool.sh", on(0, { outputs: ["tool"] })),
    file("tool", on(1, { filepath: "tool.sh" })),
    bash("make folder", "mkdir %o0/sub; seq 500000 > %o0/sub/numbers", on(0, { outputs: ["folder"] })),
    data("folder", "dlg.data.drops.directory.DirectoryDROP", on(1)),
    bash(
      "use",
      "./tool.sh > %o0; wc -l < %i1/sub/numbers >> %o0",
      on(2, { inputs: ["tool", "folder"], outputs: ["used"] }),
    ),
    data("used", "dlg.data.drops.memory.SharedMemoryDROP", on(0)),
    app("copy", CLASSES.copy, on(1, { inputs: ["used"], outputs: ["joined"] })),
    bash("sign", "echo signed > %o0", on(0, { outputs: ["joined"] })),
    file("joined", on(2, { filepath: absolute })),

    app("source", `${STREAMING}OutputBashApp`, on(0, { command: "head -c 50000000 /dev/zero", outputs: ["pipe"] })),
    data("pipe", CLASSES.memory, on(1)),
    app(
      "sink",
      `${STREAMING}InputBashApp`,
      on(2, { command: "wc -c > %o0", streamingInputs: ["pipe"], outputs: ["count"] }),
    ),
    file("count", on(2)),
  ]);
  expect(session).toMatchObject({ state: SessionState.FINISHED, error: "" });
  expect(readFileSync(absolute, "utf8")).toBe("ran\n500000\nsigned\n");
  expect(await text("count")).toBe("50000000\n");
  expect(await text("used")).toBe("ran\n500000\n");
});

it("no segment of shared memory outlives its session", async () => {
  const { text } = await cluster.run([
    data("given", "dlg.data.drops.plasma.PlasmaDROP", on(0, { pydata: "text" })),
    bash("look", "printf %s %i0 > %o0", on(1, { inputs: ["given"], outputs: ["path"] })),
    file("path", on(1)),
  ]);
  const path = await text("path");
  expect(path).toMatch(/\/freshet-\d+-\w+\//);
  await until("the segment has gone", () => !existsSync(path));
});

const FILL_AND_READ = `
import sys, time
import pyarrow as pa, pyarrow.flight as flight
address, token, session = sys.argv[1:]
client = flight.connect("grpc://" + address)
options = flight.FlightCallOptions(headers=[(b"authorization", b"Bearer " + token.encode())])
table = pa.table({"data": [b"from ", b"pyarrow"]})
marked = flight.FlightDescriptor.for_path(session, "in", "until-end")
try:
    with client.do_put(marked, table.schema, options)[0] as writer:
        writer.write_table(table.slice(0, 1))
except pa.ArrowInvalid as refusal:
    print("does not count" in str(refusal), file=sys.stderr)
writer, _ = client.do_put(marked, table.schema, options)
writer.write_table(table)
writer.write_metadata(b"end")
writer.close()
while (info := client.get_flight_info(flight.FlightDescriptor.for_path(session, "out"), options)).total_bytes < 0:
    time.sleep(0.02)
print(b"".join(client.do_get(info.endpoints[0].ticket, options).read_all()["data"].to_pylist()).decode())
`;

it.skipIf(!python)("pyarrow feeds a running session and reads its result", async () => {
  const graph = [
    data("in", CLASSES.memory, on(0)),
    bash("shout", "tr a-z A-Z < %i0 > %o0", on(1, { inputs: ["in"], outputs: ["out"] })),
    file("out", on(0)),
  ];
  const session = await cluster.submit(graph, { held: ["in"] });
  await until("it runs", async () => (await cluster.client.session(session)).state === SessionState.RUNNING);
  const { address } = (await cluster.client.agents()).find(({ name }) => name === "agent-0") ?? { address: "" };
  const { stdout, stderr } = await promisify(execFile)(python as string, [
    "-c",
    FILL_AND_READ,
    address,
    cluster.token,
    session,
  ]);
  expect(stdout).toBe("FROM PYARROW\n");
  expect(stderr).toContain("True");
});

it("UrlRetrieveApp reads data URLs, and one that arrives as data only within its session", async () => {
  const outside = join(scratchDir(), "outside.txt");
  writeFileSync(outside, "outside");
  const retrieve = (oid: string, agent: number, keys: Spec): Spec[] => [
    app(`get ${oid}`, "dlg.apps.simple.UrlRetrieveApp", on(agent, { outputs: [oid], ...keys })),
    data(oid, CLASSES.memory, on(agent)),
  ];
  const tell = (oid: string, url: string, inputs: string[] = []): Spec[] => [
    bash(`tell ${oid}`, `printf %s ${url} > %o0`, on(0, { inputs, outputs: [oid] })),
    data(oid, CLASSES.memory, on(0)),
  ];
  const { text, states } = await cluster.run([
    data("held", CLASSES.memory, on(0, { pydata: "in memory" })),
    file("kept", on(0, { pydata: "on disk" })),
    ...tell("memory url", "%iDataURL0", ["held"]),
    ...tell("file url", "%iDataURL0", ["kept"]),
    ...tell("outside url", `file://${outside}`),
    ...retrieve("near", 0, { inputs: [{ "memory url": "url" }] }),
    ...retrieve("far", 1, { inputs: [{ "memory url": "url" }] }),
    ...retrieve("file", 0, { inputs: [{ "file url": "url" }] }),
    ...retrieve("named", 0, { url: `file://${outside}` }),
    ...retrieve("refused", 0, { inputs: [{ "outside url": "url" }] }),
  ]);
  expect(await Promise.all(["near", "far", "file", "named"].map(text))).toEqual([
    "in memory",
    "in memory",
    "on disk",
    "outside",
  ]);
  expect(states["get refused"]).toBe("ERROR");
});
