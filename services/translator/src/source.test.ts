import { InputError } from "@freshet/input/problems";
import { refusal } from "@freshet/test/unrolled";
import fc from "fast-check";
import { expect, it } from "vitest";
import { Source } from "./source.ts";

const jsonOf = (text: string) => new Source("g.graph", Buffer.from(text)).json;

it.each([
  ['{\n  "a": 1,\n}', "line 3, column 1: malformed JSON: expected a name in double quotes"],
  ['{\r\n  "a": [1 2]}', "line 2, column 11: malformed JSON: expected a comma or ]"],
  ['{"a": tru}', "line 1, column 7: malformed JSON: expected a value"],
  ['{"a": "x\ny"}', "line 1, column 9: malformed JSON: expected a closing quote"],
  ["{\n // a note\n}", "line 2, column 2: JSON cannot have comments"],
  ['{"a" 1}', "line 1, column 6: malformed JSON: expected a colon"],
  ["[{}, []]\n x", "line 2, column 2: malformed JSON: expected the end of the text"],
  ['[\n{"oid": "a', "line 2, column 11: malformed JSON: the text ends too early"],
  ["[".repeat(100_000), "line 1, column 201: the JSON is nested more than 200 levels deep"],
])("says where malformed JSON goes wrong (%#)", (text, message) => {
  expect(() => jsonOf(text)).toThrow(`g.graph: ${message}`);
});

it.each(["// a note\n[]", "\n# one\n  # two\n{}", "/* a\nnote */ {}"])(
  "says that %j starts with a comment",
  async (text) => {
    expect(await refusal(Buffer.from(text))).toEqual([expect.stringContaining("the file starts with a comment")]);
  },
);

it("does not count brackets in strings as nesting", () => {
  const text = `\\"${"[".repeat(500)}`;
  expect(jsonOf(JSON.stringify([text]))).toEqual([text]);
});

it.each(["<adag/>", "pegasus: '5.0'", "{pegasus: '5.0', jobs: []}", "{ # a comment\n}"])(
  "leaves %j to other formats",
  (text) => {
    expect(jsonOf(text)).toBeUndefined();
  },
);

it("agrees with JSON.parse on damaged text, and always names a place", () => {
  fc.assert(
    fc.property(
      fc.json(),
      fc.nat(),
      fc.nat(2),
      fc.constantFrom("", ...'{}[]",:\\e0 '),
      (json, position, cut, insert) => {
        const at = position % json.length;
        const text = Buffer.from(`[${json.slice(0, at)}${insert}${json.slice(at + cut)}]`).toString();
        let expected: unknown;
        try {
          expected = JSON.parse(text);
        } catch {
          expect(() => jsonOf(text)).toThrow(InputError);
          expect(() => jsonOf(text)).toThrow(/line \d+, column \d+/);
          return;
        }
        expect(jsonOf(text)).toEqual(expected);
      },
    ),
    { numRuns: 300 },
  );
});
