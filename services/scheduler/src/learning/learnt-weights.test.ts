import type { Params } from "@freshet/graph/graph";
import { dropsByNodeKey } from "@freshet/graph/learning/same-nodes";
import { sketch } from "@freshet/test/sketch";
import { expect, it } from "vitest";
import { weightsFrom } from "./learnt-weights.ts";

it("knows a node again whatever it asks for, but not with another command, nor the data that it then makes", () => {
  const keys = (A: Params): string[] => [...dropsByNodeKey(sketch("A>a a>B", { A })).keys()];
  const before = keys({ command: "x" });
  expect(keys({ command: "x", num_cpus: 4 })).toEqual(before);
  expect(keys({ command: "y" }).map((key) => before.includes(key))).toEqual([false, false, true]);
});

it.each([
  ["each instance its own time", [2, 8], [2, 8]],
  ["the mean to an instance that never completed", [2, Number.NaN], [2, 2]],
  ["the mean when the number of instances differs", [2, 3, 7], [4, 4]],
  ["nothing when all were brief", [0.01, 0.02], undefined],
])("gives %s", (_, values, expected) => {
  const weights = weightsFrom([{ key: "k", values }], new Map([["k", [0, 2]]]), sketch("A>a B>b"));
  expect(weights && [weights[0], weights[2]]).toEqual(expected);
});
