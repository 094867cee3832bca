import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { gatedFolder } from "../support/gated-run.ts";
import { linesOf } from "../support/processes.ts";
import { bash, file } from "../support/specs.ts";
import { ready } from "../support/stack.ts";
import { until } from "../support/until.ts";

const hasNamespaces = spawnSync("unshare", ["-rm", "true"]).status === 0;
const STACK_TRACE = /^ +at /m;

/** A folder whose state is on a small disk, which only the commands that are started here can see. */
async function onSmallDisk(roomBytes = 0) {
  const folder = gatedFolder(roomBytes);
  const { cwd } = folder;
  mkdirSync(join(cwd, "disk"));
  const mount = "mount -t tmpfs -o size=40m,nr_inodes=3000 tmpfs disk && echo mounted && exec cat";
  const keeper = spawn("unshare", ["-rm", "sh", "-c", mount], { cwd });
  onTestFinished(() => void keeper.kill());
  await once(keeper.stdout, "data");
  const through = ["nsenter", `--target=${keeper.pid}`, "--user", "--mount", "--preserve-credentials", "--wd"];
  const path = (name: string): string => `/proc/${keeper.pid}/root${cwd}/disk/${name}`;
  const env = { FRESHET_STATE_DIR: "disk/state" };
  const start = (args: string[], wrapper: string[] = []) =>
    folder.start(args, { through: [...through, ...wrapper], env });
  return {
    ...folder,
    start,
    path,
    freshet: (...args: string[]) => start(args).ended,
    fill: () => expect(() => writeFileSync(path("filler"), Buffer.alloc(41 << 20), { flag: "a" })).toThrow("ENOSPC"),
    makeRoom: () => rmSync(path("filler")),
  };
}

describe.skipIf(!hasNamespaces)("on a full disk", () => {
  it("a run fails in words, is recorded, and resumes once there is room", async () => {
    // A few bytes might still fit into what the database has freed of its reserve.
    const { cwd, start, freshet, fill, makeRoom, path, atGate, openGate } = await onSmallDisk(6 << 20);
    const run = start(["run", "gated.json", "--session", "s"]);
    await atGate();
    fill();
    openGate();
    const { code, stderr } = await run.ended;
    expect([code, stderr]).toEqual([1, expect.stringMatching(/disk.* full.*freshet resume s/s)]);
    expect(stderr).not.toMatch(STACK_TRACE);
    const reserves = [];
    for (let times = 0; times < 2; times++) {
      fill();
      expect((await freshet("status", "s")).stdout).toContain("FAILED");
      reserves.push(statSync(path("state/reserve")).size);
    }
    // Looking does not wear the reserve away.
    expect(reserves[0] - reserves[1]).toBeLessThan(64 << 10);
    makeRoom();
    expect((await freshet("resume", "s")).code).toBe(0);
    expect(linesOf(join(cwd, "ran")).filter((name) => name !== "second")).toEqual(["first", "third"]);
  });

  it("a database that has used its reserve stops the run, and gc still makes room", async () => {
    const { cwd, start, freshet, fill, path, atGate, openGate } = await onSmallDisk();
    const large = [bash("make", "head -c 12000000 /dev/zero > %o0", { outputs: ["cube"] }), file("cube")];
    const many = Array.from({ length: 300 }, (_, at) => bash(`app-${at}`, `true ${crypto.randomUUID()}`));
    writeFileSync(join(cwd, "large.json"), JSON.stringify(large));
    writeFileSync(join(cwd, "many.json"), JSON.stringify(many));
    await freshet("run", "large.json", "--session", "old");
    const up = start(["up"]);
    await ready(up);
    await freshet("submit", "gated.json", "--session", "s");
    await atGate();
    await until("the first app is recorded", async () => /1 completed/.test((await freshet("status", "s")).stdout));
    truncateSync(path("state/reserve"), 4 << 20);
    fill();
    const submission = start(["submit", "many.json"]);
    const { code, stderr } = await up.ended;
    submission.child.kill();
    expect([code, stderr]).toEqual([1, expect.stringMatching(/the disk is full.*freshet gc/s)]);
    expect(stderr).not.toMatch(STACK_TRACE);

    fill();
    const freed = await freshet("gc", "old", "--include-results");
    expect(freed).toMatchObject({ code: 0, stdout: expect.stringContaining("1 session") });
    openGate();
    expect((await freshet("resume", "s")).code).toBe(0);
    expect(linesOf(join(cwd, "ran")).filter((name) => name !== "second")).toEqual(["first", "third"]);
  });

  it("that has run out of files and not of bytes, a run fails in words, and status and gc work", async () => {
    const { start, freshet, path, atGate, openGate } = await onSmallDisk();
    let made = 0;
    function useUpFiles(): void {
      for (;;) writeFileSync(path(`empty-${made++}`), "");
    }
    await freshet("run", "quick.json", "--session", "old");
    const run = start(["run", "gated.json", "--session", "s"]);
    await atGate();
    expect(useUpFiles).toThrow("ENOSPC");
    openGate();
    expect(await run.ended).toMatchObject({ code: 1, stderr: expect.stringMatching(/disk.* full.*freshet resume s/s) });
    expect(useUpFiles).toThrow("ENOSPC");
    expect((await freshet("status", "s")).stdout).toContain("FAILED");
    expect(useUpFiles).toThrow("ENOSPC");
    const freed = await freshet("gc", "old", "--include-results");
    expect(freed).toMatchObject({ code: 0, stdout: expect.stringContaining("1 session") });
    for (let n = 0; n < 200; n++) rmSync(path(`empty-${n}`));
    expect((await freshet("resume", "s")).code).toBe(0);
  });

  it("a first run says so, and so does a command whose output goes there", async () => {
    const { start, freshet, fill, makeRoom } = await onSmallDisk();
    fill();
    const outcomes = [
      await freshet("run", "quick.json"),
      await start(["unroll", "quick.json"], ["sh", "-c", 'exec "$@" > disk/output', "sh"]).ended,
    ];
    for (const { code, stderr } of outcomes) {
      expect([code, stderr]).toEqual([1, expect.stringContaining("disk is full")]);
      expect(stderr).not.toMatch(STACK_TRACE);
    }
    makeRoom();
    expect((await freshet("run", "quick.json")).code).toBe(0);
  });
});
