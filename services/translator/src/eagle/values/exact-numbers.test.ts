import { definingParameters } from "@freshet/graph/defining-parameters";
import { exactJson } from "@freshet/graph/params";
import { expect, it } from "vitest";
import { markExactNumbers } from "./exact-numbers.ts";

function argumentOf(value: string) {
  return JSON.parse(markExactNumbers(`{"applicationArgs": {"value": {"value": ${value}, "type": "a]"}}}`))
    .applicationArgs.value;
}

it.each([
  ["2.0", "2.0"],
  ["-1E3", "-1E3"],
  ["9007199254740993", "9007199254740993"],
  ['{"value": 1.0, "a b": ["]", 2]}', '{"value":1.0,"a b":["]",2]}'],
  ['{"fields": [{"value": 1.0}]}', '{"fields":[{"value":1.0}]}'],
  ["9007199254740991", undefined],
  ["[2.5, 3]", undefined],
  ['"[2.0]"', undefined],
])("notes the text of %s as %s, and leaves the value alone", (value, exact) => {
  expect(argumentOf(value)).toEqual({ value: JSON.parse(value), type: "a]", exact });
});

it("ignores the note once the value has been edited", () => {
  expect(exactJson(argumentOf("2.0"))).toBe("2.0");
  expect(exactJson({ ...argumentOf("2.0"), value: 3 })).toBeUndefined();
});

it("signs integers apart that differ only in their last digit", () => {
  const [first, second] = ["9007199254740992", "9007199254740993"].map((value) => {
    const params = { applicationArgs: { seed: argumentOf(value) } };
    return definingParameters({ isApp: true, dropclass: "", name: "", params });
  });
  expect(first).not.toEqual(second);
});

it("leaves a text alone whose tables never end", () => {
  const text = `[1.0, ${'{"fields": ['.repeat(100_000)}`;
  expect(markExactNumbers(text) === text).toBe(true);
});
