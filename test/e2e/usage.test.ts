import { expect, it } from "vitest";
import { freshet } from "../support/cli.ts";
import { runGraph } from "../support/run.ts";
import { app, bash, CLASSES } from "../support/specs.ts";

const MIB = 2 ** 20;

const PYTHON = `
def work():
    import time
    held, start = b"x" * (120 << 20), time.process_time()
    with open("/dev/zero", "rb", 0) as source, open("/dev/null", "wb", 0) as sink:
        sink.write(source.read(8 << 20)[: 4 << 20])
    while time.process_time() < start + 0.3:
        pass
`;

const JAVASCRIPT = `function work() {
  const fs = require("node:fs");
  globalThis.held = Buffer.alloc(120 << 20, 1);
  fs.readSync(fs.openSync("/dev/zero"), held, 0, 8 << 20);
  fs.writeFileSync("/dev/null", held.subarray(0, 4 << 20));
  const ticks = () => Number(fs.readFileSync("/proc/thread-self/stat", "latin1").split(") ")[1].split(" ")[11]);
  for (const start = ticks(); ticks() < start + 30; ) for (let i = 0; i < 1e6; i++) Math.sqrt(i);
}`;

it.runIf(process.platform === "linux")("reports what commands and functions use, and what they asked for", async () => {
  const graph = [
    bash("command", `python3 -c '${PYTHON}\nwork()'; true`, { memory_mb: 20 }),
    app("python", CLASSES.python, { func_name: "work", func_code: PYTHON, time_limit: 60 }),
    app("javascript", "freshet.apps.JsFuncApp", { func_name: "work", func_code: JAVASCRIPT }),
    bash("idle", "sleep 0.5", { memory_mb: 900 }),
    app("built-in", CLASSES.noOp),
  ];
  const { report, cwd } = await runGraph(graph);
  const used: Record<string, Record<string, unknown>> = Object.fromEntries(
    report.drops.map((drop) => [drop.oid, drop]),
  );
  const between = (low: number, high: number): unknown => expect.toSatisfy((value) => value >= low && value < high);
  for (const oid of ["command", "python", "javascript"]) {
    expect(used[oid]).toMatchObject({
      cpuSeconds: between(0.28, 3),
      peakMemory: between(120 * MIB, 180 * MIB),
      readBytes: between(8 * MIB, 12 * MIB),
      writtenBytes: between(4 * MIB, 5 * MIB),
    });
  }
  expect(used.idle).toMatchObject({ cpuSeconds: between(0, 0.2), peakMemory: between(1, 20 * MIB) });
  expect(used["built-in"]).not.toHaveProperty("cpuSeconds");

  const { stdout } = await freshet(["statistics"], { cwd });
  expect(stdout).toMatch(/^command +1 .* 1\d\d\.\d MiB \/ 20\.0 MiB /m);
  expect(stdout).toMatch(/"command" asks for 20\.0 MiB of memory, but its peak was 1\d\d\.\d MiB/);
  expect(stdout).toMatch(/"idle" asks for 900\.0 MiB of memory/);
  expect(stdout).not.toContain('"python" asks');
});
