import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PathFinding_State, RecordedPath } from "@freshet/api/node_agent";
import { attemptBy, type DataRig, NEVER, PORTS } from "@freshet/test/data-rig";
import { restartRig, startRig } from "@freshet/test/data-rigs";
import { scratchDir } from "@freshet/test/scratch";
import { describe, expect, it } from "vitest";

const text = (path: string): string => readFileSync(path, "utf8");

describe("a file output", () => {
  it("may be written by path, made a folder, or left alone", async () => {
    const rig = startRig();
    const sizes = [];
    for (const app of [
      (path: string) => writeFileSync(path, "123456789"),
      (path: string) => writeFileSync(join(mkdirSync(path, { recursive: true }) as string, "table"), "abc"),
      () => undefined,
    ]) {
      const drop = await rig.add("FileDROP", { filepath: `out${rig.held.size}` });
      await rig.begin(drop);
      const output = rig.output(drop);
      app(output.path as string);
      await output.commit();
      const { size, location } = await rig.seal(drop);
      sizes.push([size, statSync(location).isFile()]);
    }
    expect(sizes).toEqual([
      [9, true],
      [3, false],
      [0, true],
    ]);
    expect(rig.held.get(0)?.content?.checksum).toBe(0xe3069283);
  });

  it("starts clean after a failure and after a crash", async () => {
    const rig = startRig();
    const drop = await rig.add("FileDROP", { filepath: "log é.txt" });
    const files = await rig.begin(drop);
    const failed = rig.output(drop);
    const path = failed.path as string;
    appendFileSync(path, "failed");
    await failed.abort();
    await files.end(() => false);
    expect(existsSync(path)).toBe(false);
    await rig.begin(drop);
    appendFileSync(rig.output(drop).path as string, "crashed");
    const resumed = restartRig(rig);
    await resumed.data.restorePath({ ...RecordedPath.create(), path: drop.path, start: rig.starts.get(0) });
    await resumed.begin(drop);
    const output = resumed.output(drop);
    appendFileSync(path, "good");
    await output.commit();
    expect(text((await resumed.seal(drop)).location)).toBe("good");
  });

  it("replaces a file that was there only on success, and never deletes it", async () => {
    const [rig, folder] = [startRig(), scratchDir()];
    const filepath = join(folder, "mine");
    writeFileSync(filepath, "the user's", { mode: 0o640 });
    const drop = await rig.add("FileDROP", { filepath });
    const failed = rig.output(drop);
    await failed.write(Buffer.from("partial"));
    await failed.abort();
    expect([text(filepath), readdirSync(folder)]).toEqual(["the user's", ["mine"]]);
    await rig.data.expire(drop, await rig.fill(drop, "new"));
    expect([text(filepath), statSync(filepath).mode & 0o777]).toEqual(["new", 0o640]);
  });

  it("expires after its last reader, with its folder if asked", async () => {
    const rig = startRig();
    const drop = await rig.add("FileDROP", { filepath: "scratch/a", delete_parent_directory: true });
    const content = await rig.fill(drop, "x");
    const { location } = content;
    const reader = rig.input(drop);
    await rig.data.expire(drop, content);
    expect(text(location)).toBe("x");
    reader.release();
    await expect.poll(() => existsSync(join(location, ".."))).toBe(false);
  });

  it("joins several producers in link order, without what a failed one wrote", async () => {
    const rig = startRig();
    const drop = await rig.add("FileDROP", { filepath: "all.txt" }, { producers: [1, 2] });
    const [failed, second] = [rig.output(drop, attemptBy(1)), rig.output(drop, attemptBy(2))];
    writeFileSync(second.path as string, "two");
    await failed.write(Buffer.from("oops"));
    await Promise.all([failed.abort(), second.commit()]);
    await rig.contribute(drop, "one", attemptBy(1));
    await rig.seal(drop);
    expect(text(join(rig.data.dir, "all.txt"))).toBe("onetwo");
  });

  it.skipIf(!existsSync("/dev/full"))("says plainly that the disk is full", async () => {
    const rig = startRig();
    const output = rig.output(await rig.add("FileDROP", { filepath: "/dev/full" }));
    await expect(output.write(Buffer.from("x"))).rejects.toThrow("cannot write /dev/full: the disk is full");
    await output.abort();
  });

  it("is intact only with the same bytes", async () => {
    const rig = startRig();
    const drop = await rig.add("FileDROP");
    const content = await rig.fill(drop, "abc");
    const stateOn = async ({ data }: DataRig) =>
      (await data.checkPath(RecordedPath.create({ content }), false, NEVER)).state;
    expect(await stateOn(restartRig(rig))).toBe(PathFinding_State.INTACT);
    writeFileSync(content.location, "abc");
    expect(await stateOn(rig)).toBe(PathFinding_State.INTACT);
    writeFileSync(content.location, "abd");
    expect(await stateOn(rig)).toBe(PathFinding_State.CHANGED);
  });
});

