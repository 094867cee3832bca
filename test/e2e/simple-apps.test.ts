import { type AppCase, pickled, runCases, shown, text } from "@freshet/test/app-cases";
import { runGraph } from "@freshet/test/run";
import { app, CLASSES, data } from "@freshet/test/specs";
import { FLOAT64 } from "@freshet/values/element-types";
import { decodeNpy, encodeNpy } from "@freshet/values/npy";
import { decodePickle, encodePickle } from "@freshet/values/pickle";
import { reprOf } from "@freshet/values/repr";
import { asArray } from "@freshet/values/shaping";
import { fromJson } from "@freshet/values/value";
import { expect, it } from "vitest";

function simple(name: string, rest: Omit<AppCase, "dropclass"> = {}): AppCase {
  return { dropclass: `dlg.apps.simple.${name}`, ...rest };
}

const MATRIX = encodeNpy(
  asArray(
    fromJson([
      [1, 2, 3],
      [4, 5, 6],
    ]),
  ),
);
const DECIMAL = Buffer.from("\x80\x02cdecimal\nDecimal\nX\x01\x00\x00\x001\x85R.", "latin1");

it("runs every built-in app without Python, and says why one fails", async () => {
  const two = ["a", "b"];
  const run = await runCases(
    {
      nothing: simple("NullBarrierApp", { gives: ["text "] }),
      placeholder: simple("PythonApp", { gives: ["text "] }),
      hello: simple("HelloWorldApp", { params: { greet: "Perth" }, gives: ["text Hello Perth"] }),
      helloList: simple("HelloWorldApp", { inputs: [["x", pickled(["Åland", "no"])]], gives: ["text Hello, Åland"] }),
      helloText: simple("HelloWorldApp", { inputs: [["x", text("you")]], gives: ["text Hello, you"] }),
      helloTwo: simple("HelloWorldApp", {
        inputs: [
          ["x", text("a")],
          ["x", text("b")],
        ],
        fails: /2 inputs/,
      }),
      sleepByPort: simple("SleepApp", { params: { sleep_time: 1e6 }, inputs: [["sleep_time", pickled(0.01)]] }),
      sleepOnList: simple("SleepApp", { inputs: [["sleep_time", pickled([1e6])]] }),
      copy: simple("CopyApp", {
        inputs: [
          ["x", text("a")],
          ["x", "hello.0"],
        ],
        outputs: two,
        gives: ["text aHello Perth", "text aHello Perth"],
      }),
      sleepCopy: simple("SleepAndCopyApp", {
        params: { sleepTime: 0.01 },
        inputs: [["x", text("a")]],
        gives: ["text a"],
      }),
      folder: simple("CopyApp", { inputs: [["x", text("a")]], outputClass: "dlg.data.drops.directory.DirectoryDROP" }),
      folderCopy: simple("CopyApp", { inputs: [["x", "folder.0"]], fails: /cannot be copied into "out"/ }),
      folderSleepCopy: simple("SleepAndCopyApp", { inputs: [["x", "folder.0"]], fails: /cannot be copied/ }),
      folderGather: simple("GenericGatherApp", { inputs: [["x", "folder.0"]], fails: /cannot be copied/ }),
      gather: simple("GenericGatherApp", {
        inputs: [
          ["", text("a")],
          ["", text("b")],
        ],
        gives: ["text ab"],
      }),
      yes: simple("SimpleBranch", { outputs: two, gives: ["text ", "SKIPPED"] }),
      no: simple("SimpleBranch", { params: { result: "False" }, outputs: two, gives: ["SKIPPED", "text "] }),
      oneWay: simple("SimpleBranch", { fails: /needs two outputs/ }),
      random: simple("RandomArrayApp", {
        params: { low: 7, high: 8 },
        inputs: [["size", pickled(3)]],
        gives: ["[7, 7, 7]"],
      }),
      randomUntyped: simple("RandomArrayApp", {
        params: { size: 1, high: 8 },
        args: { integer: { value: "False", type: "Unknown" } },
        inputs: [["low", encodePickle(asArray([7]))]],
        gives: ["[7]"],
      }),
      randomBadPort: simple("RandomArrayApp", { inputs: [["size", pickled(-1)]], fails: /size cannot be -1/ }),
      randomEmpty: simple("RandomArrayApp", { params: { low: 5, high: 5 }, fails: /Raise high/ }),
      large: simple("RandomArrayApp", { params: { size: 1e6, integer: false, high: 2 } }),
      largeMean: simple("AverageArraysApp", { inputs: [["x", "large.0"]] }),
      thrash: simple("ListAppendThrashingApp", { params: { size: 4 } }),
      thrashNowhere: simple("ListAppendThrashingApp", { outputs: [], fails: /no output/ }),
      median: simple("AverageArraysApp", {
        params: { method: "median" },
        inputs: [
          ["x", pickled([1, 9])],
          ["x", pickled(2)],
        ],
        gives: ["2.0"],
      }),
      meanOfText: simple("AverageArraysApp", {
        inputs: [["x", text("hello")]],
        fails: /"in0" holds no pickled numbers/,
      }),
      pick: simple("PickOne", {
        inputs: [["x", pickled(["a", "bc"])]],
        outputs: ["rest_array", "one"],
        gives: ["['bc']", "'a'"],
      }),
      pickEmpty: simple("PickOne", {
        inputs: [["x", text("")]],
        outputs: ["rest_array", "one"],
        gives: ["[]", "None"],
      }),
      pickNumber: simple("PickOne", { inputs: [["x", pickled(3)]], fails: /no list or array/ }),
      scatter: simple("GenericScatterApp", {
        params: { num_of_copies: 2 },
        inputs: [["x", pickled([1, 2, 3])]],
        outputs: two,
        gives: ["[1, 2]", "[3]"],
      }),
      scatterFew: simple("GenericScatterApp", {
        params: { num_of_copies: 3 },
        inputs: [["x", pickled([1])]],
        fails: /3 parts but has 1/,
      }),
      npyScatter: simple("GenericNpyScatterApp", {
        params: { num_of_copies: 2, scatter_axes: "[1]" },
        inputs: [["x", MATRIX]],
        outputs: two,
      }),
      npyScatterAxis: simple("GenericNpyScatterApp", {
        params: { scatter_axes: [2] },
        inputs: [["x", MATRIX]],
        fails: /no axis 2/,
      }),
      npyGather: simple("GenericNpyGatherApp", {
        params: { reduce_axes: "[1]" },
        inputs: [
          ["", "npyScatter.0"],
          ["", "npyScatter.1"],
        ],
      }),
      npyGatherText: simple("GenericNpyGatherApp", { inputs: [["", text("hello")]], fails: /"in0" is no array/ }),
      list: simple("ArrayGatherApp", {
        inputs: [
          ["", pickled(1.5)],
          ["", text("raw")],
          ["", DECIMAL],
        ],
      }),
      listCutShort: simple("ArrayGatherApp", { inputs: [["", MATRIX.subarray(0, 130)]], fails: /cut short/ }),
      dict: simple("DictGatherApp", {
        args: { n: { value: 2 } },
        inputs: [["", pickled("v")]],
        gives: ["{'n': 2, 'in0': 'v'}"],
      }),
      dictBad: simple("DictGatherApp", { params: { value_dict: "{oops" }, fails: /value_dict is not JSON/ }),
    },
    { args: ["--python", "/no/python"] },
  );
  expect(decodePickle(run.bytes("large.0"))).toMatchObject({ value: { dtype: FLOAT64, shape: [1e6] } });
  expect(Number(shown(run, "largeMean.0"))).toBeCloseTo(1, 1);
  expect(JSON.parse(shown(run, "thrash.0"))).toHaveLength(4);
  expect(reprOf(decodeNpy(run.bytes("npyScatter.1")))).toBe("[[3], [6]]");
  expect(reprOf(decodeNpy(run.bytes("npyGather.0")))).toBe("[6, 15]");
  expect(shown(run, "list.0")).toBe("a Python object (_pickle.loads)");
});

