import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { freshet, startFreshet } from "../support/cli.ts";
import { isRunning, linesOf, pidIn } from "../support/processes.ts";
import { runGraph } from "../support/run.ts";
import { scratchDir } from "../support/scratch.ts";
import { app, bash, CLASSES, data, file, type Spec } from "../support/specs.ts";
import { until } from "../support/until.ts";

function folderWith(graph: Spec[] | ((cwd: string) => Spec[])): string {
  const cwd = scratchDir();
  writeFileSync(join(cwd, "graph.json"), JSON.stringify(typeof graph === "function" ? graph(cwd) : graph));
  return cwd;
}

describe("freshet run", () => {
  it("says where the results are, and keeps the record for later commands", async () => {
    const cwd = folderWith([
      bash("count", "echo counting; seq 3 > %o0", { outputs: ["numbers"] }),
      file("numbers", { filepath: "numbers.txt" }),
      app("copy", CLASSES.copy, { inputs: ["numbers"], outputs: ["kept"] }),
      data("kept"),
    ]);
    const run = await freshet(["run", "graph.json", "--session", "first"], { cwd });
    expect(run).toMatchObject({ code: 0, stderr: "" });
    expect(run.stdout).toMatch(
      /^Session first FINISHED in .* Apps: 2 completed.\nResults:\n.*\n +kept +6 B +freshet cat first kept\n$/,
    );
    expect(readFileSync(join(cwd, /\S*numbers\.txt/.exec(run.stdout)?.[0] ?? ""), "utf8")).toBe("1\n2\n3\n");

    // Started together, they take turns at the state folder.
    const commands = [
      ["cat", "first", "kept"],
      ["logs", "first", "count", "--stdout"],
      ["sessions", "--json"],
      ["status", "nothing"],
    ];
    const [cat, logs, sessions, unknown] = await Promise.all(commands.map((args) => freshet(args, { cwd })));
    expect([cat.stdout, logs.stdout]).toEqual(["1\n2\n3\n", "counting\n"]);
    expect(JSON.parse(sessions.stdout)).toMatchObject([{ session: "first", status: "FINISHED", name: "graph.json" }]);
    expect(unknown).toMatchObject({ code: 2, stderr: expect.stringContaining('no session "nothing"') });
  });

  it("names the first failure with the end of its standard error, and resumes without repeating finished work", async () => {
    const cwd = folderWith((cwd) => [
      bash("slow", `echo ran >> ${cwd}/runs; echo 42 > %o0`, { outputs: ["input"] }),
      file("input"),
      bash("fragile", `seq 100 >&2; test -e ${cwd}/mended && cat %i0 > %o0`, {
        inputs: ["input"],
        outputs: ["output"],
        n_tries: 2,
        retry_delay: 0,
      }),
      file("output"),
      app("after", CLASSES.noOp, { inputs: ["output"] }),
    ]);
    const failed = await freshet(["run", "graph.json", "--session", "s", "--cores", "9"], { cwd });
    expect(failed.code).toBe(1);
    expect(failed.stdout).toContain("Apps: 1 completed, 1 failed, 1 not run.");
    expect((await freshet(["status", "s"], { cwd })).stdout).toMatch(
      / 1 not made\nfragile .* 1 failed\nafter .* 1 not run\n/,
    );
    expect(failed.stderr).toContain("freshet resume s --cores 9\n");
    expect(failed.stderr).toMatch(
      /App "fragile" failed on agent-0 after 2 attempts: .*code 1\n[\s\S]*\| 99\n {2}\| 100\n/,
    );
    expect(failed.stderr).not.toContain("| 50\n");
    const explained = await freshet(["explain", "s", "after"], { cwd });
    expect(explained.stdout).toMatch(/^"after" failed without running.*\n {2}App "fragile" failed/);

    writeFileSync(join(cwd, "mended"), "");
    const resumed = await freshet(["resume", "s", "--json", "--dump", "dump"], { cwd });
    const { status, drops } = JSON.parse(resumed.stdout);
    expect([status, drops[0].attempts, drops[2].attempts]).toEqual(["FINISHED", 1, 3]);
    expect([readFileSync(drops[3].file, "utf8"), linesOf(join(cwd, "runs"))]).toEqual(["42\n", ["ran"]]);
  });

  it("makes an output again on resuming if it has been changed", async () => {
    const cwd = folderWith((cwd) => [
      bash("make", "echo good > %o0", { outputs: ["made"] }),
      file("made", { filepath: `${cwd}/made` }),
      bash("use", `test -e ${cwd}/mended && cat %i0 > %o0`, { inputs: ["made"], outputs: ["used"] }),
      file("used", { filepath: `${cwd}/used` }),
    ]);
    await freshet(["run", "graph.json", "--session", "s"], { cwd });
    writeFileSync(join(cwd, "made"), "evil\n");
    writeFileSync(join(cwd, "mended"), "");
    expect((await freshet(["resume", "s"], { cwd })).code).toBe(0);
    expect(linesOf(join(cwd, "used"))).toEqual(["good"]);
  });

  it("lists every problem at once, and runs nothing", async () => {
    const cwd = folderWith((cwd) => [
      bash("harmless", `touch ${cwd}/ran`),
      app("odd", "no.such.App"),
      app("loose", CLASSES.noOp, { inputs: ["nowhere"] }),
      app("round", CLASSES.noOp, { inputs: ["again"], outputs: ["again"] }),
      data("again"),
    ]);
    const { code, stdout, stderr } = await freshet(["run", "graph.json"], { cwd });
    expect([code, stdout, existsSync(join(cwd, "ran"))]).toEqual([2, "", false]);
    for (const problem of [/graph.json.*odd.*no\.such\.App/, /loose.*nowhere/, /cycle/])
      expect(stderr).toMatch(problem);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  it("applies thresholds, time limits, expiry and num_cpus", async () => {
    const cwd = scratchDir();
    const alone = (oid: string): Spec =>
      bash(oid, `mkdir ${cwd}/busy && sleep 0.1 && rmdir ${cwd}/busy`, { num_cpus: 3 });
    const { states, report } = await runGraph(
      [
        bash("late", "sleep 600", { time_limit: 0.2, outputs: ["never"] }),
        data("never"),
        bash("prompt", "echo x > %o0", { outputs: ["scratch"] }),
        file("scratch", { expireAfterUse: true }),
        app("tolerant", CLASSES.noOp, { inputs: ["never", "scratch"], input_error_threshold: 50 }),
        ...["a", "b", "c"].map(alone),
      ],
      { cwd, args: ["--cores", "4"] },
    );
    expect(states).toMatchObject({
      late: "ERROR",
      tolerant: "COMPLETED",
      a: "COMPLETED",
      b: "COMPLETED",
      c: "COMPLETED",
    });
    expect(report.drops[0].error).toBe("it ran past its time limit of 0.2 s");
  });

  it("ends at an End drop, skipping what still runs", async () => {
    const { code, states } = await runGraph(
      [
        bash("endless", "sleep 600", { outputs: ["never"] }),
        data("never"),
        app("quick", CLASSES.noOp, { outputs: ["end", "sibling"] }),
        data("end", CLASSES.end),
        file("sibling"),
      ],
      { args: ["--cores", "2"] },
    );
    expect([code, states]).toEqual([
      0,
      { endless: "SKIPPED", never: "SKIPPED", quick: "COMPLETED", end: "COMPLETED", sibling: "COMPLETED" },
    ]);
  });

  it("attends to timers while a chain of apps that hold no cores runs", async () => {
    const chain = Array.from({ length: 10_000 }, (_, at) => [
      data(`d${at}`),
      app(`a${at}`, CLASSES.noOp, { num_cpus: 0, inputs: [`d${at}`], outputs: [`d${at + 1}`] }),
    ]);
    const alarm = [app("alarm", CLASSES.sleep, { sleep_time: 0.001, outputs: ["end"] }), data("end", CLASSES.end)];
    const cwd = folderWith([...alarm, ...chain.flat(), data("d10000")]);
    expect((await freshet(["run", "graph.json"], { cwd })).stdout).toMatch(/FINISHED .* skipped/);
  });

  it("ends in good order when nobody reads its output any more", async () => {
    const cwd = folderWith([bash("bad", "exit 3"), bash("good", "echo x > %o0", { outputs: ["out"] }), file("out")]);
    const run = startFreshet(["run", "graph.json", "--json", "--dump", "dump"], { cwd });
    run.child.stdout?.destroy();
    expect(await run.ended).toMatchObject({ code: 1, stderr: expect.stringMatching(/^App "bad" failed/) });
    expect(linesOf(join(cwd, "dump", "2-out"))).toEqual(["x"]);
  });

  it("warns of an input file that is not there", async () => {
    const cwd = scratchDir();
    const { stderr } = await runGraph(
      [file("typo", { filepath: `${cwd}/skye.fits` }), app("use", CLASSES.noOp, { inputs: ["typo"] })],
      { cwd },
    );
    expect(stderr).toContain(`warning: graph.json: node "typo": ${cwd}/skye.fits is not on this machine`);
  });

  it("simulates classes that it does not have", async () => {
    const { states } = await runGraph(
      [app("odd", "no.such.App", { outputs: ["out"], num_cpus: 999 }), data("out", "no.such.DROP")],
      { args: ["--simulate"] },
    );
    expect(states).toEqual({ odd: "COMPLETED", out: "COMPLETED" });
  });
});

describe("a run that is interrupted", () => {
  const graph = (cwd: string): Spec[] => [
    bash("first", `echo ran >> ${cwd}/runs; echo 1 > %o0`, { outputs: ["one"] }),
    file("one"),
    bash("second", `test -e ${cwd}/pid || { sleep 600 & echo $! > ${cwd}/pid; wait; }; cat %i0 > %o0`, {
      inputs: ["one"],
      outputs: ["two"],
    }),
    file("two", { filepath: `${cwd}/two` }),
  ];

  it("answers other commands, refuses a second run, and leaves no process after Ctrl-C", async () => {
    const cwd = folderWith(graph);
    const run = startFreshet(["run", "graph.json", "--session", "s"], { cwd });
    const grandchild = await pidIn(join(cwd, "pid"));
    const [second, explained] = await Promise.all([
      freshet(["run", "graph.json"], { cwd }),
      freshet(["explain", "s", "two"], { cwd }),
    ]);
    expect(second).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(`in use by another run (process ${run.child.pid}`),
    });
    await until("status shows the running command", async () =>
      /^Running:\n {2}second +agent-0 .* s +test -e .*sleep 600/m.test((await freshet(["status"], { cwd })).stdout),
    );
    expect(explained.stdout).toMatch(/"two" waits for:\n {2}"second" has been running on agent-0/);

    run.child.kill("SIGINT");
    expect(await run.ended).toMatchObject({ code: 1, stdout: expect.stringContaining("CANCELLED") });
    expect(isRunning(grandchild)).toBe(false);
    expect((await freshet(["resume", "s"], { cwd })).code).toBe(0);
    expect([linesOf(join(cwd, "runs")), linesOf(join(cwd, "two"))]).toEqual([["ran"], ["1"]]);
  });

  it("goes on after kill -9, without the orphan and without repeating recorded work", async () => {
    const cwd = folderWith(graph);
    const run = startFreshet(["run", "graph.json", "--session", "s"], { cwd });
    const grandchild = await pidIn(join(cwd, "pid"));
    await until("the first app is recorded", async () =>
      (await freshet(["status", "s"], { cwd })).stdout.includes("1 completed, 1 running"),
    );
    run.child.kill("SIGKILL");
    await run.ended;
    expect((await freshet(["status", "s"], { cwd })).stdout).toMatch(
      /FAILED.*1 completed, 1 interrupted[\s\S]*it was interrupted[\s\S]*freshet resume s/,
    );
    expect((await freshet(["resume", "s"], { cwd })).code).toBe(0);
    expect([isRunning(grandchild), linesOf(join(cwd, "runs")), linesOf(join(cwd, "two"))]).toEqual([
      false,
      ["ran"],
      ["1"],
    ]);
  });
});
