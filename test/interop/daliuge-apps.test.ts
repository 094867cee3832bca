import type { Json } from "@freshet/graph/graph";
import { type AppCase, caseSpecs, pickled, text } from "@freshet/test/app-cases";
import { onBothEngines } from "@freshet/test/both-engines";
import { peerProgram } from "@freshet/test/peers";
import { scratchDir } from "@freshet/test/scratch";
import { CLASSES, type Spec } from "@freshet/test/specs";
import { encodeNpy } from "@freshet/values/npy";
import { encodePickle } from "@freshet/values/pickle";
import { asArray, cast } from "@freshet/values/shaping";
import { fromJson } from "@freshet/values/value";
import { expect, it } from "vitest";

const PYTHON = peerProgram("python");
const FLOATS = Array.from({ length: 1003 }, (_, index) => Math.sin(index + 1) * 1000);
const GRID = [
  [1, 2, 3],
  [4, 5, 6],
  [7, 8, 10],
];
const LISTS: Json[] = [
  FLOATS,
  GRID,
  [1, 2.5, true],
  ["a", "long", "é"],
  [1, "a", 2.5],
  [true, false, true],
  [{ a: 1 }, null, 2],
];

function npy(json: Json): Uint8Array {
  return encodeNpy(asArray(fromJson(json)));
}

function simple(name: string, params: Spec, contents: Uint8Array[], outputs?: string[]): AppCase {
  return {
    dropclass: `dlg.apps.simple.${name}`,
    params,
    inputs: contents.map((content) => ["data", content]),
    outputs,
  };
}

function python(code: string, args: AppCase["args"], inputs: AppCase["inputs"] = [], params: Spec = {}): AppCase {
  return { dropclass: CLASSES.python, params: { func_name: "f", func_code: code, ...params }, args, inputs };
}

const BYTES = encodeNpy(cast(asArray(fromJson([100, 100, 7])), { kind: "i", size: 1 }));
const CASES: AppCase[] = [
  ...LISTS.flatMap((list) => [
    simple("PickOne", {}, [pickled(list)], ["element", "rest_array"]),
    simple("GenericScatterApp", { num_of_copies: 2 }, [pickled(list)], ["a", "b"]),
    simple("GenericScatterApp", { num_of_copies: 2, element: true }, [pickled(list)], ["a", "b"]),
  ]),
  simple("GenericScatterApp", { num_of_copies: 2 }, [pickled([1])], ["a", "b"]),
  simple("PickOne", {}, [pickled([])], ["element", "rest_array"]),
  ...["mean", "median"].flatMap((method) => [
    simple("AverageArraysApp", { method }, [pickled(FLOATS), pickled(3)]),
    simple("AverageArraysApp", { method }, [encodePickle(asArray(fromJson(GRID))), pickled([[0.1, 0.2, 0.3]])]),
  ]),
  ...["sum", "prod", "min", "max", "add", "multiply", "minimum", "maximum"].flatMap((name) => [
    simple("GenericNpyGatherApp", { function: name }, [npy(GRID), npy([0.5, 20.5, 3.5])]),
    simple("GenericNpyGatherApp", { function: name }, [BYTES, BYTES]),
  ]),
  simple("GenericNpyGatherApp", {}, [npy(FLOATS)]),
  simple(
    "GenericNpyScatterApp",
    { num_of_copies: 2, scatter_axes: "[0, -1]" },
    [npy(FLOATS), npy(GRID)],
    ["a", "b", "c", "d"],
  ),
  simple("HelloWorldApp", { greet: "Perth" }, []),
  simple("HelloWorldApp", {}, [encodePickle(asArray([1e-7]))]),
  simple("ArrayGatherApp", {}, [pickled([1, 2.5]), pickled({ a: null })]),
  simple("GenericGatherApp", {}, [text("a"), text("b")]),
  python("def f(a, b=2, c=3, d=4): return a, b, c, d", { b: { value: "text" }, c: { value: 2.5, type: "Float" } }),
  python("def f(a, b=2): return a, b", { a: { value: 1, usage: "InputPort" } }, [["a", pickled(9)]], { b: 5 }),
  python("def f(a=1): return a", { a: { value: 2, usage: "InputPort" } }, [["a", text("")]]),
  python("def f(a): return a", { a: { usage: "InputPort" } }, [
    ["a", pickled(1)],
    ["a", pickled(2)],
  ]),
  python("def f(*args, **kwargs): return args, kwargs", { p: { value: 1, positional: true }, k: { value: 2 } }),
  python("def f(a): return a", { a: { encoding: "eval", usage: "InputPort" } }, [["a", text("{'k': (1, 2)}")]]),
  python("def f(a): return a * 2", { a: { encoding: "npy", usage: "InputPort" } }, [["a", npy(GRID)]]),
  python("def f(a): return a", { a: { encoding: "path", usage: "InputPort" } }, [["a", text("")]]),
  python("def f(a): return a", { a: { usage: "InputPort" } }, [
    ["a", pickled(Buffer.from(pickled([1])).toString("base64"))],
  ]),
  ...["pickle", "dill", "utf-8", "eval", "npy"].flatMap((encoding) =>
    ["'é'", "[1, 2.5]"].map((result) =>
      python(`def f(): return ${result}`, { out: { encoding, usage: "OutputPort" } }),
    ),
  ),
  ...["raw", "binary"].map((encoding) =>
    python("def f(): return b'\\xff'", { out: { encoding, usage: "OutputPort" } }),
  ),
  ...["", "[1, 2.0]", "not JSON"].map((value) => ({
    dropclass: CLASSES.python,
    params: { func_name: "dlg.apps.simple_functions.string2json" },
    args: { string: { value } },
  })),
];

it.skipIf(!PYTHON)("gives the values that DALiuGE gives", async () => {
  const cwd = scratchDir();
  const cases = Object.fromEntries(CASES.map((one, index) => [`${one.dropclass.split(".").at(-1)}-${index}`, one]));
  const { ours, theirs } = await onBothEngines(caseSpecs(cases, cwd), PYTHON as string, cwd);
  expect(Object.values(ours)).not.toContain("ERROR");
  expect(Object.keys(theirs).length).toBeGreaterThan(CASES.length);
  expect(ours).toEqual(theirs);
});
