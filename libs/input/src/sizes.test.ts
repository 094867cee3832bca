import { expect, it } from "vitest";
import { parseSize } from "./sizes.ts";

it.each([
  ["100", 100],
  ["100b", 100],
  ["512m", 2 ** 29],
  [" 1.5 GB ", 1.5 * 2 ** 30],
  ["8GiB", 2 ** 33],
  ["1e3k", 1_024_000],
  ["", undefined],
  ["-1", undefined],
  ["1.2.3", undefined],
  ["8 gigs", undefined],
  ["1e999", undefined],
])("reads the size %j", (text, bytes) => {
  expect(parseSize(text)).toBe(bytes);
});

it("applies the default unit to a bare number only", () => {
  expect([parseSize("2", "m"), parseSize("2k", "m"), parseSize("2b", "m")]).toEqual([2 ** 21, 2_048, 2]);
});
