import { renameSync } from "node:fs";
import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { app, CLASSES, data, file, type Spec } from "../../support/specs.ts";
import { type Stack, startStack } from "../../support/stack.ts";
import { Project } from "./project.ts";

const FOLDER = "dlg.data.drops.directory.DirectoryDROP";

let stack: Stack;
let project: Project;

beforeAll(async () => {
  stack = await startStack();
});
beforeEach(() => {
  project = new Project(stack);
});
afterAll(() => stack.stop());

/** Shows that the graph is reused as it is, and gives its output once a file of the user's has been written. */
async function outputAfterEdit(graph: Spec[], name: string, content: string): Promise<string> {
  await project.run(graph);
  expect((await project.reuse(graph)).why).toEqual({});
  project.write(name, content);
  return (await project.reuse(graph)).text("out");
}

describe("a command", () => {
  const reading = (name: string, command: string): Spec[] => [
    file("in", { filepath: project.path(name) }),
    project.step("read", command, ["in"], ["out"]),
    file("out"),
  ];

  it("depends on what a script imports that is its input", async () => {
    project.write("step.py", "import fit; print(fit.N)");
    project.write("fit.py", "N = 1");
    expect(await outputAfterEdit(reading("step.py", "python3 -B %i0 > %o0"), "fit.py", "N = 2")).toBe("2\n");
  });

  it("depends on a file that it names beside an input", async () => {
    project.write("reads", "");
    project.write("reads.index", "old");
    expect(await outputAfterEdit(reading("reads", 'cat "%i0.index" > %o0'), "reads.index", "new")).toBe("new");
  });

  it("depends on the name of an input that it passes on", async () => {
    project.write("m31", "");
    await project.run(reading("m31", "basename %i0 > %o0"));
    renameSync(project.path("m31"), project.path("m33"));
    expect(await (await project.reuse(reading("m33", "basename %i0 > %o0"))).text("out")).toBe("m33\n");
  });

  it("depends on which drop has a path that it spells out", async () => {
    const graph = (first: string, second: string): Spec[] => [
      project.step("make", "echo 1 > %o0; echo 2 > %o1", [], ["one", "two"]),
      project.step("join", "cat a.txt b.txt > %o0", ["one", "two"], ["out"]),
      ...[file("one", { filepath: first }), file("two", { filepath: second }), file("out")],
    ];
    await project.run(graph("a.txt", "b.txt"));
    const { ran, text } = await project.reuse(graph("b.txt", "a.txt"));
    expect([ran, await text("out")]).toEqual(["join", "2\n1\n"]);
  });

  it("runs again if a later one has read a file that its program left", async () => {
    const script = project.write("index.py", "import sys; open(sys.argv[1] + '.index', 'w').write('index')");
    const graph = (reader: string): Spec[] => [
      project.step("make", `echo data > %o0; python3 ${script} %o0`, [], ["reads"]),
      project.step("use", `${reader} %i0.index > %o0`, ["reads"], ["out"]),
      ...[file("reads"), file("out")],
    ];
    await project.run(graph("cat"));
    expect(await (await project.reuse(graph("head -c 3"))).text("out")).toBe("ind");
  });
});

describe("a function", () => {
  const python = (body: string): Spec[] => [
    app("call", CLASSES.python, {
      func_name: "f",
      func_code: `import runpy, sys\nsys.path.append("${project.dir}")\ndef f(path):\n ${body}`,
      applicationArgs: { path: { value: project.path("given") } },
      output_parser: "utf-8",
      outputs: ["out"],
    }),
    data("out"),
  ];

  it("depends on a file that an argument names, but not on its log", async () => {
    project.write("given", "old");
    const graph = python(`open("${project.write("log", "")}", "a").write("x"); return open(path).read()`);
    expect(await outputAfterEdit(graph, "given", "new")).toBe("new");
  });

  it("in JavaScript depends on a file that its text names", async () => {
    const func_code = `() => require("node:fs").readFileSync("${project.write("given", "old")}", "utf8")`;
    const graph = [app("call", "freshet.apps.JsFuncApp", { func_code, outputs: ["out"] })];
    expect(await outputAfterEdit([...graph, data("out")], "given", "new")).toContain("new");
  });

  it("depends on a script that it runs by a path which it works out", async () => {
    project.write("given.py", "N = 1");
    expect(await outputAfterEdit(python("return runpy.run_path(path + '.py')['N']"), "given.py", "N = 2")).toBe("2");
  });

  it("that reads its iid keeps its result when a new instance asks first", async () => {
    const [call] = python("return iid");
    const func_code = String(call.func_code).replace("f(path)", "f(path, iid)");
    const instance = (iid: string): Spec[] => [
      { ...call, func_code, iid, oid: `call${iid}`, outputs: [`out${iid}`] },
      data(`out${iid}`),
    ];
    const gate = [app("gate", CLASSES.copy, { inputs: ["out1"], outputs: ["open"] }), data("open")];
    const [early, ...rest] = instance("0");
    const [late, ...others] = instance("1");
    // Both have one empty input, and the older instance gets its own only after the new one has ended.
    const empty = [project.step("wait", ": > %o0", ["open"], ["after"]), data("after"), data("before")];
    await project.run([{ ...early, inputs: ["after"] }, ...rest, data("after")]);
    const graph = [{ ...early, inputs: ["after"] }, { ...late, inputs: ["before"] }, ...rest, ...others];
    const { id } = await project.reuse([...graph, ...gate, ...empty]);
    expect((await stack.client.drop(id, "call0")).attempts.at(-1)?.reusedFrom).toBeDefined();
  });

  it("depends on a module that it did not find", async () => {
    const graph = python("try: from local import N\n except ImportError: N = 1\n return N");
    expect(await outputAfterEdit(graph, "local.py", "N = 2")).toBe("2");
  });

  it("depends on a package that takes its module's place", async () => {
    project.write("fit.py", "N = 1");
    expect(await outputAfterEdit(python("import fit; return fit.N"), "fit/__init__.py", "N = 2")).toBe("2");
  });
});

describe("the reason for a run", () => {
  it("does not come from another workflow's node of the same name", async () => {
    const script = project.write("step.sh", "echo 1");
    const graph = (command: string): Spec[] => [project.step("step", command, [], ["out"]), file("out")];
    await project.run(graph(`sh ${script} > %o0`));
    await project.run(graph("date > %o0"));
    project.write("step.sh", "echo 2");
    expect((await project.reuse(graph(`sh ${script} > %o0`))).why).toEqual({ step: `its script ${script} changed` });
  });

  it("does not say that a folder has changed when it only cannot be copied", async () => {
    const graph = [project.step("link", `ln -s ${project.dir}/far %o0/far`, [], ["links"]), data("links", FOLDER)];
    project.write("far", "");
    const { id } = await project.run(graph);
    expect((await project.reuse(graph)).why).toEqual({
      link: `its output links cannot safely be copied from session ${id}`,
    });
  });
});
