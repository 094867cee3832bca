import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Json } from "@freshet/graph/graph";
import { expect, it, onTestFinished } from "vitest";
import { freshet } from "../support/cli.ts";
import { runGraph } from "../support/run.ts";
import { scratchDir } from "../support/scratch.ts";
import { CLASSES } from "../support/specs.ts";
import { startStack } from "../support/stack.ts";

/** In the order of their bytes. */
const AWKWARD = [
  ...["$(touch ran) `touch ran`", `$HOME \${HOME}`, "%i0 %o0", "*", "-n", "back\\slash", 'it\'s "b"', "line\nbreak"],
  ...["{item} {uid} {auto}", "~", "é 😀"],
];

type Node = Record<string, Json>;

/** A folder with `each.graph`, and a file in `texts` for each name, which holds that name. */
function folderWith(names: string[], nodes: Node[], links = ""): string {
  const cwd = scratchDir();
  mkdirSync(join(cwd, "texts"));
  for (const name of names) writeFileSync(join(cwd, "texts", `${name}.txt`), name);
  const linkDataArray = [...links.matchAll(/(\w+)>(\w+)/g)].map(([, from, to]) => ({ from, to }));
  writeFileSync(join(cwd, "each.graph"), JSON.stringify({ nodeDataArray: nodes, linkDataArray }));
  return cwd;
}

const EACH: Node = { id: "each", category: "Scatter", items: "texts/*.txt" };
const command = (id: string, command: string, parentId = "each"): Node => ({
  id,
  category: "BashShellApp",
  parentId,
  command,
});
const file = (id: string, keys: Node = {}): Node => ({ id, category: "File", parentId: "each", ...keys });
const MERGE: Node[] = [
  { id: "all", category: "Gather" },
  command("merge", "cat {part} > %o0", "all"),
  file("merged", { parentId: "all" }),
];

it("gives a command each file as one word, however it is quoted, and gathers them in order", async () => {
  const script = `{ cat {item}; cat < "{item}"; cat '{item}'; printf %s {item.stem}; cat <<END\n{item.name}\nEND\n} > %o0`;
  const nodes = [EACH, command("read", script), file("part"), ...MERGE];
  const cwd = folderWith(AWKWARD, nodes, "read>part part>all merge>merged");
  writeFileSync(join(cwd, "texts/other.dat"), "");
  const run = await runGraph("each.graph", { cwd, args: ["--split-values"] });
  expect(run.text("1_merged_0-0")).toBe(AWKWARD.map((name) => `${name.repeat(5)}.txt\n`).join(""));
  expect(run.stderr).not.toContain("warning");
  expect(readdirSync(cwd, { recursive: true }).filter((path) => /\/ran$/.test(String(path)))).toEqual([]);
  const { stdout } = await freshet(["status"], { cwd });
  expect(stdout.match(/^read .*/gm)).toEqual([expect.stringContaining(`${AWKWARD.length} `)]);
});

it("reads and writes paths that are named after the items, on two agents", async () => {
  const nodes = [
    ...[EACH, file("text", { filepath: "{item}", check_filepath_exists: true }), command("copy", "cat %i0 > %o0")],
    file("part", { dirname: "$OUT", filepath: "{item.stem}.copy" }),
  ];
  const cwd = folderWith(AWKWARD, nodes, "text>copy copy>part");
  const out = join(cwd, "out");
  expect((await runGraph("each.graph", { cwd, env: { OUT: out }, args: ["--agents", "2"] })).code).toBe(0);
  const written = readdirSync(out).map((name) => [name, readFileSync(join(out, name), "utf8")]);
  expect(Object.fromEntries(written)).toEqual(Object.fromEntries(AWKWARD.map((name) => [`${name}.copy`, name])));
});