describe("an input file", () => {
  const root = { producers: [] };

  it("is taken as it is and never deleted, even if it is a folder", async () => {
    const [rig, folder] = [startRig(), scratchDir()];
    writeFileSync(join(folder, "in"), "input");
    for (const filepath of [join(folder, "in"), folder]) {
      const drop = await rig.add("FileDROP", { filepath }, root);
      const content = await rig.seal(drop);
      expect(content).toMatchObject({ size: 5, location: filepath });
      await rig.data.expire(drop, content);
    }
    expect(text(join(folder, "in"))).toBe("input");
  });

  it("is empty if it is missing, unless it is checked", async () => {
    const rig = startRig();
    const filepath = join(scratchDir(), "mistyped");
    const marker = await rig.add("FileDROP", { filepath }, root);
    expect(text((await rig.seal(marker)).location)).toBe("");
    expect(existsSync(filepath)).toBe(false);
    const checked = await rig.add("FileDROP", { filepath, check_filepath_exists: true }, root);
    await expect(rig.seal(checked)).rejects.toThrow(`${filepath} does not exist`);
    const folder = await rig.add("DirectoryDROP", { dirname: filepath, check_exists: true }, root);
    await expect(rig.seal(folder)).rejects.toThrow(`${filepath} does not exist`);
  });

  it("can be filled from outside the graph", async () => {
    const rig = startRig();
    const drop = await rig.add("FileDROP", {}, root);
    await rig.fill(drop, "uploaded");
    expect(await rig.text(drop)).toBe("uploaded");
  });
});

describe("a folder", () => {
  it("is not emptied for a retry once another drop lives in it", async () => {
    const rig = startRig();
    const folder = await rig.add("DirectoryDROP", { dirname: "out" });
    folder.path?.writtenMeanwhile.push("a");
    const files = await rig.begin(folder);
    const failed = rig.output(folder);
    writeFileSync(join(failed.path as string, "half"), "written");
    const { location } = await rig.fill(await rig.add("FileDROP", { filepath: "out/a" }), "keep");
    await expect(failed.write(Buffer.from("x"))).rejects.toThrow("is a folder");
    await failed.abort();
    await files.end(() => false);
    expect([text(location), readdirSync(failed.path as string)]).toEqual(["keep", ["a"]]);
  });

  it("is left for the app to make if the graph says so", async () => {
    const rig = startRig();
    const { path } = rig.data.output(
      await rig.add("DirectoryDROP", { create_if_missing: false }),
      PORTS,
      attemptBy(),
      false,
    );
    expect(existsSync(path as string)).toBe(false);
  });

  it.each([
    ["FileDROP", { filepath: "box/a" }, undefined],
    ["FileDROP", { filepath: "box/deeper/a" }, "directly in"],
    ["InMemoryDROP", {}, "only files and directories"],
  ])("as a container checks its child %s %j", async (kind, params, refusal) => {
    const rig = startRig();
    const child = await rig.add(kind, params);
    await rig.fill(child, "abc");
    const sealing = rig.seal(await rig.add("DirectoryContainer", { dirname: "box" }, { producers: [child.index] }));
    if (refusal) await expect(sealing).rejects.toThrow(refusal);
    else expect(await sealing).toMatchObject({ size: 3 });
  });
});
