import { execFileSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { scratchDir } from "@freshet/test/scratch";
import { expect, it, onTestFinished, vi } from "vitest";
import { matchFiles } from "./file-patterns.ts";

const FILES = [
  ...["a.txt", "B.txt", "b1.dat", "b2.dat", "-n.txt", ".hidden.txt", "it's (1).txt", "\nfirst.txt", "é.txt", "😀.txt"],
  ...["*.txt", "[x].txt", "back\\slash.txt", "sub/c.txt", "sub/line\nbreak/d.txt", "sub/.git/e.txt", "obs.ms/table"],
];

function folderWithFiles(): string {
  const folder = join(scratchDir(), "my [data] {a,b} *");
  for (const file of FILES) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), "");
  }
  return folder;
}

it.each([
  ...["*", "*.txt", "?.txt", "b[12].dat", "b[!1].dat", "[a-b]*", "*.{txt,dat}", "{a,{B,none}}.txt", ".*.txt", "*/"],
  ...["**/*.txt", "sub/**/d.txt", "*/*.txt", "\\*.txt", "\\[x].txt", "a.txt", "none", "none/*", "a.txt/*", "*\\(1\\)*"],
])("matches %j as bash does", async (pattern) => {
  const folder = folderWithFiles();
  const script = `for path in ${pattern}; do [ -e "$path" ] && printf '%s\\0' "$PWD/\${path%/}"; done | sort -zu`;
  const options = { cwd: folder, env: { ...process.env, LC_ALL: "C.UTF-8" }, encoding: "utf8" } as const;
  const expected = execFileSync("bash", ["-O", "globstar", "-c", script], options).split("\0").slice(0, -1);
  expect(await matchFiles(pattern, folder)).toEqual(expected);
});

it("takes a variable's value as it is, and refuses one that is not set", async () => {
  const folder = folderWithFiles();
  vi.stubEnv("DATA", folder);
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(await matchFiles("$DATA/a.*", "/")).toEqual([join(folder, "a.txt")]);
  await expect(matchFiles("$NO_SUCH_VARIABLE/*", folder)).rejects.toThrow("$NO_SUCH_VARIABLE is not set");
});

it("lists a broken link, and does not walk in a circle", async () => {
  const folder = scratchDir();
  symlinkSync(".", join(folder, "again"));
  symlinkSync("gone", join(folder, "broken.txt"));
  expect(await matchFiles("**/*.txt", folder)).toEqual([join(folder, "broken.txt")]);
});

it("refuses a name that is not UTF-8 instead of leaving it out", async () => {
  const folder = scratchDir();
  writeFileSync(Buffer.concat([Buffer.from(`${folder}/`), Buffer.from("é.txt", "latin1")]), "");
  await expect(matchFiles("*.txt", folder)).rejects.toThrow("is not UTF-8");
  expect(await matchFiles("*.dat", folder)).toEqual([]);
});
