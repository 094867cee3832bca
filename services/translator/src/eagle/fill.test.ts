import { EagleOptions } from "@freshet/api/eagle";
import { appNode, construct, dataNode, eagleGraph } from "@freshet/test/eagle";
import { refusal, unrolled } from "@freshet/test/unrolled";
import { describe, expect, it } from "vitest";
import { Source } from "../source.ts";
import { fill } from "./fill.ts";

const copies = (value: number) => ({ S: { fields: { "S.num_of_copies": { value } } } });
const configured = eagleGraph(
  [construct("Scatter", "S", { num_of_copies: 1 }, [dataNode("d.v2", { filepath: "a" })])],
  "",
  {
    activeGraphConfigId: "c1",
    graphConfigurations: {
      c1: { name: "small", nodes: copies(2) },
      c2: { modelData: { name: "large" }, nodes: copies(3) },
    },
  },
);

function filled(document: unknown, options: Partial<EagleOptions>): Buffer {
  return Buffer.from(fill(new Source("g", Buffer.from(JSON.stringify(document))), EagleOptions.create(options)));
}

describe("configurations and settings", () => {
  it.each<[Partial<EagleOptions>, number]>([
    [{}, 2],
    [{ config: "large" }, 3],
    [{ config: "c2" }, 3],
    [{ config: "none" }, 1],
    [{ config: "large", settings: ["S.num_of_copies=4"] }, 4],
  ])("%j gives %i copies, directly and through fill", async (eagle, count) => {
    expect((await unrolled(configured, { eagle })).drops).toHaveLength(count);
    expect((await unrolled(filled(configured, eagle))).drops).toHaveLength(count);
  });

  it("sets a field of a node with a dot in its name to a value with an equals sign", async () => {
    const { template } = await unrolled(configured, { eagle: { settings: ["d.v2.filepath=x=1.txt"] } });
    expect(template("d.v2").params.filepath).toBe("x=1.txt");
  });

  it("keeps the kind of a value that was written by hand without a type", async () => {
    const applicationArgs = Object.entries({ gain: 2, dry: true, label: "1" }).map(([name, value]) => ({
      name,
      value,
    }));
    const graph = { nodeDataArray: [{ id: "f", category: "PyFuncApp", applicationArgs }], linkDataArray: [] };
    const { template } = await unrolled(graph, { eagle: { settings: ["f.gain=3.5", "f.dry=false", "f.label=7"] } });
    expect(template("f").params.applicationArgs).toMatchObject({
      gain: { value: 3.5 },
      dry: { value: false },
      label: { value: "7" },
    });
  });

  it("lists every choice that does not exist", async () => {
    expect(await refusal(configured, { eagle: { config: "huge", settings: ["S.copies=1", "T.x=1", "S"] } })).toEqual([
      'there is no configuration "huge"',
      "--set S.copies: the node has no such field",
      "--set T.x: there is no such node",
      "--set S: this is not a setting",
    ]);
  });
});

describe("templates", () => {
  const graph = eagleGraph([appNode("a", { command: "ls ~/data ~{dir} ~{obs.id}" })]);

  it("are filled with text, whatever its characters", async () => {
    const bytes = filled(graph, { parameters: ['dir=a"b\\$&=c', '{"obs": {"id": 7}}'] });
    expect((await unrolled(bytes)).template("a").params.command).toBe('ls ~/data a"b\\$&=c 7');
  });

  it("without a value stop fill, and are a warning otherwise", async () => {
    expect(() => filled(graph, { parameters: ["dir=x"] })).toThrow("command holds ~{obs.id}, which has no value");
    expect((await unrolled(graph)).warnings).toHaveLength(2);
  });
});

it.each(["GlobalVariable", "EnvironmentVariables"])("takes global variables from a %s node", async (category) => {
  const shell = "$".concat("{n}");
  const nodes = [
    dataNode("globals", { n: { value: 2, type: "Integer" } }, category),
    construct("Scatter", "S", { num_of_copies: "{n}" }, [
      appNode("a", { size: "{n}", command: `echo {n} ${shell} {out}` }),
    ]),
  ];
  const { drops, template } = await unrolled(eagleGraph(nodes));
  expect(drops).toEqual([...(category === "GlobalVariable" ? [] : ["globals"]), "a:0", "a:1"]);
  expect(template("a").params).toMatchObject({ size: 2, command: `echo 2 ${shell} {out}` });
});

it("replaces apps and their sleeping as dlg unroll does", async () => {
  const sleep_time = { value: 9, parameterType: "ApplicationArgument" };
  const graph = eagleGraph([appNode("a", { execution_time: 5, sleep_time }), dataNode("d")]);
  const app = "dlg.apps.simple.SleepApp";
  const forced = await unrolled(graph, { eagle: { app, oidPrefix: "obs" } });
  expect(forced.template("a")).toMatchObject({ dropclass: app, params: { sleep_time: 5 } });
  expect(forced.graph.oids).toEqual(["obs_a_0", "obs_d_0"]);
  const { params } = (await unrolled(graph, { eagle: { app, zeroRun: true } })).template("a");
  expect(params).toMatchObject({ sleep_time: 0, applicationArgs: { sleep_time: { value: 0 } } });
});

describe("a configuration in a file of its own", () => {
  const inFile = (document: unknown) => ({ configFile: "c", configContent: Buffer.from(JSON.stringify(document)) });

  it("applies in place of the active one", () => {
    const { nodeDataArray, activeGraphConfigId } = JSON.parse(String(filled(configured, inFile({ nodes: copies(7) }))));
    expect(JSON.stringify(nodeDataArray)).toContain('"value":7');
    expect(activeGraphConfigId).toBeNull();
  });

  it("is refused if it is something else, or another graph's", () => {
    expect(() => filled(configured, inFile(configured))).toThrow("not a graph configuration");
    expect(() => filled(configured, inFile({ nodes: { other: copies(7).S } }))).toThrow("none of its nodes");
  });
});
