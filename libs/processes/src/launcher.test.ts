import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { installedPath } from "@freshet/installation/paths";
import { commandHost } from "@freshet/test/command-host";
import { isRunning } from "@freshet/test/processes";
import { scratchDir } from "@freshet/test/scratch";
import { expect, it, onTestFinished } from "vitest";
import type { Child } from "./child.ts";
import { describeExit } from "./exit.ts";
import { type Launch, Launcher } from "./launcher.ts";
import { endOrphans } from "./orphans.ts";
import { ownerEnvironment } from "./ownership.ts";

const PATIENT = { timeout: 30_000 };

function setUp() {
  const cwd = scratchDir();
  const host = commandHost(cwd);
  onTestFinished(() => host.close());
  const start = (launch: Omit<Launch, "cwd">) => host.shared(Launcher).start({ cwd, ...launch });
  const sh = (script: string, launch: Partial<Launch> = {}) => start({ argv: ["bash", "-c", script], ...launch });
  return { cwd, host, start, sh };
}

async function printedPids({ stdout }: Pick<Child, "stdout">): Promise<number[]> {
  const [line] = await once(stdout as NodeJS.ReadableStream, "data");
  return String(line).trim().split(" ").map(Number);
}

it("passes arguments, folder, environment and files", async () => {
  const { cwd, start } = setUp();
  writeFileSync(join(cwd, "in"), "input\n");
  const child = start({
    argv: ["sh", "-c", 'cat; pwd -P; echo "$0|$A|$HOME"; exit 3', "é $(x)"],
    env: { A: "a b", HOME: undefined },
    stdin: { file: join(cwd, "in") },
    stdout: { file: join(cwd, "out") },
  });
  expect(describeExit(await child.ended)).toBe("exited with code 3");
  expect(readFileSync(join(cwd, "out"), "utf8")).toBe(`input\n${cwd}\né $(x)|a b|\n`);
});

it("connects pipes and two-way channels", async () => {
  const child = setUp().sh("tr a-z A-Z >/dev/stdout; rev <&3 >&3", { stdin: "pipe", stdout: "pipe", channels: 1 });
  child.stdin?.end("abc");
  child.channels[0].end("123\n");
  expect(await Promise.all([text(child.stdout as never), text(child.channels[0])])).toEqual(["ABC", "321\n"]);
  expect((await child.ended).code).toBe(0);
});

it("logs what background jobs and /dev/stderr write, and makes no empty log", async () => {
  const { cwd, sh } = setUp();
  const [out, err] = [join(cwd, "out"), join(cwd, "err")];
  const script = "echo one >&2; (sleep 0.1; echo two >/dev/stderr) & yes | head -c 1 >/dev/null";
  await sh(script, { stdout: { log: out }, stderr: { log: err } }).ended;
  expect(readFileSync(err, "utf8")).toBe("one\ntwo\n");
  expect(existsSync(out)).toBe(false);
});

it("says why a program cannot start, and leaks no descriptor", async () => {
  const { cwd, start, sh } = setUp();
  writeFileSync(join(cwd, "data"), "");
  writeFileSync(join(cwd, "script"), "exit 7", { mode: 0o755 });
  expect((await start({ argv: ["./script"] }).ended).code).toBe(7);
  const before = readdirSync("/dev/fd").length;
  const stderr = { log: join(cwd, "err") };
  expect(() => start({ argv: ["no-such-program"], stderr })).toThrow("it is not on the PATH");
  expect(() => start({ argv: ["./data"], stderr })).toThrow("permission denied");
  expect(() => sh("true", { cwd: join(cwd, "gone"), stderr })).toThrow("gone does not exist");
  expect(() => sh("x".repeat(2 ** 22))).toThrow("longer than the system allows");
  expect(() => sh("a\0b")).toThrow("NUL");
  await sh("echo text >&2", { stderr }).ended;
  expect(readdirSync("/dev/fd").length).toBe(before);
});

it("names signals and a full disk", async () => {
  const { cwd, sh } = setUp();
  expect(describeExit(await sh("kill -KILL $$").ended)).toBe("was killed by SIGKILL");
  const full = await sh("echo x >/dev/full", { stderr: { log: join(cwd, "err") }, env: { LC_ALL: "C" } }).ended;
  expect(describeExit(full, [cwd])).toBe("exited with code 1: a disk is full");
});

it("ends everything that a command started on abort, also what ignores SIGTERM or has its own group", async () => {
  const abort = new AbortController();
  const script = "trap '' TERM; sleep 99 & a=$!; set -m; sleep 99 & echo $$ $a $!; wait";
  const child = setUp().sh(script, { stdout: "pipe", signal: abort.signal });
  const pids = await printedPids(child);
  abort.abort();
  expect(await child.ended).toMatchObject({ signal: "SIGKILL", outOfMemory: false });
  expect(pids.map(isRunning)).toEqual([false, false, false]);
});

it("ends the leftovers of a failure at once, and those of a success with the agent", async () => {
  const { host, sh } = setUp();
  const children = [1, 0].map((code) => sh(`sleep 99 & echo $!; exit ${code}`, { stdout: "pipe" }));
  const pids = (await Promise.all(children.map(printedPids))).flat();
  await Promise.all(children.map((child) => child.ended));
  expect(pids.map(isRunning)).toEqual([false, true]);
  await host.close();
  expect(pids.map(isRunning)).toEqual([false, false]);
});

it("leaves nothing running after kill -9 of the agent", async () => {
  const cwd = scratchDir();
  const script = `
    import { commandHost } from "./test/support/command-host.ts";
    import { Launcher } from "./libs/processes/src/launcher.ts";
    const cwd = process.argv[1];
    const argv = ["bash", "-c", "env -i sleep 99 & a=$!; set -m; sleep 99 & echo $$ $a $!; wait"];
    commandHost(cwd).shared(Launcher).start({ argv, cwd, stdout: "pipe" }).stdout.pipe(process.stdout);`;
  const args = ["--import", "tsx", "--input-type=module", "-e", script, cwd];
  const agent = spawn(process.execPath, args, { cwd: installedPath("."), stdio: ["ignore", "pipe", "inherit"] });
  const pids = await printedPids(agent);
  expect(pids.map(isRunning)).toEqual([true, true, true]);
  agent.kill("SIGKILL");
  await expect.poll(() => pids.filter(isRunning), PATIENT).toEqual([]);
});

it("ends the orphans of an earlier start of this agent, and no others", async () => {
  const { cwd, host } = setUp();
  expect(await endOrphans(host)).toBe(0);
  const pids = [commandHost(cwd), host, commandHost(scratchDir())].map((owner) => {
    const sleeper = spawn("sleep", ["99"], { env: { ...process.env, ...ownerEnvironment(owner) } });
    onTestFinished(() => void sleeper.kill());
    return sleeper.pid as number;
  });
  expect(await endOrphans(host)).toBe(1);
  expect(pids.map(isRunning)).toEqual([false, true, true]);
});

it.runIf(process.platform === "linux")("counts what the children of a stopped command had used", PATIENT, async () => {
  const work = `import os, time
os.write(os.open("/dev/null", os.O_WRONLY), bytes(5_000_000))
while time.process_time() < 0.3: pass
print(os.getpid(), flush=True)
time.sleep(60)`;
  const limit = new AbortController();
  const child = setUp().sh(`python3 -c '${work}'; true`, { stdout: "pipe", signal: limit.signal });
  await printedPids(child);
  limit.abort();
  const { usage } = await child.ended;
  expect(usage?.cpuSeconds).toBeGreaterThan(0.25);
  expect(usage?.writtenBytes).toBeGreaterThan(5_000_000);
});
