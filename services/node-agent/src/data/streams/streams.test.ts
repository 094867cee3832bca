import { randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { attemptBy, bytesOf, type DataRig, PORTS } from "@freshet/test/data-rig";
import { startRig } from "@freshet/test/data-rigs";
import fc from "fast-check";
import { expect, it } from "vitest";
import type { DataDrop } from "../data-plane.ts";

const MiB = 2 ** 20;
const PIPE = { streamingConsumers: [1], ordinaryConsumers: 0 };

function follow(rig: DataRig, drop: DataDrop, consumer = 1): AsyncIterable<Uint8Array> {
  return rig.data.streamingInput(drop, PORTS, attemptBy(consumer)).stream();
}

it.each(["InMemoryDROP", "NullDROP"])("a piped %s holds its producer back and keeps next to nothing", async (kind) => {
  const rig = startRig();
  const drop = await rig.add(kind, {}, PIPE);
  let [written, read, lead, memory] = [0, 0, 0, 0];
  const reading = (async () => {
    for await (const chunk of follow(rig, drop)) {
      read += chunk.length;
      await nextTurn();
    }
  })();
  await nextTurn();
  const output = rig.output(drop);
  for (const chunk = Buffer.alloc(MiB / 4); written < 64 * MiB; written += chunk.length) {
    await output.write(chunk);
    lead = Math.max(lead, written - read);
    memory = Math.max(memory, rig.plane.usedMemoryBytes);
  }
  await output.commit();
  await rig.seal(drop);
  await reading;
  expect(read).toBe(64 * MiB);
  expect(Math.max(lead, memory)).toBeLessThan(2 * MiB);
});

it("every consumer gets every byte, whenever it attaches", async () => {
  const rig = startRig();
  const bytes = randomBytes(5 * MiB);
  const kinds = fc.constantFrom("InMemoryDROP", "NullDROP", "FileDROP", "SharedMemoryDROP");
  const sizes = fc.array(fc.oneof(fc.nat(9), fc.nat(MiB), fc.constant(1.5 * MiB)), { maxLength: 7 });
  const property = fc.asyncProperty(
    kinds,
    sizes,
    fc.array(fc.nat(8), { minLength: 1, maxLength: 3 }),
    async (kind, sizes, turns) => {
      const drop = await rig.add(kind, {}, { ...PIPE, streamingConsumers: [...turns.keys()] });
      const readings: Promise<Buffer>[] = [];
      const output = rig.output(drop);
      let end = 0;
      for (let turn = 0; turn <= 8; turn++) {
        if (turn === 8) await output.commit().then(() => rig.seal(drop));
        for (const [consumer, at] of turns.entries())
          if (at === turn) readings.push(bytesOf(follow(rig, drop, consumer)));
        if (turn >= sizes.length) continue;
        await output.write(bytes.subarray(end, end + sizes[turn]));
        end += sizes[turn];
      }
      for (const got of await Promise.all(readings)) expect(got.equals(bytes.subarray(0, end))).toBe(true);
      for (const consumer of turns.keys()) rig.data.dismiss(drop, consumer);
    },
  );
  await fc.assert(property, { numRuns: 40 });
});

it("a failed producer fails those who have read from it, and the others get the next attempt", async () => {
  const rig = startRig();
  const drop = await rig.add("InMemoryDROP", {}, { ...PIPE, streamingConsumers: [1, 2] });
  const early = follow(rig, drop)[Symbol.asyncIterator]();
  const failed = rig.output(drop);
  await failed.write(Buffer.from("bad"));
  await early.next();
  await failed.abort();
  await expect(early.next()).rejects.toThrow("the producer of data failed");
  const readings = [1, 2].map((consumer) => bytesOf(follow(rig, drop, consumer)));
  await rig.fill(drop, "good");
  expect((await Promise.all(readings)).map(String)).toEqual(["good", "good"]);
});

it("a consumer that has died does not hold the producer, and its retry reads the completed drop", async () => {
  const rig = startRig();
  const drop = await rig.add("FileDROP", {}, PIPE);
  const output = rig.output(drop);
  await output.write(Buffer.from("a"));
  const dying = rig.data.streamingInput(drop, PORTS, attemptBy(1));
  await dying.stream()[Symbol.asyncIterator]().next();
  const blocked = output.write(Buffer.alloc(3 * MiB));
  dying.release();
  await blocked;
  const retried = bytesOf(follow(rig, drop));
  await output.commit();
  await rig.seal(drop);
  expect((await retried).length).toBe(3 * MiB + 1);
});

it.each([[[5]], [[5, 6]]])("what producers %j write by path is streamed too", async (producers) => {
  const rig = startRig();
  for (const kind of ["InMemoryDROP", "FileDROP", "NullDROP"]) {
    const drop = await rig.add(kind, {}, { ...PIPE, producers });
    const reading = bytesOf(follow(rig, drop));
    for (const app of producers) {
      const output = rig.output(drop, attemptBy(app));
      writeFileSync(await output.asFile(), String(app));
      await output.commit();
    }
    await rig.seal(drop);
    expect(String(await reading)).toBe(producers.join(""));
  }
});

it("readers fail when the drop is abandoned", async () => {
  const rig = startRig();
  const drop = await rig.add("InMemoryDROP", {}, PIPE);
  const reading = expect(bytesOf(follow(rig, drop))).rejects.toThrow("did not complete");
  await rig.data.abandon(drop);
  await reading;
});
