import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { installedPath } from "@freshet/installation/paths";
import { describe, expect, it, onTestFinished } from "vitest";
import { freshet } from "../support/cli.ts";
import { gatedFolder } from "../support/gated-run.ts";
import { ready } from "../support/stack.ts";
import { until } from "../support/until.ts";

describe("a hang-up", () => {
  it.each([
    ["leaves `nohup ./freshet run` running", ["nohup", installedPath("freshet")], "FINISHED"],
    ["cancels a run without nohup", [installedPath("freshet")], "CANCELLED"],
  ])("%s", async (_, [program, ...args], status) => {
    const { cwd, atGate, openGate } = gatedFolder();
    const run = spawn(program, [...args, "run", "gated.json", "--json"], { cwd, detached: true });
    onTestFinished(() => void run.kill("SIGKILL"));
    const printed = run.stdout.toArray();
    await atGate();
    // A shell sends it to the job's whole process group.
    process.kill(-(run.pid as number), "SIGHUP");
    if (status === "FINISHED") openGate();
    await once(run, "close");
    expect(JSON.parse(Buffer.concat(await printed).toString()).status).toBe(status);
  });

  it("leaves `nohup freshet up` serving, also as the installed command", async () => {
    const { cwd, start } = gatedFolder();
    const up = start(["up"], { through: ["nohup"] });
    await ready(up);
    up.child.kill("SIGHUP");
    expect((await freshet(["run", "quick.json"], { cwd })).code).toBe(0);
    expect(JSON.parse(readFileSync(join(cwd, ".freshet/stack.json"), "utf8")).pid).toBe(up.child.pid);
    up.child.kill("SIGTERM");
    expect((await up.ended).code).toBe(0);
  });
});

describe("--detach", () => {
  it("prints the id, and leaves the session to status, logs, cancel and resume", async () => {
    const { cwd, atGate, openGate } = gatedFolder();
    const said = async (...args: string[]): Promise<string> => (await freshet(args, { cwd })).stdout;
    const started = await freshet(["run", "-", "--detach"], { cwd, input: readFileSync(join(cwd, "gated.json")) });
    expect(started).toEqual({ code: 0, stdout: expect.stringMatching(/^\S+\n$/), stderr: "" });
    const id = started.stdout.trim();
    await atGate();
    expect(await said("status", id)).toContain("RUNNING");
    await until("its output shows", async () => (await said("logs", id)).includes("at the gate"));
    expect(await said("cancel", id)).toContain("CANCELLED");
    const hasLeft = (): boolean => !existsSync(join(cwd, ".freshet/stack.json"));
    await until("it has left", hasLeft);

    openGate();
    expect(JSON.parse(await said("resume", id, "--detach", "--json"))).toEqual({ session: id });
    const report = join(cwd, ".freshet/detached", `${id}.log`);
    await until("it has finished", () => readFileSync(report, "utf8").includes("FINISHED"));
    await until("it can be read", async () => (await said("cat", id, "result")) === "first\n");
  });

  it("passes on why a workflow is refused", async () => {
    const { cwd } = gatedFolder();
    const refused = await freshet(["run", "missing.json", "--detach"], { cwd });
    expect(refused).toEqual({ code: 2, stdout: "", stderr: expect.stringMatching(/missing.json.*no such file/) });
  });
});
