import { existsSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SessionState } from "@freshet/api/session";
import { signaturesOf } from "@freshet/client/provenance";
import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { app, CLASSES, data, file, type Spec } from "../../support/specs.ts";
import { type Stack, startStack } from "../../support/stack.ts";
import { Project } from "./project.ts";

const FOLDER = "dlg.data.drops.directory.DirectoryDROP";
const STREAMING = "dlg.apps.bash_shell_app.Streaming";

let stack: Stack;
let project: Project;

beforeAll(async () => {
  stack = await startStack(["--agents", "2", "--cores", "1"]);
});
beforeEach(() => {
  project = new Project(stack);
});
afterAll(() => stack.stop());

/** Three commands in a row, which give "WREN" in result.txt. */
function chain(commands: Record<string, string> = {}, keys: Record<string, Spec> = {}): Spec[] {
  const { make = "echo when > %o0", mend = "tr h r < %i0 > %o0", shout = "tr a-z A-Z < %i0 > %o0" } = commands;
  return [
    project.step("make", make, [], ["raw"], keys.make),
    project.step("mend", mend, ["raw"], ["mended"], keys.mend),
    project.step("shout", shout, ["mended"], ["result"], keys.shout),
    file("raw", keys.raw),
    file("mended", keys.mended),
    file("result", { filepath: project.path("result.txt"), ...keys.result }),
  ];
}

function replaceUnseen(path: string, content: string): void {
  const { atime, mtime } = statSync(path);
  writeFileSync(path, content);
  utimesSync(path, atime, mtime);
}

