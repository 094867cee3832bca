import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "@freshet/input/problems";
import { scratchDir } from "@freshet/test/scratch";
import { encodePickle } from "@freshet/values/pickle";
import { Tuple, type Value } from "@freshet/values/value";
import fc from "fast-check";
import { expect, it } from "vitest";
import { readRows, readRowsFile } from "./rdbms-rows.ts";

it.each([
  ["a list", Buffer.from('[{"a":1},{"b":2}]')],
  ["lines", Buffer.from('{"a":1}\r\n\r\n{"b":2}\r\n')],
  ["UTF-16", Buffer.from('\uFEFF[{"a":1},{"b":2}]', "utf16le")],
  ["a pickle", encodePickle(new Tuple([new Map([["a", 1n]]), new Map([["b", 2n]])]))],
])("reads rows from %s", (_, bytes) => {
  expect(readRows(bytes, "rows")).toEqual({ json: '[{"a":1},{"b":2}]', columns: ["a", "b"] });
});

it("takes NaN and Infinity as Python writes them, and leaves text alone", () => {
  const { json } = readRows(Buffer.from('{"a": NaN, "b": -Infinity, "c": "a \\" NaN"}'), "rows");
  expect(JSON.parse(json)).toEqual([{ a: "NaN", b: "-Infinity", c: 'a " NaN' }]);
});

it("refuses more rows than its limit without reading them", async () => {
  const file = join(scratchDir(), "rows");
  writeFileSync(file, "");
  truncateSync(file, 2 ** 26 + 1);
  await expect(readRowsFile(file, "rows")).rejects.toThrow("more than 64 MiB");
});

it("says where the rows are wrong", () => {
  expect(() => readRows(Buffer.from('{"a":1}\n{"a":'), "rows")).toThrow("rows: line 2: the rows are not JSON");
  expect(() => readRows(Buffer.from('[{"a":1},2]'), "rows")).toThrow("rows: row 2: a row must map");
  const endless: Value[] = [];
  endless.push(endless);
  expect(() => readRows(encodePickle(endless), "rows")).toThrow("nested more than");
});

it("reads any bytes or refuses them clearly", () => {
  const texts = fc.array(fc.oneof(fc.json(), fc.string())).map((lines) => Buffer.from(lines.join("\n")));
  fc.assert(
    fc.property(fc.oneof(texts, fc.uint8Array()), (bytes) => {
      try {
        expect(JSON.parse(readRows(bytes, "rows").json)).toBeInstanceOf(Array);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { numRuns: 500 },
  );
});
