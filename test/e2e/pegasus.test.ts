// biome-ignore-all lint/suspicious/noTemplateCurlyInString: Pegasus's variables are written so
import { createHash } from "node:crypto";
import { cpSync, existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { installedPath } from "@freshet/installation/paths";
import { Adag, type JobSpec } from "@freshet/pegasus/adag";
import { expect, it } from "vitest";
import { freshet } from "../support/cli.ts";
import { serveHttp } from "../support/http-server.ts";
import { COUNTS, filesIn, folderWith, PAGE } from "../support/pegasus-folder.ts";
import { type RunReport, runGraph } from "../support/run.ts";
import { scratchDir } from "../support/scratch.ts";

const PARTS = [..."abcd"];
const SPLIT = {
  "split.dax": `<adag xmlns="http://pegasus.isi.edu/schema/DAX" version="3.6" name="split">
    <job id="split" name="split">
      <argument>-l 100 -a 1 <file name="page.html"/> part.</argument>
      <uses name="page.html" link="input"/>
      ${PARTS.map((part) => `<uses name="part.${part}" link="output" transfer="false" register="false"/>`).join("")}
    </job>
    ${PARTS.map(
      (part) => `<job id="wc-${part}" name="wc">
        <argument>-l <file name="part.${part}"/></argument>
        <stdout name="count.txt.${part}" link="output"/>
        <uses name="part.${part}" link="input"/>
        <uses name="count.txt.${part}" link="output" transfer="true" register="true"/>
      </job>`,
    ).join("")}
    ${PARTS.map((part) => `<child ref="wc-${part}"><parent ref="split"/></child>`).join("")}
  </adag>`,
  "sites.xml": `<sitecatalog version="4.1">
    <site handle="local" arch="x86_64" os="LINUX">
      <directory type="local-storage" path="\${PWD}/output"><file-server url="file://\${PWD}/output"/></directory>
    </site>
    <site handle="condorpool" arch="x86_64" os="LINUX"><profile namespace="condor" key="universe">vanilla</profile></site>
  </sitecatalog>`,
  "tc.txt": ["split", "wc"].map((name) => `tr ${name} { site condorpool { pfn "/usr/bin/${name}" } }\n`).join(""),
  "rc.txt": 'page.html file://${PWD}/data/page.html site="local"\n',
  "data/page.html": PAGE,
};

const jobsRun = ({ drops }: RunReport): string[] =>
  drops.map(({ oid }) => oid).filter((oid) => /^(split|wc-.)$/.test(oid));

/** A workflow whose jobs are shell scripts. */
function scripts(jobs: Record<string, Partial<JobSpec> & { script?: string }>, adag = new Adag("scripts")): Adag {
  adag.addExecutable("sh", "/bin/sh");
  for (const [id, { script, ...spec }] of Object.entries(jobs)) {
    adag.addJob({ id, transformation: "sh", arguments: script ? ["-c", script] : [], ...spec });
  }
  return adag;
}

it("counts the parts of a page, reuses the counts, and remakes one that is lost", async () => {
  const cwd = folderWith(SPLIT);
  const first = await freshet(["run", "split.dax", "--sites", "condorpool", "--output-sites", "local"], { cwd });
  expect([first.code, filesIn(join(cwd, "output"))]).toEqual([0, COUNTS]);
  expect(first.stdout + first.stderr).toContain("output/count.txt.a");
  expect(Object.keys(filesIn(join(cwd, ".freshet/work"))).filter((name) => /part|page/.test(name))).toEqual([]);

  const second = await runGraph("split.dax", { cwd, args: ["--reuse"] });
  expect([second.report, jobsRun(second.report)]).toMatchObject([{ status: "FINISHED", reused: 5 }, []]);

  rmSync(join(cwd, "output/count.txt.d"));
  const third = await runGraph("split.dax", { cwd, args: ["--agents", "2"] });
  expect([jobsRun(third.report), filesIn(join(cwd, "output"))]).toEqual([["split", "wc-d"], COUNTS]);
});

it("runs the example", async () => {
  const cwd = scratchDir();
  cpSync(installedPath("examples/word-count"), cwd, {
    recursive: true,
    filter: (path) => !/\/(\.freshet|wf-output)$/.test(path),
  });
  await runGraph("workflow.yml", { cwd, args: ["--agents", "2"] });
  expect(readFileSync(join(cwd, "wf-output/words.txt"), "utf8")).toMatch(/^20 the\n5 and\n3 river\n3 snow\n/);
});

it("keeps to the rules for a job's files", async () => {
  const { url } = await serveHttp((request, response) => {
    response.statusCode = request.url === "/gone" ? 404 : 200;
    response.end(request.url === "/good" ? "fetched" : "spoilt");
  });
  const hooks = [{ on: "all", command: 'echo "$PEGASUS_EVENT $PEGASUS_STATUS" >> "${PWD}/events"' }] as const;
  const odd = "my dir/-it's $(odd).txt";
  const adag = scripts(
    {
      vandal: { script: "echo spoilt > raw; rm raw", inputs: ["raw"] },
      append: { script: "echo more >> raw", inputs: ["raw"], outputs: ["raw"] },
      odd: { arguments: ["-c", 'cat > "$0"', odd], stdin: "remote", outputs: [odd] },
      maybe: {
        script: "true",
        inputs: [{ lfn: "absent", optional: true }],
        outputs: [{ lfn: "unmade", optional: true }],
      },
      after: {
        script: 'ls; echo "$A" >&2',
        inputs: [{ lfn: "unmade", optional: true }],
        stdout: "both",
        stderr: "both",
        profiles: { env: { A: "a b" } },
      },
      linked: { script: "ln -s remote link", inputs: ["remote"], outputs: ["link"] },
      retried: {
        script: "echo $FRESHET_ATTEMPT; [ $FRESHET_ATTEMPT = 2 ]",
        stdout: "tries",
        profiles: { dagman: { retry: "1" } },
      },
    },
    new Adag("rules", { hooks }),
  );
  adag.addChild("append", "vandal");
  const sha256 = createHash("sha256").update("fetched").digest("hex");
  for (const path of ["gone", "spoilt", "good"]) adag.addReplica("remote", `${url}/${path}`, { sha256 });
  const cwd = folderWith({ "wf.yml": adag.toYaml(), "in/raw": "original\n" });
  const run = await runGraph("wf.yml", { cwd, args: ["--input-dir", "in", "--output-dir", "out", "--agents", "2"] });
  expect([run.code, filesIn(join(cwd, "in"))]).toEqual([0, { raw: "original\n" }]);
  expect(filesIn(join(cwd, "out"))).toEqual({
    raw: "original\nmore\n",
    [odd]: "fetched",
    both: "both\na b\n",
    link: "fetched",
    tries: "2\n",
  });
  expect(readFileSync(join(cwd, "events"), "utf8")).toBe("start \nat_end 0\n");
});

it("fails a job that does not keep its word, and delivers what the others made", async () => {
  const onError = (name: string) => [{ on: "error", command: `echo $PEGASUS_STATUS > "\${PWD}/${name}"` }] as const;
  const adag = scripts(
    {
      forgetful: { script: "touch other", outputs: ["promised"] },
      loud: { script: "echo no disk >&2; exit 3", stderr: "log", hooks: onError("job-hook") },
      quiet: { script: "echo ERROR", profiles: { pegasus: { "exitcode.failuremsg": "FATAL+ERROR" } } },
      good: { script: "echo fine", stdout: "fine" },
    },
    new Adag("failures", { hooks: onError("workflow-hook") }),
  );
  const { code, report, cwd } = await runGraph("wf.dax", { cwd: folderWith({ "wf.dax": adag.toDax() }) });
  const errors = Object.fromEntries(report.drops.map(({ oid, error }) => [oid, error]));
  expect([code, filesIn(join(cwd, "wf-output"))]).toEqual([1, { fine: "fine\n" }]);
  expect(errors).toMatchObject({
    forgetful: expect.stringContaining('exited with 0 but did not make "promised"; its folder holds other'),
    loud: expect.stringContaining("no disk"),
    quiet: expect.stringContaining('it printed "ERROR"'),
  });
  expect(["job-hook", "workflow-hook"].map((name) => readFileSync(join(cwd, name), "utf8"))).toEqual(["3\n", "1\n"]);
});

it("starts nothing while an input or a program is missing", async () => {
  const { "data/page.html": _, ...files } = SPLIT;
  const cwd = folderWith({ ...files, "tc.txt": SPLIT["tc.txt"].replace("/usr/bin/wc", "/no/wc") });
  const { code, stderr } = await freshet(["run", "split.dax"], { cwd });
  expect([code, existsSync(join(cwd, "output"))]).toEqual([2, false]);
  expect(stderr).toMatch(
    /split.dax: job "wc-a": wc cannot run: there is no file \/no\/wc.*"page.html" has no usable replica/s,
  );
});

it("runs a sub-workflow that is at hand, and one that a job writes", async () => {
  const inner = (input: string, output: string): string =>
    scripts({ inner: { script: `cat ${input} ${input}`, inputs: [input], stdout: output } }).toYaml();
  const adag = scripts({
    write: { script: "cp template made.yml", inputs: ["template"], outputs: [{ lfn: "made.yml", transfer: false }] },
    given: { transformation: "given.yml", subWorkflow: true, inputs: ["one"], outputs: ["two"] },
    made: { transformation: "made.yml", subWorkflow: true, inputs: ["two"], outputs: ["four"] },
    last: { script: "wc -c < four", inputs: ["four"], stdout: "size" },
  });
  const files = { "given.yml": inner("one", "two"), "input/template": inner("two", "four"), "input/one": "x" };
  const { code, stderr, cwd, states } = await runGraph("wf.yml", {
    cwd: folderWith({ "wf.yml": adag.toYaml(), ...files }),
  });
  expect([code, states["given/inner"]], stderr).toEqual([0, "COMPLETED"]);
  expect(filesIn(join(cwd, "wf-output"))).toEqual({ two: "xx", four: "xxxx", size: "4\n" });
});

it("converts a workflow, but not onto itself", async () => {
  const cwd = folderWith(SPLIT);
  await freshet(["convert", "split.dax", "-o", "split.yml"], { cwd });
  const [back, onto] = await Promise.all([
    freshet(["convert", "split.yml"], { cwd }),
    freshet(["convert", "split.dax", "-o", "./split.dax"], { cwd }),
  ]);
  expect(back.stdout).toContain('<argument>-l 100 -a 1 <file name="page.html"/> part.</argument>');
  expect([onto.code, readFileSync(join(cwd, "split.dax"), "utf8")]).toEqual([2, SPLIT["split.dax"]]);
});
