import { chmodSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { freshet } from "../support/cli.ts";
import { filesIn, folderWith } from "../support/pegasus-folder.ts";
import { runGraph } from "../support/run.ts";

const input = (lfn: string) => ({ lfn, type: "input" });
const output = (lfn: string, stageOut = true) => ({ lfn, type: "output", stageOut, registerReplica: true });

/** A job that runs a script, whose output is registered under the job's id. */
function script(id: string, text: string, uses: object[] = [], rest: object = {}): object {
  const declared = [...uses, output(id)];
  return { type: "job", id, name: "sh", arguments: ["-c", `'${text}'`], stdout: id, uses: declared, ...rest };
}

/** A user's folder, in which a workflow is written and run again and again. */
function project(files: Record<string, string>, containers: object[] = []) {
  const cwd = folderWith(files);
  for (const name of Object.keys(files)) if (name.startsWith("bin/")) chmodSync(join(cwd, name), 0o755);
  const program = (name: string, pfn: string, rest: object = {}) => ({
    name,
    sites: [{ name: "local", pfn, ...rest }],
  });
  const transformations = [
    program("sh", "/bin/sh"),
    program("installed", "bin/installed"),
    program("tool", "bin/staged", { type: "stageable" }),
    ...["file", "tag"].map((container) => program(container, "/bin/sh", { container })),
  ];
  const env = { PATH: `${cwd}/bin:${process.env.PATH}` };
  const write = (name: string, text: string): void => writeFileSync(join(cwd, name), text);
  return {
    cwd,
    write,
    define(jobs: object[]): void {
      const transformationCatalog = { transformations, containers };
      write("wf.yml", JSON.stringify({ pegasus: "5.0", name: "again", jobs, transformationCatalog }));
    },
    /** Gives the jobs that ran. */
    async run(...args: string[]): Promise<string[]> {
      const { code, stderr, report } = await runGraph("wf.yml", { cwd, env, args });
      expect(code, stderr).toBe(0);
      return report.drops.flatMap(({ kind, oid }) => (kind === "app" && !oid.includes(":") ? oid : [])).sort();
    },
    /** Gives the jobs that would run, each with the reason. */
    async plan(): Promise<Record<string, string | undefined>> {
      const { stdout } = await freshet(["plan", "wf.yml", "--json"], { cwd, env });
      const jobs: { id: string; action: string; why?: string }[] = JSON.parse(stdout).jobs;
      return Object.fromEntries(jobs.filter(({ action }) => action === "run").map(({ id, why }) => [id, why]));
    },
    outputs: (folder = "wf-output") => filesIn(join(cwd, folder)),
  };
}

const APPTAINER =
  '#!/bin/bash\n[ "$1" = pull ] && exec touch "$2"\nuntil [[ $1 == *.sif ]]; do shift; done\nshift\nexec "$@"\n';

it("runs again exactly the jobs whose work or output has changed, and says why", async () => {
  const says = (text: string): string => `#!/bin/sh\necho ${text}\n`;
  const { cwd, write, define, run, plan, outputs } = project(
    {
      ...{ "input/raw": "old\n", "input/touched": "same\n", "input/moved": "same\n", "elsewhere/other": "" },
      ...{ "bin/installed": says("old"), "bin/staged": says("old"), "bin/called": says("old") },
      ...{ "bin/apptainer": APPTAINER, "box.sif": "old", "mine.txt": "mine\n" },
      "rc.txt": "listed mine.txt site=local\n",
    },
    [
      { name: "file", type: "singularity", image: "box.sif" },
      { name: "tag", type: "singularity", image: "docker:///tools:latest" },
    ],
  );
  const label = { profiles: { pegasus: { label: "pair" } } };
  const jobs = (word: string, cores: number): object[] => [
    script("scratch", "cat raw", [], { uses: [input("raw"), output("scratch", false)] }),
    script("below", "cat scratch", [input("scratch")]),
    script("same", "cat touched moved", [input("touched"), input("moved")], { profiles: { pegasus: { cores } } }),
    script("worded", `echo ${word}`),
    script("variable", "printenv WORD", [], { profiles: { env: { WORD: word } } }),
    script("installed", "", [], { name: "installed" }),
    script("staged", "", [], { name: "tool" }),
    script("calls", "called"),
    script("spoilt", "echo whole"),
    script("lost", "echo found"),
    script("listed", "cat raw", [input("raw")]),
    script("after-listed", "cat listed", [input("listed")]),
    script("imaged", "true", [], { name: "file" }),
    script("tagged", "true", [], { name: "tag" }),
    script("leaves", "echo left > undeclared", [], label),
    script("finds", `cat undeclared; echo ${word}`, [], label),
  ];
  define(jobs("old", 1));
  await run();
  expect(await plan()).toEqual({ tagged: "its container image cannot be checked from here" });

  const raw = join(cwd, "input/raw");
  const { atime, mtime } = statSync(raw);
  write("input/raw", "new\n");
  utimesSync(raw, atime, mtime);
  write("input/touched", "same\n");
  renameSync(join(cwd, "input/moved"), join(cwd, "elsewhere/moved"));
  write("rc.txt", "listed mine.txt site=local\nmoved elsewhere/moved site=local\n");
  for (const name of ["installed", "staged", "called"]) write(`bin/${name}`, says("new"));
  write("box.sif", "new");
  write("wf-output/spoilt", "holes\n");
  rmSync(join(cwd, "wf-output/lost"));
  define(jobs("new", 0));
  const reasons = {
    scratch: 'job "below" needs its output "scratch", which is not registered',
    below: 'it depends on job "scratch", whose input "raw" changed',
    worded: "its command changed",
    variable: "its profiles changed",
    installed: `its script ${cwd}/bin/installed changed`,
    staged: "its program tool changed",
    calls: "its program called changed",
    spoilt: 'its output "spoilt" has been changed',
    lost: 'its output "lost" is gone',
    imaged: "its container image changed",
    tagged: "its container image cannot be checked from here",
    leaves: "another job of its cluster runs",
    finds: "its command changed",
  };
  expect(await plan()).toEqual(reasons);
  expect(await run("--agents", "2")).toEqual(Object.keys(reasons).sort());
  const renewed = ["below", "worded", "variable", "installed", "staged", "calls"].map((id) => [id, "new\n"]);
  expect(outputs()).toEqual({
    ...Object.fromEntries(renewed),
    ...{ same: "same\nsame\n", spoilt: "whole\n", lost: "found\n", listed: "mine\n", "after-listed": "mine\n" },
    ...{ imaged: "", tagged: "", leaves: "", finds: "left\nnew\n" },
  });

  write("mine.txt", "edited\n");
  const { stdout } = await freshet(["plan", "wf.yml"], { cwd });
  expect(stdout).toMatch(/RUNS AGAIN +BECAUSE\n.*after-listed +its input "listed" changed/s);
});

it("takes, of several registered copies, the one that was made from the same input", async () => {
  const { write, define, run, outputs } = project({ "input/raw": "first\n" });
  define([script("copy", "cat raw", [input("raw")])]);
  await run("--output-dir", "a");
  write("input/raw", "second\n");
  expect([await run("--output-dir", "b", "--reuse"), outputs("b")]).toEqual([["copy"], { copy: "second\n" }]);
  write("input/raw", "first\n");
  expect([await run("--output-dir", "c"), outputs("c")]).toEqual([[], { copy: "first\n" }]);

  // Another workflow reads what was registered last, also where that replaced an older entry.
  write("input/raw", "third\n");
  await run("--output-dir", "a");
  define([script("reader", "cat copy", [input("copy")])]);
  await run();
  expect(outputs()).toEqual({ reader: "third\n" });
});

it("does not trust what was made from a program that was mended before a resume", async () => {
  const original = '#!/bin/sh\necho original\n[ "$PEGASUS_WF_UUID" != broken ]\n';
  const { cwd, write, define, run, plan } = project({ "bin/installed": original });
  define([script("made", "", [], { name: "installed" })]);
  expect((await runGraph("wf.yml", { cwd, args: ["--session", "broken"] })).code).toBe(1);
  write("bin/installed", "#!/bin/sh\necho mended\n");
  expect((await freshet(["resume", "broken"], { cwd })).code).toBe(0);
  write("bin/installed", original);
  expect(await plan()).toEqual({ made: expect.stringContaining("its files changed during an earlier run") });
  expect([await run(), readFileSync(join(cwd, "wf-output/made"), "utf8")]).toEqual([["made"], "original\n"]);
  expect([await plan(), await run("--rerun", "made")]).toEqual([{}, ["made"]]);
});

it("reads what release 0.1.0 registered, but leaves a job out only for what a user inserted", async () => {
  const { cwd, define, plan } = project({ kept: "" });
  const empty = "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855";
  const old = `site=local checksum.type=sha256 checksum.value=${empty} size=0`;
  const entries = [`old ${cwd}/kept ${old}`, `read ${cwd}/kept ${old}`, `inserted ${cwd}/kept site=local`];
  writeFileSync(join(cwd, "entries.txt"), entries.join("\n"));
  await freshet(["replica", "import", "entries.txt"], { cwd });
  define([script("old", "true", [input("read")]), script("inserted", "true")]);
  expect(await plan()).toEqual({ old: 'its output "old" was registered without a note of how it was made' });
});
