import { type Json, type Params, templateOf } from "@freshet/graph/graph";
import { appNode, construct, type Drawn, dataNode, eagleGraph, type Fields } from "@freshet/test/eagle";
import { CLASSES } from "@freshet/test/specs";
import { refusal, type Unrolled, unrolled } from "@freshet/test/unrolled";
import { expect, it } from "vitest";

const each = (items: Json, inside: (Drawn | Drawn[])[], id = "S", fields: Fields = {}): Drawn[] =>
  construct("Scatter", id, { items: JSON.stringify(items), ...fields }, inside);
const matching = (...paths: string[]) => ({ eagle: { matches: [{ pattern: "*.txt", paths, folder: "/in" }] } });
const overFiles = (inside: Drawn[]): Drawn[] => construct("Scatter", "S", { items: "*.txt" }, inside);
const argument = (value: Json, type = "String"): Drawn => ({ value, type, parameterType: "ApplicationArgument" });

function paramsOf({ graph }: Unrolled, name: string): Params[] {
  const templates = graph.oids.map((_, drop) => templateOf(graph, drop));
  return templates.filter((template) => template.name === name).map(({ params }) => params);
}

it("leaves a command as it is written, and gives each copy its texts", async () => {
  const command = `wc {item} {item.stem} {flags} \${item}`;
  const app = appNode("a", { dropclass: CLASSES.bash, command, flags: argument("-o {item.name}") });
  const [first, second] = paramsOf(await unrolled(eagleGraph([overFiles([app])]), matching("/in/$(x).txt", "/b")), "a");
  expect(first).toMatchObject({ command, flags: "-o {item.name}", item_files: ["/in/$(x).txt"] });
  expect(first.item_values).toEqual({ item: "/in/$(x).txt", "item.stem": "$(x)", "item.name": "$(x).txt" });
  expect(second.item_files).toEqual(["/b"]);
});

it("gives a copy the same parameters wherever its item stands", async () => {
  const graph = eagleGraph([overFiles([appNode("a", { dropclass: CLASSES.bash, command: "wc {item}" })])]);
  const before = paramsOf(await unrolled(graph, matching("/b", "/c")), "a");
  expect(paramsOf(await unrolled(graph, matching("/a", "/b", "/c")), "a").slice(1)).toEqual(before);
});

it("keeps one template for a node that names no item", async () => {
  const { graph } = await unrolled(eagleGraph([each([1, 2, 3], [appNode("a"), dataNode("d")])], "a>d"));
  expect([graph.oids.length, graph.templates.length]).toEqual([6, 2]);
});

it("gives a whole field the item's type, and escapes an item within JSON", async () => {
  const fields = { whole: argument("{item.n}", "Json"), inside: argument('{"k": "<{item.n}>"}', "Json") };
  const items = [{ n: 2.5 }, { n: 'a"{item.n}' }, { n: [1] }];
  const copies = paramsOf(await unrolled(eagleGraph([each(items, [appNode("a", fields)])])), "a");
  expect(copies.map(({ applicationArgs }) => applicationArgs)).toMatchObject([
    { whole: { value: 2.5, type: "Float" }, inside: { value: '{"k": "<2.5>"}' } },
    { whole: { value: 'a"{item.n}', type: "String" }, inside: { value: '{"k": "<a\\"{item.n}>"}' } },
    { whole: { value: [1], type: "Json" } },
  ]);
});

it("means the innermost Scatter, unless item_name tells them apart", async () => {
  const app = appNode("a", { text: "{band}{item}" });
  const nested = each(["x", "y"], [each([9], [each([1, 2], [app], "U")], "T")], "S", { item_name: "band" });
  expect(paramsOf(await unrolled(eagleGraph([nested])), "a").map(({ text }) => text)).toEqual(["x1", "x2", "y1", "y2"]);
});

it("reaches into Loops and ExclusiveForces", async () => {
  const force = construct("ExclusiveForceNode", "F", {}, [appNode("a", { text: "{item}" })]);
  const copies = paramsOf(
    await unrolled(eagleGraph([each(["x", "y"], [construct("Scatter", "T", { num_of_copies: 2 }, [force])])])),
    "a",
  );
  expect(copies.map(({ text, exclusive_force }) => `${text} ${exclusive_force}`)).toEqual([
    "x F/0",
    "x F/1",
    "y F/2",
    "y F/3",
  ]);
  const loop = construct("Loop", "L", { num_of_iter: 2 }, [dataNode("d", { text: "{item}" })]);
  expect(paramsOf(await unrolled(eagleGraph([each(["x", "y"], [loop])])), "d").map(({ text }) => text)).toEqual([
    ..."xxyy",
  ]);
});

it("counts the items in place of num_of_copies, also for the Scatter's own app", async () => {
  const scatter = construct("Scatter", "S", { num_of_copies: 4, items: "[1, 2]" }, [dataNode("d")], { input: {} });
  const { links, template } = await unrolled(eagleGraph([scatter], "S>d"));
  expect([links, template("S").params.num_of_copies]).toEqual([["S>d:0", "S>d:1"], 2]);
});

it.each([
  ["items and no count", { items: "[1, 2, 3]" }, {}, "000"],
  ["a count and all", { num_of_copies: 3 }, { num_of_inputs: "all" }, "000"],
  ["items and a count", { items: "[1, 2, 3]" }, { num_of_inputs: 2 }, "001"],
  ["neither, as in DALiuGE", { num_of_copies: 3 }, {}, "012"],
])("gathers with %s", async (_, scatter: Fields, gather: Fields, batches) => {
  const nodes = [
    construct("Scatter", "S", scatter, [dataNode("d")]),
    construct("Gather", "G", gather, [], { input: {} }),
  ];
  const { links, warnings } = await unrolled(eagleGraph(nodes, "d>G"));
  expect([links, warnings]).toEqual([[...batches].map((batch, copy) => `d:${copy}>G:${batch}`), []]);
});

it("warns of two items that name one output, and of {item} in a function's source", async () => {
  const inside = [
    appNode("a", { dropclass: CLASSES.python, func_code: "def f(): return '{item}'" }),
    dataNode("d", { filepath: "{item.stem}.out" }, "File"),
  ];
  const { warnings, template } = await unrolled(
    eagleGraph([overFiles(inside)], "a>d"),
    matching("/1/a.txt", "/2/a.txt"),
  );
  expect(template("a").params.func_code).toContain("'{item}'");
  expect(warnings).toEqual([
    expect.stringContaining("{item} is not filled in within func_code"),
    expect.stringContaining("several items give it the path a.out"),
  ]);
});

it.each([
  [each([], [appNode("a")]), "its list of items is empty"],
  [each(["a\0"], [appNode("a")]), "NUL"],
  [each([2 ** 60], [appNode("a")]), "too many digits"],
  [each([1], [appNode("a")], "S", { item_name: "a b" }), 'item_name cannot be "a b"'],
  [each([{ x: 1 }, { y: 2 }], [appNode("a", { text: "{item.x}" })]), "it names {item.x}, which not every item has"],
  [each(["a"], [dataNode("d", { pydata: { value: "len('{item}')", type: "eval" } })]), "would be read as code"],
  [overFiles([appNode("a")]), "its items, *.txt, match nothing in /in"],
])("refuses bad items (%#)", async (scatter, message) => {
  expect(await refusal(eagleGraph([scatter]), matching())).toEqual([expect.stringContaining(message)]);
});
