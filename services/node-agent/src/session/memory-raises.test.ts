import type { DropIndex } from "@freshet/graph/drop-numbers";
import { expect, it } from "vitest";
import { MemoryRaises } from "./memory-raises.ts";

it.each([
  [0, undefined, [250, 500, 1000, undefined]],
  [100, 300, [600, 1000, undefined]],
  [1000, 10, [undefined]],
])("raises a request of %s with a peak of %s until it has the host", (asked, peak, amounts) => {
  const raises = new MemoryRaises(1000);
  expect(amounts.map(() => raises.raise(0 as DropIndex, asked, peak))).toEqual(amounts);
  expect(raises.of(1 as DropIndex, 7)).toBe(7);
});
