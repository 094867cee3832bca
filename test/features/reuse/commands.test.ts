import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { freshet } from "../../support/cli.ts";
import { scratchDir } from "../../support/scratch.ts";
import { bash, data, file } from "../../support/specs.ts";

it("says how to go on after an edit, what will run, what ran and why, and survives gc", async () => {
  const cwd = scratchDir();
  const write = (sort: string): void =>
    writeFileSync(
      join(cwd, "words.json"),
      JSON.stringify([
        bash("list", "printf 'oak\\nash\\n' > %o0", { outputs: ["words"] }),
        bash("order", `${sort} %i0 > %o0`, { inputs: ["words"], outputs: ["sorted"] }),
        bash("first", "head -1 %i0 > %o0", { inputs: ["sorted"], outputs: ["out"] }),
        ...[data("words"), file("sorted"), file("out", { filepath: join(cwd, "first.txt") })],
      ]),
    );
  const cli = async (...args: string[]): Promise<string> => {
    const { code, stdout, stderr } = await freshet(args, { cwd });
    expect(code, stderr).toBe(0);
    return stdout;
  };

  write("srot");
  const failed = await freshet(["run", "words.json", "--session", "typo", "--agents", "2"], { cwd });
  expect(failed.stderr).toContain("only what has changed: freshet run words.json --agents 2 --reuse\n");
  write("sort");
  expect(await cli("run", "words.json", "--reuse", "--session", "mended")).toMatch(
    /Reused the results of 1 app, which saved/,
  );
  expect(await cli("explain")).toContain(
    '"order" ran because its command changed\n    - srot %i0 > %o0\n    + sort %i0 > %o0',
  );
  expect(await cli("provenance", "mended", "list")).toContain("made by attempt 1 of list in session typo");
  expect((await freshet(["logs", "mended", "list"], { cwd })).stderr).toContain("freshet logs typo list\n");

  write("sort -r");
  const { jobs } = JSON.parse(await cli("plan", "words.json", "--reuse", "--json"));
  expect(jobs).toMatchObject([
    { id: "list", action: "reuse" },
    { id: "order", action: "run", certain: true, why: expect.stringContaining("its command changed") },
    { id: "first", action: "run", certain: false, why: "if its input sorted turns out to have changed" },
  ]);
  await cli("gc", "typo");
  const report = JSON.parse(await cli("run", "words.json", "--reuse", "--json"));
  expect([report.reused, readFileSync(join(cwd, "first.txt"), "utf8")]).toEqual([1, "oak\n"]);
});
