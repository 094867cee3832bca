import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { freshet } from "@freshet/test/cli";
import { scratchDir } from "@freshet/test/scratch";
import { app, CLASSES, data, type Spec } from "@freshet/test/specs";
import { expect, it } from "vitest";

async function printed(args: string[], specs: Spec[], cwd = scratchDir()) {
  writeFileSync(join(cwd, "graph.json"), JSON.stringify(specs));
  const { code, stdout, stderr } = await freshet([...args, "graph.json"], { cwd });
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

const CHAIN = [
  app("a", CLASSES.noOp, { weight: 7, outputs: ["x"] }),
  data("x", CLASSES.memory, { weight: 3 }),
  app("b", CLASSES.noOp, { weight: 0, inputs: [{ x: "one" }, { x: "two" }] }),
];

it("writes the partitioned graph for GOJS and METIS, and maps it onto a single node", async () => {
  const cwd = scratchDir();
  const placed = await printed(["partition", "--gojs", "gojs.json", "--metis", "metis.txt"], CHAIN, cwd);
  expect(readFileSync(join(cwd, "metis.txt"), "utf8")).toBe("3 2 111\n1 7 2 3\n3 1 1 3 3 3\n1 1 2 3\n");
  expect(JSON.parse(readFileSync(join(cwd, "gojs.json"), "utf8"))).toMatchObject({
    class: "go.GraphLinksModel",
    nodeDataArray: [
      { key: 1, oid: "a", category: "Application", group: 4 },
      { key: 2, oid: "x", category: "Data", group: 4 },
      { key: 3, oid: "b", group: 4 },
      { key: 4, isGroup: true, group: 5 },
      { key: 5, isGroup: true },
    ],
    linkDataArray: expect.arrayContaining([{ from: 1, to: 2 }]),
  });
  expect(await printed(["map", "-N", "solo"], placed)).toMatchObject(Array(3).fill({ node: "solo", island: "solo" }));
});

it.each([
  ["bal_cond=0", ["#0", "#1", "#1", "#1"]],
  ["island_type=1", ["#0", "#0", "#1", "#1"]],
])("balances islands with %s", async (param, islands) => {
  const apps = [30, 10, 10, 10].map((weight, at) => app(`a${at}`, CLASSES.noOp, { weight }));
  const placed: Spec[] = await printed(["partition", "-N", "4", "--cores", "1", "-i", "2", "-A", param], apps);
  expect(placed.map(({ island }) => island)).toEqual(islands);
});

it("gives each job of a plan its level", async () => {
  const { jobs } = await printed(["plan", "--json"], [...CHAIN, app("c", CLASSES.noOp)]);
  expect(jobs).toMatchObject([1, 2, 1].map((level) => ({ level })));
});
