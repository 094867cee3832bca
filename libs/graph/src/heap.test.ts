import fc from "fast-check";
import { expect, it } from "vitest";
import { Heap } from "./heap.ts";

it("gives integers by ascending key, and of equal keys the lower first", () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -3, max: 3 }), { maxLength: 50 }), (keys) => {
      const heap = new Heap();
      const values = [...keys.keys()];
      for (const value of values.toReversed()) heap.push(keys[value], value);
      expect(values.map(() => heap.pop())).toEqual(values.toSorted((a, b) => keys[a] - keys[b] || a - b));
    }),
  );
});
