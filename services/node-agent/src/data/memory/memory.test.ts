import { randomBytes } from "node:crypto";
import { existsSync, readFileSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { ExternalStore } from "@freshet/components/store";
import { attemptBy, bytesOf, NEVER, PORTS, SESSION } from "@freshet/test/data-rig";
import { restartRig, startRig } from "@freshet/test/data-rigs";
import { crc32c } from "@freshet/transfer/checksum";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseDataUrl } from "../urls/data-url.ts";
import { Pack } from "./pack.ts";

const MiB = 2 ** 20;

describe("memory drops", () => {
  it("have the published CRC32C, however the bytes are cut", async () => {
    const rig = startRig();
    const drop = await rig.add("InMemoryDROP");
    const output = rig.output(drop);
    for (const part of ["1234", "", "56789"]) await output.write(Buffer.from(part));
    await output.commit();
    expect(await rig.seal(drop)).toMatchObject({ size: 9, checksum: 0xe3069283, location: "" });
  });

  it("share bytes along a chain without a copy", async () => {
    const rig = startRig();
    const bytes = randomBytes(9 * MiB);
    const [first, second] = [await rig.add("InMemoryDROP"), await rig.add("InMemoryDROP")];
    await rig.fill(first, bytes);
    for await (const chunk of rig.input(first).stream()) await rig.fill(second, chunk);
    expect((await rig.input(second).read()).buffer).toBe(bytes.buffer);
  });

  it("sum a shared chunk afresh when it follows other bytes", async () => {
    const rig = startRig();
    const bytes = randomBytes(MiB);
    for (const parts of [[bytes], [bytes], [bytes, bytes], [Buffer.from("x"), bytes]]) {
      const drop = await rig.add("InMemoryDROP");
      const output = rig.output(drop);
      for (const part of parts) await output.write(part);
      await output.commit();
      const whole = Buffer.concat(parts);
      expect(await rig.seal(drop)).toMatchObject({ size: whole.length, checksum: crc32c(whole) });
    }
  });

  it("join the last committed attempt of each producer in link order", async () => {
    const rig = startRig();
    const drop = await rig.add("InMemoryDROP", {}, { producers: [7, 5, 6, 8] });
    await rig.contribute(drop, "old", attemptBy(5));
    await rig.contribute(drop, "old", attemptBy(8));
    await rig.contribute(drop, "C", attemptBy(6));
    const failed = rig.output(drop, attemptBy(7));
    await failed.write(Buffer.from("partial"));
    await failed.abort();
    await rig.contribute(drop, "B", attemptBy(5));
    await rig.contribute(drop, "A", attemptBy(7));
    await rig.output(drop, attemptBy(8)).commit();
    await rig.seal(drop);
    expect(await rig.text(drop)).toBe("ABC");
    await rig.data.expire(drop);
    expect(rig.plane.usedMemoryBytes).toBe(0);
  });

  it("refuse an earlier epoch and a write after the end, and leave a final drop alone", async () => {
    const rig = startRig();
    const drop = await rig.add("InMemoryDROP");
    const stale = rig.output(drop);
    await stale.write(Buffer.from("stale"));
    rig.data.fence(1);
    await rig.contribute(drop, "fresh", attemptBy(undefined, { epoch: 1 }));
    await expect(stale.commit()).rejects.toThrow("superseded");
    await stale.abort();
    await expect(stale.write(Buffer.from("late"))).rejects.toThrow("after its app has ended");
    await rig.seal(drop);
    const discarded = rig.data.output(drop, PORTS, attemptBy(undefined, { epoch: 1 }), true);
    await discarded.write(Buffer.from("again"));
    await discarded.commit();
    expect(await rig.text(drop)).toBe("fresh");
  });

  it("evict what is used up and not read, and then spill", async () => {
    const rig = startRig({ budget: 7 * MiB });
    const drops = [];
    for (const params of [{ persist: true }, {}, {}]) {
      const drop = await rig.add("InMemoryDROP", params);
      await rig.fill(drop, Buffer.alloc(2 * MiB, drop.index));
      drops.push(drop);
    }
    const [persistent, beingRead, idle] = drops;
    const reader = rig.input(beingRead);
    for (const { index } of drops) rig.data.usedUp(index);
    const large = await rig.add("InMemoryDROP");
    const bytes = randomBytes(4 * MiB);
    await rig.fill(large, bytes);
    expect(rig.plane.usedMemoryBytes).toBeLessThan(5 * MiB);
    expect((await rig.read(large)).equals(bytes)).toBe(true);
    expect((await rig.read(persistent)).length).toBe(2 * MiB);
    expect((await reader.read()).length).toBe(2 * MiB);
    await expect(rig.read(idle)).rejects.toThrow("Set persist");
  });

  it("do not expire while they are read", async () => {
    const rig = startRig();
    const drop = await rig.add("InMemoryDROP");
    await rig.fill(drop, "still here");
    const reader = rig.input(drop);
    await rig.data.expire(drop);
    expect(await rig.text(drop)).toBe("still here");
    reader.release();
    await expect(rig.read(drop)).rejects.toThrow("NOT_FOUND");
  });

  it.each([false, true])("outlast the session if worth keeping (keepData %s)", async (keepData) => {
    const rig = startRig({ keepData });
    const cases = [
      { params: {}, size: 10, usedUp: true, kept: true },
      { params: {}, size: 0, usedUp: true, kept: true },
      { params: {}, size: 2 * MiB, usedUp: true, kept: keepData },
      { params: {}, size: 2 * MiB, usedUp: false, kept: true },
      { params: { persist: true }, size: 2 * MiB, usedUp: true, kept: true },
      { params: { precious: true }, size: 2 * MiB, usedUp: true, kept: true },
    ];
    for (const { params, size, usedUp } of cases) {
      const drop = await rig.add("InMemoryDROP", params as Record<string, boolean>);
      await rig.fill(drop, Buffer.alloc(size, drop.index));
      if (usedUp) rig.data.usedUp(drop.index);
    }
    await rig.data.release();
    expect(rig.plane.usedMemoryBytes).toBe(0);

    const resumed = restartRig(rig);
    const added = await resumed.add("InMemoryDROP");
    await resumed.fill(added, "from the second run");
    const intact = [];
    for (const { drop, content } of rig.held.values())
      intact.push(content && (await resumed.data.verify(drop, content)));
    expect(intact).toEqual(cases.map(({ kept }) => kept));
    await resumed.data.release();
    expect(await resumed.text(added)).toBe("from the second run");
    for (const { drop } of [...rig.held.values()].filter((_, index) => cases[index].kept)) {
      expect((await resumed.read(drop)).equals(Buffer.alloc(cases[drop.index].size, drop.index))).toBe(true);
    }
    expect(await resumed.plane.destroy(SESSION)).toBeGreaterThan(4 * MiB);
    expect(existsSync(rig.data.dir)).toBe(false);
  });

  it("never pass a damaged pack for intact", async () => {
    const rig = startRig();
    const drop = await rig.add("InMemoryDROP");
    const content = await rig.fill(drop, "precious");
    await rig.data.release();
    const path = join(rig.data.dir, ".freshet/memory.pack");
    const whole = readFileSync(path);
    for (let at = 0; at < whole.length; at++) {
      writeFileSync(path, Buffer.from(whole).fill(whole[at] ^ 0x81, at, at + 1));
      const { data } = restartRig(rig);
      if (await data.verify(drop, content)) {
        expect(Buffer.from(await data.input(drop, content, PORTS, attemptBy()).read()).toString()).toBe("precious");
      }
      truncateSync(path, at);
      expect((await Pack.open(path)).find(drop.index)).toBeUndefined();
    }
  });
});