it("gives functions their items as values, in nested Scatters", async () => {
  const python = "def f(path, times):\n  return f'{open(path).read() * times}.'";
  const applicationArgs = [
    { name: "path", value: "{file}" },
    { name: "times", value: "{item}" },
  ];
  const javaScript = "({ path, times }) => require('fs').readFileSync(path, 'utf8').length + times";
  const inner = { parentId: "sizes", category: "PythonApp" };
  const nodes: Node[] = [
    { ...EACH, item_name: "file" },
    { id: "sizes", category: "Scatter", parentId: "each", items: [2, 1] },
    {
      ...inner,
      id: "py",
      dropclass: CLASSES.python,
      func_code: python,
      path: "{file}",
      times: "{item}",
      output_parser: "utf-8",
    },
    { ...inner, id: "js", dropclass: "freshet.apps.JsFuncApp", func_code: javaScript, applicationArgs },
    ...[file("repeated", { parentId: "sizes" }), { id: "sum", category: "Memory", parentId: "sizes" }],
    ...[command("show", "echo {sum} > %o0", "sizes"), file("shown", { parentId: "sizes" })],
  ];
  const run = await runGraph("each.graph", {
    cwd: folderWith(["$a'", "b"], nodes, "py>repeated js>sum sum>show show>shown"),
  });
  const texts = (id: string): string[] => ["0-0", "0-1", "1-0", "1-1"].map((iid) => run.text(`1_${id}_0-${iid}`));
  expect(texts("repeated")).toEqual(["$a'$a'.", "$a'.", "bb.", "b."]);
  expect(texts("shown")).toEqual(["5\n", "4\n", "3\n", "2\n"]);
});

it("keeps the items when a graph is unrolled from a pipe and run later", async () => {
  const cwd = folderWith(["a b"], [EACH, command("read", "cat {item} > %o0"), file("part")], "read>part");
  const unrolled = await freshet(["unroll"], { cwd, input: readFileSync(join(cwd, "each.graph")) });
  expect((await runGraph(JSON.parse(unrolled.stdout))).text("1_part_0-0")).toBe("a b");
});

it("matches in the user's folder, and not in that of a stack elsewhere", async () => {
  const stack = await startStack();
  onTestFinished(stack.stop);
  const cwd = folderWith(["mine"], [EACH, command("read", "cat {item} > %o0"), file("part")], "read>part");
  const remote = { args: ["--server", stack.notice().server], env: { FRESHET_TOKEN: stack.token } };
  expect((await runGraph("each.graph", { cwd, ...remote })).text("1_part_0-0")).toBe("mine");
});

it("refuses a pattern that matches nothing, and names the folder", async () => {
  const cwd = folderWith([], [EACH, command("read", "cat {item}")]);
  const { code, stderr } = await freshet(["run", "each.graph"], { cwd });
  expect([code, stderr]).toEqual([
    2,
    expect.stringContaining(`(each): its items, texts/*.txt, match nothing in ${cwd}`),
  ]);
});

it("runs one new copy for one new file, wherever that sorts, and notices an edited one", async () => {
  const nodes = [
    ...[EACH, command("read", "cat {item} > %o0"), file("raw", { filepath: "{item.stem}.raw" })],
    ...[command("shout", "tr a-z A-Z < {raw} > %o0"), file("part"), ...MERGE],
  ];
  const cwd = folderWith(["b $x", "c"], nodes, "read>raw raw>shout shout>part part>all merge>merged");
  async function again(): Promise<[string, string[]]> {
    const run = await runGraph("each.graph", { cwd, args: ["--reuse"] });
    const ran = run.report.drops.filter((drop) => drop.kind === "app" && !("reused" in drop));
    return [run.text("1_merged_0-0"), ran.map(({ oid }) => oid).sort()];
  }
  await runGraph("each.graph", { cwd });
  writeFileSync(join(cwd, "texts/a.txt"), "a");
  expect(await again()).toEqual(["AB $XC", ["1_merge_0-0", "1_read_0-0", "1_shout_0-0"]]);
  writeFileSync(join(cwd, "texts/c.txt"), "d");
  expect(await again()).toEqual(["AB $XD", ["1_merge_0-0", "1_read_0-2", "1_shout_0-2"]]);
});
