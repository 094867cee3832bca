import { loadYaml } from "@freshet/input/yaml";
import fc from "fast-check";
import { dump } from "js-yaml";
import { expect, it } from "vitest";
import { readPlainList } from "./plain-yaml.ts";

const SAMPLE = `- type: job
  version: '1.0'
  arguments:
  - -l
  - http://example.org/a
  - "x: y"
  uses:
    - lfn: part.a
      metadata:
        size: 10

    - {lfn: "b", type: input}
  children: [a, 'b', -c]
- hooks: {}
`;

const parse = (text: string): unknown => loadYaml(text, (_, message) => expect.unreachable(message));

it("reads what generators write", () => {
  for (const text of [SAMPLE, SAMPLE.replaceAll("\n", "\r\n"), SAMPLE.replace(/^(?=.)/gm, "  ")]) {
    expect(readPlainList(text)).toEqual(parse(SAMPLE));
  }
});

it("either agrees with the full parser or leaves the text to it", () => {
  const pieces = [
    ..." \n\t\r-:#'\",[]{}&*!|>?~%@\\é",
    "",
    "  ",
    "- ",
    ": ",
    "\n  ",
    "\n- ",
    "null",
    "type: a\n  ",
    "<<: {k: v}\n  ",
    "&a ",
    "*a",
    "---",
    "...",
  ];
  const edit = fc.tuple(fc.noBias(fc.integer({ min: 2, max: SAMPLE.length })), fc.nat(8), fc.constantFrom(...pieces));
  let accepted = 0;
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) => {
    const text = edits.reduce((all, [at, cut, piece]) => all.slice(0, at) + piece + all.slice(at + cut), SAMPLE);
    const list = readPlainList(text);
    if (!list) return;
    accepted++;
    expect(list).toEqual(parse(text));
  });
  fc.assert(property, { numRuns: 2000 });
  expect(accepted).toBeGreaterThan(100);
});

it("agrees with the full parser on whatever a generator writes, in every style", () => {
  const word = fc.oneof(
    fc.constantFrom("a", "lfn", "007", "1.0", "null", "NULL", "~", "<<", "__proto__", "-x", "a: b", "a, b", "it's", ""),
    fc.stringMatching(/^[\w./=+()@%,;*: -]{1,6}$/),
  );
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      word,
      fc.array(tie("value"), { maxLength: 2 }),
      fc.dictionary(word, tie("value"), { maxKeys: 2 }),
    ),
  }));
  const style = fc.record({ indent: fc.integer({ min: 2, max: 4 }), flowLevel: fc.constantFrom(-1, 1, 2) });
  let accepted = 0;
  const property = fc.property(fc.array(value, { minLength: 1, maxLength: 2 }), style, (items, options) => {
    const text = dump(items, options);
    const list = readPlainList(text);
    if (!list) return;
    accepted++;
    expect(list).toEqual(parse(text));
  });
  fc.assert(property, { numRuns: 2000 });
  expect(accepted).toBeGreaterThan(100);
});
