import { LINKS_AS_PAIRS } from "@freshet/graph/drop-specs/links";
import { readDropSpecs } from "@freshet/graph/drop-specs/read";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseSpecList } from "./spec-list.ts";

const ENTRIES = Array.from({ length: 9_000 }, (_, index) => ({ oid: `a,"]${index}`, links: [[index, "\\"], {}] }));
const LONG = JSON.stringify(ENTRIES, null, 1);
const LARGE_ENTRY = JSON.stringify("x".repeat(70_000));

describe("a JSON list that is parsed in slices", () => {
  it.each([LONG, " [ ] ", `[${LARGE_ENTRY},1]`])("gives what parsing it whole gives", (text) => {
    expect([...parseSpecList(text, "f")]).toEqual(JSON.parse(text));
  });

  it("gives named links as pairs, and leaves whatever only looks like one", () => {
    const link = { "a:b": "in" };
    const alike = {
      fields: [link],
      args: { inputs: [link] },
      outputs: [{ a: "x", b: "y" }, { a: 1 }, "inputs"],
    };
    const text = JSON.stringify([{ inputs: [link, link], ...alike }], null, 1);
    const pair = ["a:b", "in"];
    expect([...parseSpecList(text, "f")]).toEqual([{ inputs: [pair, pair], ...alike, [LINKS_AS_PAIRS]: true }]);
  });

  it("does not take a list that a user wrote for a link", () => {
    const specs = [
      { oid: "app", categoryType: "Application", inputs: [["a", "b"], [{ a: "in" }]], outputs: [{ c: "out" }] },
      ...["a", "b", "c"].map((oid) => ({ oid, categoryType: "Data" })),
    ];
    expect([...parseSpecList(JSON.stringify(specs), "f")]).toEqual(specs);
    for (const list of [specs, parseSpecList(JSON.stringify(specs), "f"), parseSpecList(JSON.stringify([specs]), "f")])
      expect(() => readDropSpecs(list, "f")).toThrow('f: drop "app": its inputs hold ["a","b"]');
  });

  it("gives the same graph as the whole text does, whatever the names", () => {
    const name = fc.string({ unit: fc.constantFrom(...'ab:,{}[]é \\"') });
    fc.assert(
      fc.property(name, name, (oid, port) => {
        const specs = [
          { oid: "app", categoryType: "Application", outputs: [{ [`d${oid}`]: port }] },
          { oid: `d${oid}`, categoryType: "Data", producers: [{ app: oid }] },
        ];
        expect(readDropSpecs(parseSpecList(JSON.stringify(specs), "f"), "f")).toEqual(readDropSpecs(specs, "f"));
      }),
      { numRuns: 300 },
    );
  });

  it.each([
    ['[{"inputs": [{"a", "b"}]}]', "line 1, column 18: malformed JSON: expected a colon"],
    [`[${"[".repeat(300)}`, "nested more than 200 levels deep"],
    [`${LONG.slice(0, -2)},\n nope]`, `line ${LONG.split("\n").length}, column 2: malformed JSON`],
    [LONG.slice(0, -1), "the text ends too early"],
    [`[${LARGE_ENTRY},]`, "expected a value"],
    [`[${LARGE_ENTRY}] [1, 2]`, "expected the end of the text"],
  ])("names the place of a fault in the whole text", (text, message) => {
    expect(() => [...parseSpecList(text, "f")]).toThrow(message);
  });
});
