import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import { freshet } from "@freshet/test/cli";
import { peerProgram, systemProgram } from "@freshet/test/peers";
import { runGraph } from "@freshet/test/run";
import { scratchDir } from "@freshet/test/scratch";
import { app, bash, CLASSES, data, file, type Spec } from "@freshet/test/specs";
import { expect, it } from "vitest";

const PYTHON = systemProgram("python3");
const [HERE, THERE] = [{ node: "agent-0" }, { node: "agent-1" }];

function ownGraph(archive: string): Spec[] {
  return [
    app("count", "own.Count", { ...HERE, outputs: ["numbers"] }),
    data("numbers", CLASSES.memory, HERE),
    app("double", "own.Double", { ...THERE, streamingInputs: ["numbers"], outputs: ["doubled"] }),
    data("doubled", CLASSES.memory, HERE),
    app("total", "own.Total", { ...HERE, streamingInputs: ["doubled"], outputs: ["sum"] }),
    file("sum", HERE),
    app("unfinished", "own.Unfinished", { ...HERE, streamingInputs: ["numbers"], outputs: ["never"] }),
    file("never", HERE),
    data("greeting", "own.Greeting", { ...HERE, word: "hi" }),
    bash("relay", "cat %i0 > %o0", { ...THERE, inputs: ["greeting"], outputs: ["packed"] }),
    data("packed", "own.Packed", { ...HERE, archive }),
    app("describe", "own.Describe", { ...THERE, inputs: ["greeting", "packed"], outputs: ["facts"] }),
    file("facts", THERE),
    bash("word", "printf word > %o0", { ...HERE, outputs: ["bracketed"] }),
    data("bracketed", "own.Bracketed", HERE),
    app("extended", "own.Extended", { ...HERE, inputs: ["bracketed"], outputs: ["calls"] }),
    file("calls", HERE),
    app("tamper", "own.Tamper", { ...HERE, outputs: ["tampered"] }),
    data("tampered", "own.Greeting", HERE),
    data("absent", "own.Packed", { ...HERE, archive: `${archive}.absent` }),
  ];
}

for (const [where, python] of [
  ["is missing", PYTHON],
  ["is installed", peerProgram("python")],
]) {
  it.skipIf(!python)(`runs streaming apps and data drops across hosts where DALiuGE ${where}`, async () => {
    const cwd = scratchDir();
    copyFileSync(join(import.meta.dirname, "fixtures/own_components.py"), join(cwd, "own.py"));
    const archive = join(cwd, "archive");
    const args = ["--agents", "2", "--python", python as string];
    const run = await runGraph(ownGraph(archive), { cwd, args, env: { DLG_ROOT: join(cwd, "dlg-root") } });
    expect(Object.fromEntries(run.report.drops.flatMap(({ oid, error }) => (error ? [[oid, error]] : [])))).toEqual({
      unfinished: expect.stringContaining("Call _notifyAppIsFinished()"),
      tamper: expect.stringContaining('changed _buf of "tampered"'),
      absent: expect.stringContaining("FileNotFoundError"),
    });
    expect(run.text("sum")).toBe(`${1499 * 1500} 0 True`);
    expect(run.text("facts")).toBe("['hi', True, 'packed://archive', b'HI', [('relay', 2, True)], True]");
    expect(run.text("calls")).toBe("add bracketed, hear bracketed, execute, [word]");
    expect(inflateSync(readFileSync(archive)).toString()).toBe("hi");
    expect((await freshet(["cat", run.report.session, "packed"], { cwd })).stdout).toBe("HI");
  });
}

it.skipIf(!PYTHON)("says why a class cannot be loaded", async () => {
  const cwd = scratchDir();
  writeFileSync(join(cwd, "needy.py"), "import not_installed_here");
  writeFileSync(join(cwd, "plain.py"), "class Thing: pass");
  const graph = [app("a", "needy.App"), app("b", "plain.Thing"), data("c", "nowhere.Drop")];
  writeFileSync(join(cwd, "graph.json"), JSON.stringify(graph));
  const { code, stderr } = await freshet(["validate", "graph.json"], { cwd });
  expect(code).toBe(2);
  expect(stderr).toMatch(/No module named 'not_installed_here'.*is no subclass of.*no module named 'nowhere'/s);
  expect(stderr).not.toContain("unknown");
});
