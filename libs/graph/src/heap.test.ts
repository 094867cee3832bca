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

it("stays in order when a value is taken from the middle", () => {
  const heap = new Heap();
  for (let value = 0; value < 20; value++) heap.push((value * 7) % 20, (value * 7) % 20);
  const taken = [13, 4, 9].map((place) => [heap.at(place), heap.take(place)]);
  const rest = Array.from({ length: heap.size }, () => heap.pop());
  expect(taken.map(([seen]) => seen)).toEqual(taken.map(([, got]) => got));
  expect(rest).toEqual([...Array(20).keys()].filter((value) => !taken.flat().includes(value)));
});
