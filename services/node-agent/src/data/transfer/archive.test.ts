import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { gather } from "@freshet/content/chunks";
import { scratchDir } from "@freshet/test/scratch";
import { expect, it } from "vitest";
import { archiveOf, unpack } from "./archive.ts";

const bash = (script: string, cwd: string, input?: Uint8Array): Buffer =>
  execFileSync("bash", ["-ec", script], { cwd, input });

const PLANT = `mkdir -p tree/locked tree/empty; cd tree; long=$(printf 'é%.0s' {1..90})
  echo a > $'caf\\xe9'; head -c 1500 /dev/zero > locked/$long; ln $'caf\\xe9' twin; ln -s locked/$long link
  chmod 2750 twin; touch -d 2001-02-03 twin; chmod 555 locked`;
const LIST =
  "find . ! -type d -printf '%p %M %n %s %l\\n' -o -printf '%p %M\\n' | LC_ALL=C sort; date -r twin +%F; cat link twin";

it("a folder comes out of its archive as it went in, here and with GNU tar", async () => {
  const dir = scratchDir();
  bash(PLANT, dir);
  const archive = await gather(archiveOf(join(dir, "tree")));
  await unpack([archive], join(dir, "ours"));
  // GNU tar would otherwise make the folder read-only before its file arrives, which only root gets past.
  bash("mkdir gnu; tar --delay-directory-restore -xpf - -C gnu", dir, archive);
  const [original, ...copies] = ["tree", "ours", "gnu"].map((name) => bash(LIST, join(dir, name)).toString("latin1"));
  bash("chmod -R u+w .", dir);
  expect(copies).toEqual([original, original]);
});

it.each([
  ["a name", "tar -cPf - --transform 's,^,../,' file"],
  ["a link", "ln -s .. up; tar -cf - up; rm up; mkdir up; cp file up; tar -cf - up/file"],
])("an archive cannot leave its folder by %s", async (way, script) => {
  const [source, dir] = [scratchDir(), scratchDir()];
  const whole = bash(`echo x > file; ${script}`, source);
  // The first of two archives in a row is cut down to its one header.
  const archive = way === "a link" ? Buffer.concat([whole.subarray(0, 512), whole.subarray(whole.length / 2)]) : whole;
  await expect(unpack([archive], join(dir, "inner"))).rejects.toThrow("would leave its folder");
  expect(existsSync(join(dir, "file"))).toBe(false);
});

it("an archive that is cut short is refused", async () => {
  const dir = scratchDir();
  bash("mkdir tree; head -c 2000 /dev/zero > tree/data", dir);
  const archive = await gather(archiveOf(join(dir, "tree")));
  await expect(unpack([archive.subarray(0, 2048)], join(dir, "copy"))).rejects.toThrow("cut short");
});