it("gives an EnvironmentVariables drop its fields as JSON", async () => {
  const variables = data("env", "dlg.data.drops.environmentvar_drop.EnvironmentVarDROP", {
    site: "MRO",
    weight: 5,
    applicationArgs: { channels: { value: 64 } },
  });
  const run = await runGraph([
    variables,
    app("copy", CLASSES.copy, { inputs: ["env"], outputs: ["out"] }),
    data("out"),
  ]);
  expect(JSON.parse(run.text("out"))).toEqual({ site: "MRO", channels: 64 });
});

it("refuses bad parameters before anything runs", async () => {
  const graph = [
    app("a", CLASSES.sleep, { sleep_time: "soon" }),
    app("b", "dlg.apps.simple.GenericNpyGatherApp", { reduce_axes: "rows" }),
    app("c", CLASSES.python),
    app("d", "no_such_package.MyApp"),
    app("e", "json.JSONDecoder"),
  ];
  const refusal = await runGraph(graph).catch((error: Error) => error.message);
  for (const part of [
    "exited with 2",
    "sleep_time cannot be",
    "reduce_axes cannot be",
    "names no function",
    "no_such_package.MyApp",
    "json.JSONDecoder",
  ]) {
    expect(refusal).toContain(part);
  }
});

it("sleeping apps hold their cores, as the plan assumes", async () => {
  const keys = { sleep_time: 0.1, num_cpus: 2 };
  const graph = [app("a", CLASSES.sleep, keys), app("b", "dlg.apps.simple.SleepAndCopyApp", keys)];
  const { stdout } = await runGraph(graph, { args: ["--cores", "2"] });
  const drops: { startedAt: number; endedAt: number }[] = JSON.parse(stdout).drops;
  const [first, second] = drops.sort((a, b) => a.startedAt - b.startedAt);
  expect(second.startedAt).toBeGreaterThanOrEqual(first.endedAt);
});
