import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SessionState } from "@freshet/api/session";
import { connect } from "@freshet/client/connect";
import { encodeGraph } from "@freshet/graph/chunks";
import { Status } from "@freshet/rpc/errors";
import { streamOf } from "@freshet/rpc/streams";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { freshet } from "../support/cli.ts";
import { isRunning, pidIn } from "../support/processes.ts";
import { scratchDir } from "../support/scratch.ts";
import { sketch } from "../support/sketch.ts";
import { app, bash, CLASSES, data, file, type Spec } from "../support/specs.ts";
import { type Stack, startCluster, startStack } from "../support/stack.ts";
import { until } from "../support/until.ts";
import { workload } from "../support/workloads.ts";

const { PRISTINE, BUILDING, FINISHED, FAILED, CANCELLED } = SessionState;
const AGENTS = ["agent-0", "agent-1", "agent-2"];
const STREAMING_OUTPUT = "dlg.apps.bash_shell_app.StreamingOutputBashApp";
const STREAMING_INPUT = "dlg.apps.bash_shell_app.StreamingInputBashApp";
const on = (agent: number, ...specs: Spec[]): Spec[] => specs.map((spec) => ({ ...spec, node: AGENTS[agent] }));

describe.each([
  ["in one process", () => startStack(["--agents", "3", "--cores", "2", "--max-sessions", "16"])],
  [
    "as separate processes",
    () =>
      startCluster({
        agents: 3,
        args: ["--cores", "2", "--max-sessions", "16"],
        nats: { credentials: { user: "u", password: "nats-secret" } },
      }),
  ],
])("a stack %s", (_, start) => {
  let stack: Stack;
  beforeAll(async () => {
    stack = await start();
  });
  afterAll(() => stack.stop());

  it("moves memory and files between the hosts that the graph names", async () => {
    const { session, nodes, text } = await stack.run([
      ...on(0, bash("make", "echo hello > %o0", { outputs: ["made"] }), file("made")),
      ...on(1, app("copy", CLASSES.copy, { inputs: ["made"], outputs: ["pushed", "near"] }), data("near")),
      ...on(0, file("pushed")),
      ...on(2, app("join", CLASSES.copy, { inputs: ["pushed", "near"], outputs: ["joined"] }), data("joined")),
    ]);
    expect([session.state, nodes.copy, nodes.pushed, nodes.joined]).toEqual([
      FINISHED,
      "agent-1",
      "agent-0",
      "agent-2",
    ]);
    expect(await text("joined")).toBe("hello\nhello\n");
    expect((await freshet(["cat", session.id, "near"], { cwd: stack.cwd })).stdout).toBe("hello\n");
  });

  it("carries errors and skips across hosts", async () => {
    const { session, states } = await stack.run([
      ...on(
        0,
        bash("bad", "exit 3", { outputs: ["broken"] }),
        app("branch", "dlg.apps.simple.SimpleBranch", { result: true, outputs: ["yes", "no"] }),
      ),
      ...on(1, data("broken"), data("yes"), data("no")),
      ...on(2, ...["broken", "yes", "no"].map((input) => app(`after-${input}`, CLASSES.noOp, { inputs: [input] }))),
    ]);
    expect(session).toMatchObject({ state: FAILED, firstFailure: "bad" });
    expect(states).toMatchObject({ "after-broken": "ERROR", "after-yes": "COMPLETED", "after-no": "SKIPPED" });
  });

  it("skips a stream's consumer on another host when an End drop stops its producer", async () => {
    const reading = join(scratchDir(), "reading");
    const { session, states } = await stack.run([
      ...on(0, bash("source", "echo x; sleep 600", { outputs: ["flow"], dropclass: STREAMING_OUTPUT }), data("flow")),
      ...on(
        0,
        bash("watch", `until test -e ${reading}; do sleep 0.02; done`, { outputs: ["end"] }),
        data("end", CLASSES.end),
      ),
      ...on(
        1,
        bash("sink", `read x; touch ${reading}; cat`, { streamingInputs: ["flow"], dropclass: STREAMING_INPUT }),
      ),
    ]);
    expect([session.state, states.source, states.sink]).toEqual([FINISHED, "SKIPPED", "SKIPPED"]);
  });

  it("cancels on every host", async () => {
    const scratch = scratchDir();
    const id = await stack.submit(
      [0, 1].flatMap((agent) => on(agent, bash(`wait${agent}`, `echo $$ > ${scratch}/${agent}; sleep 600`))),
    );
    const pids = await Promise.all(["0", "1"].map((name) => pidIn(join(scratch, name))));
    expect((await freshet(["cancel", id], { cwd: stack.cwd })).code).toBe(0);
    expect(pids.map(isRunning)).toEqual([false, false]);
    expect(await stack.outcome(id)).toMatchObject({
      session: { state: CANCELLED },
      states: { wait0: "CANCELLED", wait1: "CANCELLED" },
    });
  });

  it("runs many sessions at once", async () => {
    const outcomes = await Promise.all(Array.from({ length: 12 }, () => stack.run(workload("chain", 30, AGENTS))));
    expect(outcomes.map(({ session }) => session.apps?.completed)).toEqual(Array(12).fill(30));
  });

  it("refuses a session past its limit", async () => {
    const submit = (): Promise<string> => stack.submit([data("held")], { holdAll: true });
    const ids: string[] = [];
    const fill = async (): Promise<void> => {
      while (ids.length <= 16) ids.push(await submit());
    };
    await expect(fill()).rejects.toMatchObject({
      code: Status.RESOURCE_EXHAUSTED,
      details: expect.stringContaining("--max-sessions"),
    });
    await Promise.all(ids.map((id) => stack.client.cancel(id)));
  });

  it("makes one session of two submissions under one id, and refuses another graph", async () => {
    const log = join(scratchDir(), "runs");
    const graph = [bash("once", `echo ran >> ${log}`)];
    await Promise.all([1, 2].map(() => stack.run(graph, { session: "twice" })));
    expect(readFileSync(log, "utf8")).toBe("ran\n");
    await expect(stack.submit([bash("other", "true")], { session: "twice" })).rejects.toMatchObject({
      code: Status.ALREADY_EXISTS,
    });
  });

  it("lets a client write a held drop", async () => {
    const graph = [
      ...on(0, data("given")),
      ...on(1, app("copy", CLASSES.copy, { inputs: ["given"], outputs: ["out"] }), file("out")),
    ];
    const id = await stack.submit(graph, { held: ["given"] });
    await stack.client.write(id, "given", Buffer.from("from outside"));
    expect(await (await stack.outcome(id)).text("out")).toBe("from outside");
    await expect(stack.client.write(id, "given", Buffer.from("again"))).rejects.toMatchObject({
      code: Status.FAILED_PRECONDITION,
    });
  });

  it("takes a session through create, append, deploy, trigger and destroy", async () => {
    const { scheduler } = stack.client;
    const session = "by-parts";
    const append = (text: string, links: object[] = []) =>
      scheduler.appendGraph(
        streamOf<object>(
          [{ session, links }],
          [...encodeGraph(sketch(text))].map((chunk) => ({ chunk })),
        ),
      );
    expect((await scheduler.createSession({ session })).session?.state).toBe(PRISTINE);
    expect((await append("A>a", [{ source: "a", target: "B" }])).session?.state).toBe(BUILDING);
    const deploy = () => scheduler.deploySession({ session, options: { simulate: true, holdAll: true } });
    await expect(deploy()).rejects.toMatchObject({
      code: Status.INVALID_ARGUMENT,
      details: expect.stringContaining('"a" to "B"'),
    });
    await append("B>b");
    await deploy();
    await expect(append("C>c")).rejects.toMatchObject({ code: Status.FAILED_PRECONDITION });
    await stack.client.trigger(session, ["A"]);
    expect((await stack.outcome(session)).states.b).toBe("COMPLETED");

    const folders = AGENTS.map((agent) => join(stack.cwd, ".freshet/work", agent, session));
    expect(folders.some((folder) => existsSync(folder))).toBe(true);
    await stack.client.destroy(session);
    expect(folders.filter((folder) => existsSync(folder))).toEqual([]);
    await expect(stack.client.session(session)).rejects.toMatchObject({ code: Status.NOT_FOUND });
  });

  it("serves the command line, here and through --server", async () => {
    const elsewhere = scratchDir();
    writeFileSync(join(elsewhere, "graph.json"), JSON.stringify(workload("chain", 2, ["agent-2", "nobody"])));
    const remote = { cwd: elsewhere, env: { FRESHET_TOKEN: stack.token, FRESHET_SERVER: stack.notice().server } };
    const [nodes, refused] = await Promise.all([
      freshet(["nodes", "--json"], { cwd: stack.cwd }),
      freshet(["run", "graph.json"], remote),
    ]);
    expect(JSON.parse(nodes.stdout)).toMatchObject(AGENTS.map((name) => ({ name, status: "READY", cores: 2 })));
    expect(refused).toMatchObject({ code: 2, stderr: expect.stringContaining("nobody") });
    expect(existsSync(join(elsewhere, ".freshet"))).toBe(false);
  });

  it("says that it ignores flags for agents, and explains the newest session", async () => {
    const options = { cwd: stack.cwd, input: JSON.stringify([bash("only", "true")]), env: { FRESHET_MEMORY: "1G" } };
    const run = await freshet(["run", "-", "--session", "newest", "--cores", "1", "--python", "mine"], options);
    expect(run).toMatchObject({ code: 0, stderr: expect.stringContaining("so this is ignored: --python, --cores\n") });
    expect((await freshet(["explain"], options)).stdout).toBe("Session newest is FINISHED, and nothing failed.\n");
  });

  it("wants its token, which only its owner can read and no log shows", async () => {
    await expect(connect({ server: stack.notice().server, token: "guess" })).rejects.toMatchObject({
      code: Status.UNAUTHENTICATED,
    });
    expect(statSync(join(stack.cwd, ".freshet/token")).mode & 0o777).toBe(0o600);
    const logFile = join(stack.cwd, ".freshet/freshet.log");
    const logs =
      stack.cli.output.stdout + stack.cli.output.stderr + (existsSync(logFile) ? readFileSync(logFile, "utf8") : "");
    expect(logs).toContain("the session has ended");
    const password =
      "postgres" in stack ? [new URL((stack as Awaited<ReturnType<typeof startCluster>>).postgres.url).password] : [];
    const { text } = await stack.run([bash("spy", "env > %o0", { outputs: ["seen"] }), file("seen")]);
    for (const secret of [stack.token, "nats-secret", ...password])
      expect(logs + (await text("seen"))).not.toContain(secret);
  });

  it("drains an agent: its running app ends there, and its data and waiting apps move", async () => {
    const scratch = scratchDir();
    const waitFor = (name: string): string => `until test -e ${scratch}/${name}; do sleep 0.05; done`;
    const id = await stack.submit([
      ...on(
        2,
        bash("early", `echo $$ >> ${scratch}/early; ${waitFor("go")}; echo kept > %o0`, { outputs: ["result"] }),
        file("result"),
      ),
      ...on(0, bash("gate", waitFor("drained"), { outputs: ["open"] }), data("open")),
      ...on(2, bash("late", "cat {result} > %o0", { inputs: ["result", "open"], outputs: ["final"] }), file("final")),
    ]);
    await pidIn(join(scratch, "early"));
    const draining = freshet(["drain", "agent-2"], { cwd: stack.cwd });
    await until("the waiting app has moved", async () => (await stack.client.drop(id, "late")).node !== "agent-2");
    writeFileSync(join(scratch, "go"), "");
    expect((await draining).code).toBe(0);
    writeFileSync(join(scratch, "drained"), "");
    const { nodes, text } = await stack.outcome(id);
    expect([await text("final"), nodes.early, nodes.result === "agent-2"]).toEqual(["kept\n", "agent-2", false]);
    expect((await stack.client.drop(id, "early")).attempts).toHaveLength(1);
  });
});
