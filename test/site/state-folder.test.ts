import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { freshet } from "../support/cli.ts";
import { gatedFolder } from "../support/gated-run.ts";
import { linesOf } from "../support/processes.ts";
import { until } from "../support/until.ts";

const ON_ANOTHER_HOST = ["unshare", "-ru", "sh", "-c", 'hostname elsewhere && exec "$@"', "sh"];
const hasNamespaces = spawnSync("unshare", ["-ru", "true"]).status === 0;

function filesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((name) => join(folder, name))
    .filter((file) => statSync(file).isFile());
}

/** What a power cut can leave of a file that was not synced. */
function zero(file: string): void {
  writeFileSync(file, Buffer.alloc(statSync(file).size));
}

it.skipIf(!hasNamespaces)("a run that wakes after its lock was taken writes nothing more", async () => {
  const { cwd, start, atGate, openGate } = gatedFolder();
  const sleeper = start(["run", "gated.json", "--session", "sleeper"]);
  await atGate();
  sleeper.child.kill("SIGSTOP");
  for (const claim of filesIn(join(cwd, ".freshet/.lock"))) utimesSync(claim, 0, 0);
  const other = await freshet(["run", "quick.json", "--session", "other"], { cwd, through: ON_ANOTHER_HOST });
  expect(other.code).toBe(0);

  const record = (): unknown => filesIn(join(cwd, ".freshet/database")).map((file) => [file, statSync(file).mtimeMs]);
  const before = record();
  openGate();
  await until("its app has gone on alone", () => linesOf(join(cwd, "ran")).includes("second"));
  sleeper.child.kill("SIGCONT");
  expect(await sleeper.ended).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/lost its lock.*resume sleeper/s),
  });
  expect(record()).toEqual(before);
  expect(linesOf(join(cwd, "ran"))).not.toContain("third");
  expect((await freshet(["cat", "other", "result"], { cwd })).stdout).toBe("quick\n");
  expect((await freshet(["resume", "sleeper"], { cwd })).code).toBe(0);
});

describe("after a power cut", () => {
  it("damaged locks, notice and token do not block", async () => {
    const { cwd } = gatedFolder();
    await freshet(["run", "quick.json", "--session", "night"], { cwd });
    const others = ["stack.json", "token", "database/postmaster.pid"].map((name) => join(cwd, ".freshet", name));
    for (const file of [...filesIn(join(cwd, ".freshet/.lock")), ...others]) writeFileSync(file, Buffer.alloc(70));
    expect(await freshet(["cat", "night", "result"], { cwd })).toEqual({ code: 0, stdout: "quick\n", stderr: "" });
  });

  it("each kind of damage to the database is reported, and leaves the recovery point as it was", async () => {
    const { cwd } = gatedFolder();
    await freshet(["run", "quick.json", "--session", "night-of-the-cut"], { cwd });
    const point = readFileSync(join(cwd, ".freshet/recovery-point"));
    const tables = (database: string): string[] =>
      filesIn(join(database, "base")).filter((file) => readFileSync(file).includes("night-of-the-cut"));
    const damages: Record<string, (database: string) => unknown> = {
      control: (database) => zero(join(database, "global/pg_control")),
      log: (database) => filesIn(join(database, "pg_wal")).map(zero),
      everything: (database) => filesIn(database).map((file) => writeFileSync(file, "")),
      version: (database) => rmSync(join(database, "PG_VERSION")),
      zeroedTables: (database) => tables(database).map(zero),
      garbledTables: (database) => tables(database).map((file) => writeFileSync(file, readFileSync(file).fill(7, 99))),
      folder: (database) => rmSync(database, { recursive: true }),
    };
    for (const [name, damage] of Object.entries(damages)) {
      cpSync(join(cwd, ".freshet"), join(cwd, name), { recursive: true });
      damage(join(cwd, name, "database"));
      const { code, stderr } = await freshet(["sessions", "--state-dir", name], { cwd });
      expect([name, code, stderr]).toEqual([
        name,
        1,
        expect.stringMatching(/^freshet: .* is damaged.*\n.*recover.*\n$/),
      ]);
      expect(readFileSync(join(cwd, name, "recovery-point"))).toEqual(point);
    }
  });

  it("a run that was under way is recovered, and resumes without its finished apps", async () => {
    const { cwd, start, atGate, openGate } = gatedFolder();
    const said = async (...args: string[]): Promise<string> => (await freshet(args, { cwd })).stdout;
    await said("replica", "insert", "sky.fits", "file:///data/sky.fits");
    const point = join(cwd, ".freshet/recovery-point");
    const run = start(["run", "gated.json", "--session", "night"]);
    await atGate();
    await until("a point is taken during the run", () => existsSync(point) && readFileSync(point).includes("night"));
    run.child.kill("SIGKILL");
    await run.ended;
    for (const file of filesIn(join(cwd, ".freshet/database"))) zero(file);

    const whole = readFileSync(point);
    writeFileSync(point, whole.toString("latin1").replace("sky.fits", "sly.fits"), "latin1");
    expect(await freshet(["recover"], { cwd })).toMatchObject({ code: 2, stderr: expect.stringContaining("damaged") });
    writeFileSync(point, whole);
    expect(await said("recover")).toMatch(/back as of.*kept in .*database\.damaged/s);

    openGate();
    expect(await said("resume", "night")).toContain("FINISHED");
    expect(linesOf(join(cwd, "ran")).filter((name) => name !== "second")).toEqual(["first", "third"]);
    await said("replica", "insert", "sky.fits", "file:///copy/sky.fits");
    expect(await said("replica", "lookup", "sky.fits")).toMatch(/\/data\/sky.fits.*\/copy\/sky.fits/s);
  });
});
