import { randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { attemptBy, bytesOf, type DataRig, NEVER, PORTS, SESSION } from "@freshet/test/data-rig";
import { startRig } from "@freshet/test/data-rigs";
import { expect, it, vi } from "vitest";
import type { DataDrop } from "../data-plane.ts";

/** While set, readers stop just before they open a file. */
const gate = vi.hoisted(() => ({ reached: undefined as (() => Promise<void>) | undefined }));

vi.mock("node:fs/promises", async (original) => {
  const fs = await original<typeof import("node:fs/promises")>();
  const open: typeof fs.open = async (path, flags, mode) => {
    const { reached } = gate;
    if (flags === "r" && reached) {
      gate.reached = undefined;
      await reached();
    }
    return fs.open(path, flags, mode);
  };
  return { ...fs, open };
});

async function writtenByCommand(rig: DataRig, bytes: Uint8Array): Promise<DataDrop> {
  const drop = await rig.add("InMemoryDROP");
  const output = rig.output(drop);
  writeFileSync(await output.asFile(), bytes);
  await output.commit();
  await rig.seal(drop);
  return drop;
}

it.each([
  ["shared memory", 2 ** 28],
  ["the disk", 0],
])("a read outlasts a release that removes its file from %s", async (_, budget) => {
  const rig = startRig({ keepData: true, budget });
  const drop = await writtenByCommand(rig, Buffer.from("the result"));
  gate.reached = () => rig.data.release();
  expect(await rig.text(drop)).toBe("the result");
});

it("a read gets its own bytes when a resumed session rewrites the pack under it", async () => {
  const rig = startRig({ keepData: true });
  const [first, second] = [await rig.add("InMemoryDROP"), await rig.add("InMemoryDROP")];
  await rig.fill(second, "second");
  await rig.data.release();
  const { chunks } = await rig.plane.read(SESSION, second.index, NEVER);

  const resumed = rig.plane.open(SESSION, { keepData: true });
  const output = resumed.output(first, PORTS, attemptBy(), false);
  await output.write(Buffer.from("the first, which moves it"));
  await output.commit();
  await resumed.seal(first);
  await rig.text(second);
  gate.reached = () => resumed.release();
  expect((await bytesOf(chunks)).toString()).toBe("second");
});

it("reads that start at every moment of a release all get their bytes", async () => {
  const rig = startRig({ keepData: true });
  const expected = new Map<DataDrop, Buffer>();
  for (const bytes of [randomBytes(10), randomBytes(300_000)]) {
    const inHeap = await rig.add("InMemoryDROP");
    await rig.fill(inHeap, bytes);
    expected.set(inHeap, bytes).set(await writtenByCommand(rig, bytes), bytes);
  }
  let isReleased = false;
  const releasing = rig.data.release().finally(() => {
    isReleased = true;
  });
  const reads: Promise<boolean>[] = [];
  for (let last = false; !last && reads.length < 2_000; await setImmediate()) {
    last = isReleased;
    for (const [drop, bytes] of expected) reads.push(rig.read(drop).then((got) => got.equals(bytes)));
  }
  expect(await Promise.all(reads)).not.toContain(false);
  await releasing;
});