describe("the same work", () => {
  it("is run whole without reuse, and not at all with it, under the same signatures", async () => {
    const [first, second, third] = [
      await project.run(chain()),
      await project.run(chain()),
      await project.reuse(chain()),
    ];
    expect([second.ran, third.ran, await third.text("mended")]).toEqual(["make mend shout", "", "wren\n"]);
    const [full, reused] = await Promise.all([first, third].map(({ id }) => signaturesOf(stack.client, id)));
    expect(reused.signatures).toEqual(full.signatures);
    const { id } = await project.reuse(chain());
    expect((await stack.client.drop(id, "mend")).attempts[0].reusedFrom).toMatchObject({
      session: second.id,
      oid: "mend",
    });
    expect((await stack.client.session(id)).apps?.reused).toBe(3);
  });

  it("goes on from a failed session once the command is mended", async () => {
    await project.run(chain({ mend: "trr h r < %i0 > %o0" }), {}, SessionState.FAILED);
    const { ran, why } = await project.reuse(chain());
    expect([ran, project.read("result.txt")]).toEqual(["mend shout", "WREN\n"]);
    expect(why.mend).toMatch(/^its command changed\n- .*trr h r.*\n\+ .* tr h r/);
  });

  it("stops at an app that writes the same bytes again", async () => {
    await project.run(chain());
    expect((await project.reuse(chain({ make: "printf 'when\\n' > %o0" }))).ran).toBe("make");
    const { ran, why } = await project.reuse(chain({ make: "echo then > %o0" }));
    expect([ran, why.mend, project.read("result.txt")]).toEqual(["make mend shout", "its input raw changed", "TREN\n"]);
  });

  it("includes a script that a command names, and what that sources", async () => {
    const script = project.write("mend.sh", `. ${project.write("letter.sh", "to=r")}; tr h $to`);
    const graph = chain({ mend: `sh ${script} < %i0 > %o0` });
    await project.run(graph);
    replaceUnseen(project.path("letter.sh"), "to=x");
    const { ran, why } = await project.reuse(graph);
    expect([ran, project.read("result.txt")]).toEqual(["mend shout", "WXEN\n"]);
    expect(why.mend).toBe(`its script ${project.path("letter.sh")} changed`);
  });

  it("does not depend on oids, order, hosts or cores", async () => {
    const on = (node: string, keys: Spec = {}): Spec[] => chain().map((spec) => ({ ...spec, node, ...keys }));
    await project.run(on("agent-0"));
    const renamed = JSON.stringify(on("agent-1", { num_cpus: 0 })).replace(/("oid":|\[)"(\w+)"/g, '$1"new-$2"');
    const again = await project.reuse(JSON.parse(renamed).reverse());
    expect([again.ran, await again.text("new-raw")]).toEqual(["", "when\n"]);
  });

  it("depends on which drop a placeholder names", async () => {
    const graph = (first: string, second: string): Spec[] => [
      data("one", CLASSES.memory, { name: first, pydata: "1" }),
      data("two", CLASSES.memory, { name: second, pydata: "2" }),
      project.step("pick", "echo {left} > %o0", ["one", "two"], ["out"]),
      file("out"),
    ];
    const before = await (await project.run(graph("left", "right"))).text("out");
    expect(await (await project.reuse(graph("right", "left"))).text("out")).not.toBe(before);
  });

  it("gives each copy of a random command a result of its own", async () => {
    const copies = (count: number): Spec[] =>
      Array.from({ length: count }, (_, at) => [
        { ...project.step("draw", "od -N8 /dev/urandom > %o0", [], [`out${at}`]), oid: `draw${at}` },
        file(`out${at}`),
      ]).flat();
    await project.run(copies(3));
    const { ran, text } = await project.reuse(copies(4));
    expect([ran, new Set(await Promise.all([0, 1, 2, 3].map((at) => text(`out${at}`)))).size]).toEqual(["draw", 4]);
  });

  it("includes the modules that a Python function has imported, and no others", async () => {
    for (const [name, source] of Object.entries({ deep: "N = 1", near: "from deep import N", other: "N = 5" }))
      project.write(`${name}.py`, source);
    const call = (name: string): Spec[] => [
      app(name, CLASSES.python, {
        func_name: "f",
        func_code: `import sys\nsys.path.append("${project.dir}")\ndef f():\n    import ${name}\n    return ${name}.N`,
        output_parser: "utf-8",
        outputs: [`${name}-out`],
        node: "agent-0",
      }),
      data(`${name}-out`),
    ];
    const graph = [...call("near"), ...call("other")];
    await project.run(graph);
    expect((await project.reuse(graph)).why).toEqual({});
    replaceUnseen(project.path("deep.py"), "N = 2");
    const { why, text } = await project.reuse(graph);
    expect([why, await text("near-out"), await text("other-out")]).toEqual([
      { near: "its module deep changed" },
      "2",
      "5",
    ]);
  });

  it("includes the modules of a JavaScript function", async () => {
    project.write("deep.mjs", "export const n = 1;");
    const func_name = project.write("f.mjs", 'import { n } from "./deep.mjs"; export default () => n;');
    const graph = [app("f", "freshet.apps.JsFuncApp", { func_name, outputs: ["out"] }), data("out")];
    const before = await (await project.run(graph)).text("out");
    expect((await project.reuse(graph)).why).toEqual({});
    project.write("deep.mjs", "export const n = 2;");
    expect(await (await project.reuse(graph)).text("out")).not.toBe(before);
  });
});

describe("the same inputs", () => {
  const reading = (filepath: string, command: string): Spec[] => [
    file("obs", { filepath }),
    project.step("read", command, ["obs"], ["out"]),
    file("out"),
  ];

  it.each([
    ["a file", "obs", "cat %i0 > %o0"],
    ["a folder", "obs/inner/part", "cat %i0/inner/part > %o0"],
  ])("are %s that is touched or moved, but not one replaced at the same size and date", async (_, name, command) => {
    project.write(name, "one");
    await project.run(reading(project.path("obs"), command));
    utimesSync(project.path(name), 5, 5);
    expect((await project.reuse(reading(project.path("obs"), command))).ran).toBe("");
    renameSync(project.path("obs"), project.path("moved"));
    expect((await project.reuse(reading(project.path("moved"), command))).ran).toBe("");
    replaceUnseen(project.path(name.replace("obs", "moved")), "ono");
    const { why, text } = await project.reuse(reading(project.path("moved"), command));
    expect([why, await text("out")]).toEqual([{ read: "its input obs changed" }, "ono"]);
  });

  it("pass through memory drops, folders and built-in apps", async () => {
    const graph = (last: string): Spec[] => [
      project.step("make", "echo when > {text}; echo inner > {tree}/part", [], ["text", "tree"]),
      app("copy", CLASSES.copy, { inputs: ["text"], outputs: ["copied"] }),
      project.step("join", `cat %i1 %i0/part | ${last} > %o0`, ["copied", "tree"], ["out"]),
      ...[data("text"), data("copied"), data("tree", FOLDER), file("out")],
    ];
    await project.run(graph("cat"));
    const { why, text } = await project.reuse(graph("tac"));
    expect([Object.keys(why), await text("out")]).toEqual([["join"], "inner\nwhen\n"]);
  });
});

describe("a kept output", () => {
  it("is made again if it was tampered with or deleted", async () => {
    await project.run(chain());
    replaceUnseen(project.path("result.txt"), "WRAN\n");
    const { why } = await project.reuse(chain());
    expect([Object.keys(why), project.read("result.txt")]).toEqual([["shout"], "WREN\n"]);
    rmSync(project.path("result.txt"));
    expect([(await project.reuse(chain())).ran, project.read("result.txt")]).toEqual(["shout", "WREN\n"]);
  });

  it("is the new session's own, whatever becomes of the earlier one", async () => {
    const first = await project.run(chain());
    const second = await project.reuse(chain());
    replaceUnseen(await project.locationOf(first, "raw"), "what\n");
    expect(await second.text("raw")).toBe("when\n");
    await stack.client.destroy(first.id);
    expect([await second.text("mended"), (await project.reuse(chain())).ran]).toEqual(["wren\n", ""]);
  });

  it("is copied to a path that is new", async () => {
    await project.run(chain());
    const { ran } = await project.reuse(chain({}, { mended: { filepath: project.path("new/mended") } }));
    expect([ran, project.read("new/mended")]).toEqual(["", "wren\n"]);
  });

  it.each<[string, () => Spec]>([
    ["expired", () => ({ expireAfterUse: true })],
    ["been deleted", () => ({})],
    ["been deleted at its own path", () => ({ filepath: project.path("mended") })],
  ])("that is an intermediate and has %s is made again only for an app that runs", async (_, keysOf) => {
    const keys = { raw: { expireAfterUse: true }, mended: keysOf() };
    const first = await project.run(chain({}, keys));
    if (!keys.mended.expireAfterUse) await project.remove(first, "mended");
    expect((await project.reuse(chain({}, keys))).ran).toBe("");
    const { ran, id } = await project.reuse(chain({ shout: "rev %i0 > %o0" }, keys));
    expect([ran, project.read("result.txt")]).toEqual(["make mend shout", "nerw\n"]);
    expect((await stack.client.session(id)).apps?.reused).toBeUndefined();
    expect((await project.reuse(chain({ shout: "rev %i0 > %o0" }, keys))).ran).toBe("");
  });
});

describe("what runs all the same", () => {
  it("is a node that rerun names with what follows it, and one whose setting says so", async () => {
    await project.run(chain());
    expect((await project.run(chain(), { rerun: ["mend"] })).ran).toBe("mend shout");
    expect((await project.reuse(chain({}, { mend: { reuse: false } }))).ran).toBe("mend");
    await expect(project.run(chain(), { rerun: ["mned"] })).rejects.toThrow(/no node "mned"/);
  });

  it("is an app with other effects, unless its setting says otherwise", async () => {
    const graph = (keys: Spec): Spec[] => [
      project.step("tell", "true", [], [], keys),
      app("dice", "dlg.apps.simple.RandomArrayApp", { outputs: ["numbers"], ...keys }),
      data("numbers"),
    ];
    await project.run(graph({}));
    expect(Object.keys((await project.reuse(graph({}))).why)).toEqual(["tell", "dice"]);
    expect((await project.reuse(graph({ reuse: true }))).why).toEqual({});
  });

  it("is a chain of updates in place, but not what reads its unchanged end", async () => {
    const filepath = project.path("set");
    const graph = (word: string): Spec[] => [
      project.step("make", "echo made > %o0", [], ["v1"]),
      project.step("flag", `echo ${word} >> %o0`, ["v1"], ["v2"]),
      project.step("read", "cat %i0 > %o0", ["v2"], ["out"]),
      ...[file("v1", { filepath }), file("v2", { filepath }), file("out")],
    ];
    await project.run(graph("flagged"));
    expect((await project.reuse(graph("flagged"))).ran).toBe("flag make");
    expect(await (await project.reuse(graph("marked"))).text("out")).toBe("made\nmarked\n");
  });

  it("is an app that changes its input or leaves a file, without the graph saying so", async () => {
    const graph = (last: string): Spec[] =>
      [
        project.step("make", "echo made > %o0", [], ["set"]),
        project.step("flag", "echo flagged >> %i0", ["set"], ["flagged"]),
        project.step("note", "echo noted > notes", [], ["noted"]),
        project.step("read", `cat %i0 notes | ${last} > %o0`, ["set", "flagged", "noted"], ["out"]),
        ...["set", "flagged", "noted", "out"].map((oid) => file(oid)),
      ].map((spec) => ({ ...spec, node: "agent-0" }));
    await project.run(graph("cat"));
    expect(await (await project.reuse(graph("tac"))).text("out")).toBe("noted\nflagged\nmade\n");
  });

  it("is both ends of a stream, and an app that only follows one that ran", async () => {
    const graph = (word: string): Spec[] => [
      { ...project.step("send", "echo sent", [], ["pipe"]), dropclass: `${STREAMING}OutputBashApp` },
      {
        ...project.step("take", "cat > %o0", [], ["taken"]),
        dropclass: `${STREAMING}InputBashApp`,
        streamingInputs: ["pipe"],
      },
      project.step("first", `cat %i0 > %o0; true ${word}`, ["taken"], ["out", "order"]),
      project.step("then", "echo > %o0", ["order"], ["end"]),
      ...[data("pipe"), file("taken"), file("out"), data("order", CLASSES.null), file("end")],
    ];
    await project.run(graph("a"));
    expect((await project.reuse(graph("a"))).ran).toBe("send take");
    expect((await project.reuse(graph("b"))).ran).toBe("first send take then");
  });

  it("is not the way that a reused branch did not take", async () => {
    const graph = (result: boolean): Spec[] => [
      app("branch", "dlg.apps.simple.SimpleBranch", { result, outputs: ["yes", "no"] }),
      ...["yes", "no"].flatMap((way) => [
        data(way),
        project.step(`if-${way}`, "echo > %o0", [way], [`${way}-out`]),
        file(`${way}-out`, { filepath: project.path(way) }),
      ]),
    ];
    await project.run(graph(true));
    expect([(await project.reuse(graph(true))).why, existsSync(join(project.dir, "no"))]).toEqual([{}, false]);
    expect((await project.reuse(graph(false))).ran).toBe("if-no");
  });
});
