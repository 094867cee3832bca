import fc from "fast-check";
import { expect, it } from "vitest";
import { Assembler } from "./assembler.ts";

const ITEM = 0x1000;

function word(id: number, value: number, immediate = true): Buffer {
  const bytes = Buffer.alloc(8);
  bytes.writeUIntBE(id + (immediate ? 0x800000 : 0), 0, 3);
  bytes.writeUIntBE(value, 3, 5);
  return bytes;
}

/** SPEAD-64-40 packets of one heap, in which the item lies between two others. */
function packetsOf(counter: number, value: string, { sized = true, step = 4 } = {}): Buffer[] {
  const content = Buffer.from(`<<${value}>>`);
  const items = [word(0x2000, 0, false), word(ITEM, 2, false), word(0x3000, content.length - 2, false)];
  return Array.from({ length: Math.ceil(content.length / step) }, (_, index) => {
    const payload = content.subarray(index * step, (index + 1) * step);
    const words = [word(1, counter), word(3, index * step), word(4, payload.length)];
    if (sized) words.push(word(2, content.length));
    if (index === 0) words.push(...items);
    return Buffer.concat([Buffer.of(0x53, 4, 3, 5, 0, 0, 0, words.length), ...words, payload]);
  });
}

function assemble(datagrams: Buffer[], maxHeaps = 4): { values: string[]; assembler: Assembler } {
  const assembler = new Assembler({ itemId: ITEM, maxHeaps, maxHeapSize: 1000 });
  const values = [...datagrams.flatMap((datagram) => assembler.accept(datagram)), ...assembler.finish()];
  return { values: values.map(String), assembler };
}

it("gives heaps in counter order, however their packets are shuffled and repeated", () => {
  const values = ["first heap", "second", "the third heap", "4"];
  const packets = values.flatMap((value, index) => packetsOf(index + 1, value));
  const arrivals = fc.shuffledSubarray([...packets, ...packets], { minLength: 2 * packets.length });
  fc.assert(fc.property(arrivals, (datagrams) => void expect(assemble(datagrams).values).toEqual(values)));
});

it("gives a heap at once when no earlier one can still come", () => {
  const assembler = new Assembler({ itemId: ITEM, maxHeaps: 4, maxHeapSize: 1000 });
  const ready = [1, 3, 2].map((counter) => assembler.accept(packetsOf(counter, `${counter}`, { step: 99 })[0]).join());
  expect(ready).toEqual(["1", "", "2,3"]);
});

it("leaves out a heap with a lost packet, and counts it once even if the packet comes late", () => {
  const [late, ...rest] = packetsOf(1, "incomplete");
  const [start, ...end] = packetsOf(2, "complete");
  const { values, assembler } = assemble([...rest, start, late, ...end], 1);
  expect([values, assembler.incompleteHeaps]).toEqual([["complete"], 1]);
});

it("does not lose a lagging sender's heap to a faster sender's complete ones", () => {
  const [start, ...end] = packetsOf(2, "slow");
  const fast = [101, 102, 103, 104].flatMap((counter) => packetsOf(counter, "fast"));
  expect(assemble([start, ...fast, ...end], 2).values).toEqual(["fast", "fast", "fast", "fast", "slow"]);
});

it("takes heaps that state no size, if they have no gap", () => {
  const gapped = packetsOf(2, "with a gap in it", { sized: false }).toSpliced(1, 1);
  expect(assemble([...packetsOf(1, "whole", { sized: false }), ...gapped]).values).toEqual(["whole"]);
});

it("says why it ignores a datagram", () => {
  const [packet] = packetsOf(1, "x");
  const [huge] = packetsOf(2, "x".repeat(2000));
  const { assembler } = assemble([Buffer.from("hello, world"), packet.subarray(0, 20), packet.subarray(0, -1), huge]);
  expect([...assembler.ignored.keys()]).toEqual([
    "not SPEAD version 4",
    "cut short",
    "not of the length that it states",
    "of a heap over maxHeapSize",
  ]);
});

it("survives damaged datagrams, and still takes the good heap after them", () => {
  const damaged = fc
    .tuple(fc.constantFrom(...packetsOf(1, "some value")), fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 }))
    .map(([packet, changes]) => {
      const copy = Buffer.from(packet);
      for (const [at, byte] of changes) copy[at % copy.length] = byte;
      return copy;
    });
  const noise = fc.uint8Array().map((bytes) => Buffer.from(bytes));
  fc.assert(
    fc.property(fc.array(fc.oneof(damaged, damaged, noise), { maxLength: 30 }), (datagrams) => {
      expect(assemble([...datagrams, ...packetsOf(0x7f7f7f7f7f, "good")]).values).toContain("good");
    }),
    { numRuns: 1500 },
  );
});
