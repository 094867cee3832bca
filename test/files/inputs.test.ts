import { mkdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { freshet, startFreshet } from "../support/cli.ts";
import { scratchDir } from "../support/scratch.ts";
import { bash, file, type Spec } from "../support/specs.ts";
import { startStack } from "../support/stack.ts";
import { until } from "../support/until.ts";

function save(cwd: string, graph: Spec[]): string {
  writeFileSync(join(cwd, "graph.json"), JSON.stringify(graph));
  return "graph.json";
}

function sparse(path: string, size: number): string {
  writeFileSync(path, "");
  truncateSync(path, size);
  return path;
}

it("says that a huge input is being summed, and stops when it is cancelled", async () => {
  const cwd = scratchDir();
  const graph = save(cwd, [
    file("in", { filepath: sparse(join(cwd, "huge"), 2 ** 42) }),
    bash("use", "true", { inputs: ["in"] }),
  ]);
  const run = startFreshet(["run", graph], { cwd });
  onTestFinished(() => void run.child.kill("SIGKILL"));
  await until("it says so", () => /summing files: .* of 4(\.0)? TiB/.test(run.output.stderr));
  run.child.kill("SIGTERM");
  expect(await run.ended).toMatchObject({ code: 1, stdout: expect.stringContaining("CANCELLED") });
});

it("sums more inputs than may be open at once", async () => {
  const cwd = scratchDir();
  mkdirSync(join(cwd, "in"));
  const names = Array.from({ length: 900 }, (_, number) => `f${number}`);
  for (const name of names) writeFileSync(join(cwd, "in", name), name);
  const graph = save(cwd, [
    ...names.map((name) => file(name, { filepath: join(cwd, "in", name) })),
    bash("use", "true", { inputs: names }),
  ]);
  const through = ["sh", "-c", 'ulimit -n 600 && exec "$@"', "sh"];
  expect(await freshet(["run", graph], { cwd, through })).toMatchObject({ code: 0 });
});

it("does not read an unchanged input again, and warns of a missing one under a stack", async () => {
  const stack = await startStack();
  onTestFinished(() => stack.stop());
  const size = 2 ** 28;
  const filepath = sparse(join(scratchDir(), "large"), size);
  const bytesRead = (): number =>
    Number(/rchar: (\d+)/.exec(readFileSync(`/proc/${stack.cli.child.pid}/io`, "utf8"))?.[1]);
  async function run(): Promise<{ wasRead: boolean; checksum?: number }> {
    const before = bytesRead();
    const { session } = await stack.run([file("in", { filepath })]);
    return {
      wasRead: bytesRead() - before >= size,
      checksum: (await stack.client.drop(session.id, "in")).content?.checksum,
    };
  }
  const first = await run();
  expect([first.wasRead, await run()]).toEqual([true, { wasRead: false, checksum: first.checksum }]);
  writeFileSync(filepath, "x", { flag: "r+" });
  expect((await run()).checksum).not.toBe(first.checksum);

  const graph = save(stack.cwd, [file("in", { filepath: "lines.txt" }), bash("use", "true", { inputs: ["in"] })]);
  expect((await freshet(["run", graph], { cwd: stack.cwd })).stderr).toContain(
    "lines.txt is looked for in the session's own folder",
  );
});
