// biome-ignore-all lint/suspicious/noTemplateCurlyInString: Pegasus's variables are written so
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Reading } from "../syntax/reading.ts";
import { splitWords } from "../syntax/words.ts";
import type { Workflow } from "../workflow.ts";
import { readWorkflow } from "./read.ts";
import { writeDax } from "./write-dax.ts";
import { writeYaml } from "./write-yaml.ts";

const SURVEY = readFileSync(new URL("../fixtures/survey.dax", import.meta.url), "utf8");
const read = (text: string, environment?: Record<string, string>) => readWorkflow(text, new Reading("wf", environment));
const withWords = ({ jobs }: Workflow) => jobs.map((job) => ({ ...job, arguments: splitWords(job.arguments) }));

describe("DAX", () => {
  it("reads version 3", () => {
    const workflow = read(SURVEY, { DATA: "/data" });
    expect(workflow).toMatchObject({
      name: "survey",
      index: 1,
      metadata: { owner: "R & D" },
      hooks: [{ on: "end", command: "echo done" }],
      replicas: [{ lfn: "sky map.fits", pfn: "file:///data/sky map.fits", site: "local" }],
      transformations: [{ executables: [{ installed: false, os: "linux" }] }, { requires: ["helper"] }],
      dependencies: [{ parent: "a", child: "b" }],
    });
    expect(withWords(workflow)).toMatchObject([
      {
        arguments: ["-isky map.fits", "-t", "a < b", "-o", "tile"],
        stderr: "log",
        profiles: { pegasus: { cores: "2" } },
        uses: [
          { size: 2000 },
          { transfer: false, register: false },
          { optional: true, transfer: true, register: true },
        ],
      },
      { kind: "workflow", name: "inner.dax", uses: [{ link: "inout" }] },
    ]);
  });

  it("reads version 2, with a prefix and the generator's negative amounts", () => {
    const workflow = read(`<d:adag xmlns:d="x" version="2.1"><d:filename file="f" link="input"/>
      <d:job id="a" name="t" runtime="-0.3"><d:argument>-i <d:filename file="f"/></d:argument><d:stdin file="f"/>
        <d:uses file="f" link="input" size="-8"/><d:uses file="g" link="output" dontTransfer="true" dontRegister="true"/>
        <d:uses file="tool" link="input" type="executable"/></d:job></d:adag>`);
    expect(withWords(workflow)).toMatchObject([
      {
        arguments: ["-i", "f"],
        stdin: "f",
        profiles: { pegasus: { runtime: "0" } },
        uses: [{ size: 0 }, { transfer: false, register: false }, { executable: true }],
      },
    ]);
  });

  it("lists every problem", () => {
    const text = SURVEY.replace('link="inout"', 'link="both"')
      .replace("<stderr", "<stder")
      .replace('ref="a"', 'ref="z"');
    expect(() => read(text)).toThrow(/line 17: <stder> does not belong.*line 24: link of <uses>.*there is no job "z"/s);
    expect(() => read(SURVEY.replace('id="b"', 'id="a"'))).toThrow(/job "a": another job has the same id/);
    expect(() => read(SURVEY.slice(0, 900))).toThrow(/line \d+: malformed XML/);
    expect(() => read(`<adag>\n${"<job>".repeat(1_000)}`)).toThrow(
      "line 2: the XML is nested more than 100 levels deep",
    );
  });

  it.each(['<!ENTITY e SYSTEM "survey.dax">', '<!ENTITY d "ha"><!ENTITY e "&d;&d;">'])(
    "does not expand %s",
    (entities) => {
      const text = `<!DOCTYPE adag [${entities}]>\n<adag><job id="a" name="&e;"/></adag>`;
      expect(() => read(text)).toThrow(/line 2: malformed XML: undefined entity/);
    },
  );
});

