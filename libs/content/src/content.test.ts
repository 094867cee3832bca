import { randomBytes } from "node:crypto";
import { appendFileSync, cpSync, mkdirSync, statSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { createLogger } from "@freshet/telemetry/log";
import { scratchDir } from "@freshet/test/scratch";
import { beforeEach, describe, expect, it } from "vitest";
import { NamedCode } from "./code/named-code.ts";
import { EMPTY_HASH, Hasher } from "./hash.ts";
import { Sums } from "./sums.ts";

const { signal } = new AbortController();

function sumsIn(workDir = scratchDir()): Sums {
  return new Sums({ settings: { workDir, log: createLogger() } });
}

function folderWith(files: Record<string, string | Buffer>): string {
  const folder = scratchDir();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content, { mode: name.startsWith("bin/") ? 0o755 : 0o644 });
  }
  return folder;
}

describe("the hash of content", () => {
  function hashInChunks(bytes: Buffer, size: number): string {
    const hasher = new Hasher();
    for (let at = 0; at < bytes.length; at += size) hasher.add(bytes.subarray(at, at + size), true);
    return hasher.digest();
  }

  it("does not depend on how the bytes are cut, and shows any one of them", () => {
    const bytes = randomBytes(3 * 2 ** 20 + 5);
    const hashes = [1_001, 2 ** 16, 2 ** 20 + 1, 2 ** 20].map((size) => hashInChunks(bytes, size));
    expect(new Set(hashes).size).toBe(1);
    for (const at of [0, 2 ** 20, bytes.length - 1]) {
      const changed = Buffer.from(bytes);
      changed[at] ^= 1;
      expect(hashInChunks(changed, 2 ** 20)).not.toBe(hashes[0]);
    }
    expect(hashInChunks(Buffer.alloc(1), 1)).not.toBe(EMPTY_HASH);
    expect(hashInChunks(Buffer.alloc(1), 1)).not.toBe(hashInChunks(Buffer.alloc(2), 1));
  });

  it("is the same for a copy of a folder, but not after one byte changes at the same date", async () => {
    const folder = folderWith({ "a/large": randomBytes(2 ** 21), "a/small": "one" });
    const copy = join(scratchDir(), "copy");
    cpSync(folder, copy, { recursive: true });
    const sums = sumsIn();
    const hash = await sums.hashOf(folder, { signal });
    expect(await sums.hashOf(copy, { signal })).toBe(hash);
    const { atime, mtime } = statSync(join(folder, "a/small"));
    writeFileSync(join(folder, "a/small"), "two");
    utimesSync(join(folder, "a/small"), atime, mtime);
    expect(await sums.hashOf(folder, { signal })).not.toBe(hash);
  });

  it("covers what a link in a folder leads to, and ends in a circle of links", async () => {
    const [folder, outside] = [scratchDir(), folderWith({ file: "one" })];
    symlinkSync(outside, join(folder, "out"));
    symlinkSync(folder, join(outside, "back"));
    const before = await sumsIn().hashOf(folder, { signal });
    writeFileSync(join(outside, "file"), "two");
    expect(await sumsIn().hashOf(folder, { signal })).not.toBe(before);
  });

  it("is not read again for a large file that has not changed", async () => {
    const [path, workDir] = [join(folderWith({ large: randomBytes(2 ** 21) }), "large"), scratchDir()];
    const hash = await sumsIn(workDir).hashOf(path, { signal });
    const untouchable = Object.freeze({ bytesToSum: 0, bytesSummed: 0 });
    expect(await sumsIn(workDir).hashOf(path, { signal, progress: untouchable })).toBe(hash);
  });
});

describe("the code that a command names", () => {
  const FILES = {
    "bin/tool": '#!/bin/sh\n. "$(dirname "$0")/../lib.sh"',
    "lib.sh": "echo $BAND",
    "my step.py": "import os, helper\nfrom pack import part",
    "helper.py": "",
    "pack/part.py": "",
    "a.txt": "",
    "b.txt": "",
    log: "",
  };
  let home: string;
  let variables: Record<string, string>;
  beforeEach(() => {
    home = folderWith(FILES);
    variables = { HOME: home, PATH: `${home}/bin`, BAND: "L", RUN: "env tool -v" };
  });
  const codeOf = (command: string, cwd = scratchDir()): NamedCode =>
    new NamedCode({ cwd, variable: (name) => variables[name] }).addCommand(command);
  const TOOL = ["program tool", "script ~/lib.sh", "variable BAND"];

  it.each([
    ["tool %i0 >> ~/log 2>&1 | tee -a ~/log # ~/a.txt", TOOL],
    ["x=$(nice -n 3 tool)", TOOL],
    ["sh -c 'true; tool'", TOOL],
    ["$RUN", [...TOOL, "variable RUN"]],
    ['python3 ~/"my step.py"', ["script ~/my step.py", "file ~/helper.py", "file ~/pack/part.py"]],
    ["cd ~ && cat *.txt", ["file ~/a.txt", "file ~/b.txt"]],
    ["d=~; cat --from=$d/a.txt <$d/b.txt", ["file ~/a.txt", "file ~/b.txt"]],
    ["PATH=~/pack part.py", ["file ~/pack/part.py"]],
    ["echo tool it's", []],
  ])("in %s", async (command, names) => {
    const parts = await codeOf(command).parts(sumsIn(), signal);
    expect(parts.map(({ name }) => name.replace(home, "~")).sort()).toEqual(names.toSorted());
  });

  it("is in doubt if it changes meanwhile, or if the command leaves a file in its folder", () => {
    const cwd = scratchDir();
    const [reading, writing] = [codeOf("cat ~/log"), codeOf("date > notes", cwd)];
    expect([reading.doubt(), writing.doubt()]).toEqual([undefined, undefined]);
    appendFileSync(join(home, "log"), "more");
    writeFileSync(join(cwd, "notes"), "");
    expect(reading.doubt()).toMatch(/log changed while it ran/);
    expect(writing.doubt()).toMatch(/left notes in the session's folder/);
  });
});
