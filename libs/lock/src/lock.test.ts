import { execFile, spawnSync } from "node:child_process";
import { lutimesSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { scratchDir } from "@freshet/test/scratch";
import { describe, expect, it } from "vitest";
import { stillHolds } from "./claim.ts";
import { type Lock, type LockAttempt, tryLockFile, tryLockFolder } from "./lock.ts";

function taken(attempt: LockAttempt): Lock {
  if ("holder" in attempt) throw new Error(`it is held by ${attempt.holder.pid}`);
  return attempt;
}

const claimOf = (host: string, pid: number): string => JSON.stringify({ purpose: "run", host, pid, started: "" });

function folderWith(claim: string | Buffer): { folder: string; file: string } {
  const folder = scratchDir();
  const file = join(folder, ".lock", "7");
  mkdirSync(join(folder, ".lock"));
  writeFileSync(file, claim);
  return { folder, file };
}

describe("a folder's lock", () => {
  it("has one holder at a time, and names it", () => {
    const folder = scratchDir();
    const lock = taken(tryLockFolder(folder, "up"));
    expect(tryLockFolder(folder, "look")).toMatchObject({ holder: { purpose: "up", pid: process.pid } });
    lock.release();
    expect(stillHolds(lock.claim)).toBe(false);
    taken(tryLockFolder(folder, "look")).release();
  });

  it.each([
    ["zeros", Buffer.alloc(70)],
    ["half a claim", claimOf(hostname(), process.pid).slice(0, 30)],
    ["other JSON", "null"],
    ["no process", claimOf(hostname(), 0)],
    ["a process that has ended", claimOf(hostname(), spawnSync("true").pid)],
  ])("is not blocked by a claim that holds %s", (_, claim) => {
    const { folder } = folderWith(claim);
    const lock = taken(tryLockFolder(folder, "run"));
    expect([readdirSync(join(folder, ".lock")), lock.afterLapse]).toEqual([["8"], false]);
    lock.release();
  });

  it("is taken from another host only once that has been silent for a minute", () => {
    const text = claimOf("elsewhere", 1);
    const { folder, file } = folderWith(text);
    expect(tryLockFolder(folder, "run")).toMatchObject({ holder: { host: "elsewhere" } });
    const earlier = new Date(Date.now() - 61_000);
    lutimesSync(file, earlier, earlier);
    const lock = taken(tryLockFolder(folder, "run"));
    expect([lock.afterLapse, stillHolds({ file, text })]).toEqual([true, false]);
    lock.release();
  });

  it("leaves a successor's claim alone when it is released", () => {
    const lock = taken(tryLockFolder(scratchDir(), "run"));
    writeFileSync(lock.claim.file, claimOf("elsewhere", 1));
    lock.release();
    expect(readFileSync(lock.claim.file, "utf8")).toBe(claimOf("elsewhere", 1));
  });
});

describe("a file's lock", () => {
  it("respects a living writer of release 0.1.0", () => {
    const path = join(scratchDir(), "catalog");
    symlinkSync(`${hostname()} ${process.pid} any-word`, `${path}.lock`);
    expect(tryLockFile(path, "edit")).toMatchObject({ holder: { pid: process.pid } });
  });

  it("loses no update among processes that compete for it, and leaves nothing behind", async () => {
    const folder = scratchDir();
    const path = join(folder, "count");
    writeFileSync(path, "0");
    const script = `
      import { readFileSync, writeFileSync } from "node:fs";
      const [, module, path] = process.argv;
      const { tryLockFile } = await import(module);
      for (let done = 0; done < 150; ) {
        const lock = tryLockFile(path, "edit");
        if (lock.holder) continue;
        writeFileSync(path, String(Number(readFileSync(path)) + 1));
        lock.release();
        done++;
      }`;
    const args = ["--import=tsx", "--input-type=module", "-e", script, join(import.meta.dirname, "lock.ts"), path];
    await Promise.all([1, 2, 3].map(() => promisify(execFile)(process.execPath, args)));
    expect([readFileSync(path, "utf8"), readdirSync(folder)]).toEqual(["450", ["count"]]);
  });
});