describe("YAML", () => {
  const job = (id: number) => `- id: j${id}\n  name: t\n  uses:\n  - lfn: file-${id}\n    type: output\n`;

  it("keeps scalars as written, and allows variables in flow style", () => {
    const text = "jobs:\n  - {id: 010, name: t, version: 1.10, arguments: [007, no, 1e3, ${N}], uses: []}";
    expect(withWords(read(text, { N: "a,b]" }))).toMatchObject([
      { id: "010", version: "1.10", arguments: ["007", "no", "1e3", "a,b]"] },
    ]);
  });

  it("reads a long list in batches, and still knows its lines", () => {
    const text = `name: long\njobs:\n${Array.from({ length: 3000 }, (_, id) => job(id)).join("")}jobDependencies:\n- id: j0\n  children: [j2999]\n`;
    const { jobs, dependencies } = read(text);
    expect([jobs.length, jobs[2999].uses[0].lfn, dependencies.length]).toEqual([3000, "file-2999", 1]);
    expect(() => read(text.replace("id: j2000\n  name: t", "id: j2000\n  name: a: b"))).toThrow(
      /line 10004: malformed/,
    );
  });

  it("names the line of a fault after the long lists", () => {
    expect(() => read(`jobs:\n${job(0)}name: a: b\n`)).toThrow(/line 7: malformed/);
  });

  it("follows aliases, but not without bound", () => {
    const text = "x-base: &base {name: t, uses: []}\njobs:\n- {<<: *base, id: a}\n- {<<: *base, id: b}\n";
    expect(read(text).jobs.map(({ name }) => name)).toEqual(["t", "t"]);
    const levels = Array.from({ length: 30 }, (_, n) => `x-${n + 1}: &a${n + 1} [*a${n}, *a${n}]\n`);
    expect(() => read(`x-0: &a0 [x]\n${levels.join("")}${text}`)).toThrow(/aliases expand/);
  });

  it("refuses a misspelt key that would change the run", () => {
    expect(() => read(`jobs:\n${job(0)}    stageout: false\ndependencies: []\n`)).toThrow(
      /line 8: "dependencies" is not known.*line 7: "stageout" is not known/s,
    );
  });

  it("reads the same in JSON", () => {
    const text = JSON.stringify(
      { jobs: [{ id: "a", name: "t", uses: [{ lfn: "f", type: "output", stageOut: false }] }] },
      null,
      "\t",
    );
    expect(read(text).jobs[0].uses).toMatchObject([{ lfn: "f", transfer: false }]);
  });
});

it("reads WfFormat, new and old", () => {
  const tasks = [
    { id: "a", name: "a", parents: [], children: ["b"], outputFiles: ["f"] },
    { id: "b", name: "b", parents: ["a"], inputFiles: ["f"] },
  ];
  const execution = { tasks: [{ id: "a", runtimeInSeconds: 2.5, command: { program: "blast", arguments: ["${x}"] } }] };
  const current = { workflow: { specification: { tasks, files: [{ id: "f", sizeInBytes: 9 }] }, execution } };
  const files = [{ link: "output", name: "f", size: 9 }];
  const old = { workflow: { jobs: [{ name: "a", category: "blast", runtime: 2.5, arguments: ["${x}"], files }] } };
  for (const trace of [current, old]) {
    expect(withWords(read(JSON.stringify(trace), { x: "no" }))[0]).toMatchObject({
      id: "a",
      name: "blast",
      arguments: ["${x}"],
      uses: [{ lfn: "f", link: "output", size: 9 }],
      profiles: { pegasus: { runtime: "2.5" } },
    });
  }
});

it("converts to YAML and back without changing a job or expanding a variable", () => {
  const original = read(SURVEY);
  const yaml = read([...writeYaml(original)].join(""));
  const dax = read([...writeDax(yaml)].join(""));
  for (const converted of [yaml, dax]) {
    expect(withWords(converted)).toEqual(withWords(original));
    expect(converted).toMatchObject({
      hooks: original.hooks,
      metadata: original.metadata,
      dependencies: original.dependencies,
    });
    expect(converted.replicas[0].pfn).toBe("file://${DATA}/sky map.fits");
    expect(converted.transformations[0].executables).toEqual(original.transformations[0].executables);
    expect(converted.transformations.flatMap(({ requires }) => requires)).toEqual(["helper"]);
  }
});

it.each(["\\${N}", '"\\${N}"', '"\\\\${N}"'])("keeps the variable %s of a YAML workflow as text", (written) => {
  const { jobs } = read(`jobs: [{id: a, name: t, arguments: [${written}]}]`, { N: "5" });
  expect(jobs[0].arguments).toEqual(["${N}"]);
});
