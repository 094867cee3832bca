import { GraphChunk } from "@freshet/api/graph";
import { describe, expect, it } from "vitest";
import { decodeTemplate, encodeTemplate } from "./chunks.ts";
import { demandOf } from "./demand.ts";
import type { Json, Params } from "./graph.ts";
import { contestedNames, settleArguments } from "./own-arguments.ts";
import { paramValue } from "./params.ts";
import { appSettings, dataSettings, settingFaults } from "./settings.ts";

const table = (values: Record<string, Json>): Json =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }]));

describe("settings", () => {
  it("are typed, from keys, text and arguments alike", () => {
    const params = {
      num_cpus: "3",
      block_skip: "True",
      timeout: 9,
      n_tries: "",
      applicationArgs: table({ n_tries: 4 }),
    };
    expect(appSettings(params)).toMatchObject({
      num_cpus: 3,
      block_skip: true,
      time_limit: 9,
      n_tries: 4,
      retry_delay: 0.5,
    });
    expect(dataSettings({ persist: false, precious: true })).toMatchObject({ persist: true, lifespan: -1 });
  });

  it.each([
    [512, 512],
    ["512", 512],
    ["1G", 1024],
    ["1.5 GiB", 1536],
  ])("takes a memory_mb of %j for %i MiB", (memory_mb, mebibytes) => {
    expect(demandOf({ memory_mb }).memoryBytes).toBe(mebibytes * 2 ** 20);
  });

  it.each<Json>([{ licence: 2, disk: "1" }, "licence=2, disk=1", '{"licence": 2, "disk": 1}'])(
    "reads resources from %j",
    (resources) => {
      expect(appSettings({ resources }).resources).toEqual({ licence: 2, disk: 1 });
    },
  );

  it.each<Params>([
    { resources: "licence" },
    { resources: "licence=1,licence=2" },
    { resources: { licence: 0.5 } },
    { resources: { licence: [1] } },
    { resources: "{licence" },
    { resources: 3 },
    { session_limits: "transfers=0" },
    { num_gpus: -1 },
  ])("refuses %j", (params) => {
    expect(settingFaults({ isApp: true, params })).toHaveLength(1);
  });

  it("reports every wrong value, but not a wrong estimate", () => {
    const params = { memory_mb: "plenty", n_tries: 1.5, time_limit: -1, execution_time: "soon" };
    expect(settingFaults({ isApp: true, params }).map(({ message }) => message)).toEqual([
      'memory_mb cannot be "plenty"',
      "n_tries cannot be 1.5",
      "time_limit cannot be -1",
    ]);
    expect(settingFaults({ isApp: true, params: { memory_mb: -5 } })[0].remedy).toMatch(/MiB, or a size such as/);
    expect(settingFaults({ isApp: false, params: { lifespan: "long" } })).toHaveLength(1);
  });

  it.each<[string, Params, number]>([
    ["only the argument", {}, 0],
    ["a key that repeats it", { time_limit: "7" }, 0],
    ["a key that differs", { time_limit: 60 }, 60],
    ["a component parameter", { time_limit: 7, componentParams: table({ time_limit: 7 }) }, 7],
  ])("leave the app's own argument alone, given %s", (_, keys, limit) => {
    const params = { ...keys, applicationArgs: table({ time_limit: 7 }), own_arguments: ["time_limit"] };
    expect([appSettings(params).time_limit, paramValue(params, "time_limit")]).toEqual([limit, 7]);
  });
});

describe("own arguments", () => {
  const node = (params: Params, dropclass = "dlg.apps.pyfunc.PyFuncApp") => ({
    isApp: true,
    dropclass,
    name: "n",
    params,
  });

  it("are not looked for on an ordinary node from the editor", () => {
    const params = { num_cpus: 2, n_tries: 1, category: "PyFuncApp", time_limit: "", applicationArgs: table({ x: 1 }) };
    expect(contestedNames(node(params))).toEqual([]);
    expect(contestedNames(node({ n_tries: 1 }, "lab.Fit"))).toEqual(["n_tries"]);
  });

  it("are stored in the nodes that have any, unless the graph lists them itself", async () => {
    const nodes = [
      node({}),
      node({ time_limit: 1 }),
      node({ time_limit: 2 }),
      node({ time_limit: 3, own_arguments: [] }),
    ];
    const chunk = GraphChunk.create({ templates: nodes.map(encodeTemplate) });
    const { templates } = await settleArguments(chunk, async (asked) =>
      asked.map((template) => (decodeTemplate(template).params.time_limit === 1 ? [] : ["time_limit"])),
    );
    expect(templates.map((template) => decodeTemplate(template).params.own_arguments)).toEqual([
      undefined,
      undefined,
      ["time_limit"],
      [],
    ]);
  });
});