describe("shared memory", () => {
  it("is private, mapped without a copy, and gone with the session while views stay good", async () => {
    const rig = startRig();
    const drop = await rig.add("SharedMemoryDROP");
    const bytes = randomBytes(MiB);
    await rig.fill(drop, bytes);
    const input = rig.input(drop);
    const path = await input.asFile();
    expect(statSync(path).mode & 0o777).toBe(0o600);
    const view = await input.read();
    if (process.platform === "linux") {
      expect(path).toMatch(/^\/dev\/shm\//);
      expect(readFileSync("/proc/self/maps", "utf8")).toContain(path);
    }
    input.release();
    await rig.data.release();
    expect(existsSync(path)).toBe(false);
    expect(bytes.equals(view)).toBe(true);
  });

  it("adopts the file that another process wrote, and spills it past the budget", async () => {
    const rig = startRig({ budget: MiB });
    for (const [size, staysShared] of [
      [MiB / 2, true],
      [MiB, false],
    ] as const) {
      const drop = await rig.add("InMemoryDROP");
      const output = rig.output(drop);
      const path = await output.asFile();
      const bytes = randomBytes(size);
      writeFileSync(path, bytes);
      await output.commit();
      await rig.seal(drop);
      expect((await rig.input(drop).asFile()) === path).toBe(staysShared);
      expect(bytes.equals(await rig.input(drop).read())).toBe(true);
    }
    expect(rig.plane.usedMemoryBytes).toBe(MiB / 2);
  });

  it("is cleared when a crashed agent starts again", async () => {
    const rig = startRig();
    const drop = await rig.add("InMemoryDROP");
    await rig.fill(drop, "left behind");
    const paths = await Promise.all([rig.input(drop).asFile(), rig.input(drop).asFile()]);
    expect(paths.map((path) => readFileSync(path, "utf8"))).toEqual(["left behind", "left behind"]);
    restartRig(rig);
    expect(existsSync(paths[0])).toBe(false);
    await rig.data.reset(drop.index);
  });
});

function bucket(objects: Map<string, Buffer>): ExternalStore {
  return {
    kind: "external",
    url: ({ oid }) => `bucket://${oid}`,
    size: async ({ oid }) => objects.get(oid)?.length,
    read: async function* ({ oid }) {
      yield objects.get(oid) as Buffer;
    },
    write: async ({ oid }, file) => void objects.set(oid, readFileSync(file)),
    delete: async ({ oid }) => void objects.delete(oid),
  };
}

describe("external drops", () => {
  it("are stored when they complete, and deleted only if the session stored them", async () => {
    const rig = startRig();
    const objects = new Map([["d1", Buffer.from("given")]]);
    const made = await rig.add(bucket(objects));
    const given = await rig.add(bucket(objects), {}, { producers: [] });
    await rig.contribute(made, "made");
    expect(objects.has("d0")).toBe(false);
    expect(await rig.seal(made)).toMatchObject({ size: 4, location: "bucket://d0" });
    await rig.seal(given);
    const input = rig.input(given);
    expect(readFileSync(await input.asFile(), "utf8")).toBe("given");
    input.release();
    for (const drop of [made, given]) await rig.data.expire(drop);
    expect([...objects.keys()]).toEqual(["d1"]);
    await expect(rig.seal(await rig.add(bucket(objects), {}, { producers: [] }))).rejects.toThrow(
      "bucket://d2 does not exist",
    );
  });
});

describe("data URLs", () => {
  it("can be read for every kind of drop", async () => {
    const rig = startRig();
    const seen = [];
    for (const kind of ["InMemoryDROP", "PlasmaDROP", "FileDROP", "NullDROP", bucket(new Map())]) {
      const drop = await rig.add(kind, {}, { oid: `a/b ${rig.held.size}%` });
      await rig.fill(drop, "bytes");
      const { dataUrl } = rig.input(drop);
      seen.push(`${dataUrl.split(":")[0]} ${await bytesOf((await rig.plane.readUrl(dataUrl, NEVER)).chunks)}`);
    }
    expect(seen).toEqual(["mem bytes", "shm bytes", "file bytes", "null ", "bucket bytes"]);
  });

  it("are parsed or refused plainly", () => {
    const scheme = fc.constantFrom("", "mem://", "shm://a/", "mem://a/%/", "file://", "null://");
    fc.assert(
      fc.property(scheme, fc.string(), (start, rest) => {
        try {
          expect(parseDataUrl(start + rest)).toHaveProperty("kind");
        } catch (error) {
          expect(String(error)).toContain("INVALID_ARGUMENT");
        }
      }),
    );
  });
});
