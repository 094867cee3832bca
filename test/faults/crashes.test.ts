import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { SessionState } from "@freshet/api/session";
import { connect } from "@freshet/client/connect";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { type RunningCli, startFreshet } from "../support/cli.ts";
import { freePort } from "../support/ports.ts";
import { linesOf, pidIn } from "../support/processes.ts";
import { scratchDir } from "../support/scratch.ts";
import { app, bash, CLASSES, data, file } from "../support/specs.ts";
import { type Cluster, ready, startCluster } from "../support/stack.ts";
import { until } from "../support/until.ts";
import { checksumGraph } from "./checksum-graph.ts";
import { FAULTS } from "./faults.ts";
import { progressTo } from "./progress.ts";

describe("a cluster", () => {
  let cluster: Cluster;
  beforeAll(async () => {
    cluster = await startCluster({ agents: 3, args: ["--cores", "2"] });
  });
  afterAll(() => cluster.stop());

  async function serve(service: string, ...args: string[]): Promise<RunningCli> {
    const { workCatalog, translator } = await cluster.client.scheduler.getEndpoints({});
    const where = [
      "--port=0",
      "--scheduler",
      cluster.notice().server,
      "--work-catalog",
      workCatalog,
      "--translator",
      translator,
    ];
    const cli = startFreshet(["serve", service, ...where, ...args], {
      cwd: cluster.cwd,
      env: { FRESHET_NATS: cluster.nats.url },
    });
    onTestFinished(async () => {
      cli.child.kill("SIGTERM");
      await cli.ended;
    });
    await ready(cli);
    return cli;
  }

  it("gets a 2,000-app checksum right through one fault after another", { timeout: 400_000 }, async () => {
    const { specs, result, expected } = checksumGraph(20, 100);
    const faults = Object.entries(FAULTS);
    // One gate per fault, each holding a later layer back, so that every fault strikes a session that is running.
    const gates = faults.map((_, position) => `gate-${position}`);
    for (const [position, gate] of gates.entries()) {
      const app = specs.find(({ oid }) => oid === `app-${9 * (position + 1)}-0`) ?? {};
      app.inputs = [...(app.inputs as string[]), gate];
      specs.push({ oid: gate, categoryType: "Data", dropclass: "dlg.data.drops.data_base.NullDROP" });
    }
    const id = await cluster.submit(specs, { held: gates });
    for (const [position, [name, strike]] of faults.entries()) {
      const session = await progressTo(cluster.client, id, 180 * position + 90);
      expect([name, session.state]).toEqual([name, SessionState.RUNNING]);
      await strike(cluster);
      await cluster.client.trigger(id, [gates[position]]);
    }
    const { session, text } = await cluster.outcome(id);
    expect([session.state, session.apps?.completed, await text(result)]).toEqual([
      SessionState.FINISHED,
      2_001,
      expected,
    ]);
    expect(session.epoch).toBeGreaterThanOrEqual(3);
  });

  it("runs a session that was put together through gateways which were killed after every request", async () => {
    const headers = { authorization: `Bearer ${cluster.token}`, "content-type": "application/json" };
    const base = new URL(cluster.notice().url ?? "").origin;
    const requests = {
      "": { sessionId: "pieced" },
      "/pieced/graph/append": [bash("say", "printf whole > %o0", { outputs: ["said"] }), file("said")],
      "/pieced/deploy": { completed: "say" },
    };
    for (const [path, body] of Object.entries(requests)) {
      const post = () => fetch(`${base}/api/sessions${path}`, { method: "POST", headers, body: JSON.stringify(body) });
      const response = await until("a gateway answers", () => post().catch(() => undefined));
      expect([path, response.ok]).toEqual([path, true]);
      const { gateway } = cluster.notice().services;
      await FAULTS["kill -9 of the gateway"](cluster);
      await until("another has started", () => cluster.notice().services.gateway !== gateway);
    }
    const { session, text } = await cluster.outcome("pieced");
    expect([session.state, await text("said")]).toEqual([SessionState.FINISHED, "whole"]);
  });

  it("starts a chain of streams over three hosts again when the first is lost", async () => {
    const scratch = scratchDir();
    const streaming = "dlg.apps.bash_shell_app.Streaming";
    const on = (host: number): { node: string } => ({ node: `agent-${host}` });
    await until("every agent is back", async () => (await cluster.client.agents()).every(({ alive }) => alive));
    const id = await cluster.submit([
      app("first", `${streaming}OutputBashApp`, {
        command: `echo $$; until test -e ${scratch}/go; do sleep 0.05; done; echo end`,
        outputs: ["a"],
        ...on(1),
      }),
      data("a", CLASSES.memory, on(1)),
      app("middle", `${streaming}InputOutputBashApp`, {
        command: "cat",
        streamingInputs: ["a"],
        outputs: ["b"],
        ...on(0),
      }),
      data("b", CLASSES.memory, on(0)),
      app("last", `${streaming}InputBashApp`, {
        command: `tee ${scratch}/seen | wc -l > %o0`,
        streamingInputs: ["b"],
        outputs: ["lines"],
        ...on(2),
      }),
      file("lines", on(2)),
    ]);
    await pidIn(join(scratch, "seen"));
    await FAULTS["kill -9 of an agent"](cluster);
    await until("recovery has begun", async () => (await cluster.client.session(id)).epoch > 1);
    writeFileSync(join(scratch, "go"), "");
    const { session, text } = await cluster.outcome(id);
    expect(session.state).toBe(SessionState.FINISHED);
    expect((await text("lines")).trim()).toBe("2");
  });

  it("hands a session to another scheduler when its own dies, without disturbing its apps", async () => {
    const scratch = scratchDir();
    const second = await serve("scheduler");
    const client = await connect({ server: second.output.stdout.trim().split(" ")[2], token: cluster.token });
    onTestFinished(() => client.close());
    const graph = [bash("long", `echo $$ >> ${scratch}/runs; until test -e ${scratch}/go; do sleep 0.05; done`)];
    const { id } = (await client.submit({ name: "graph", content: JSON.stringify(graph) })).session;
    await pidIn(join(scratch, "runs"));
    const { holder } = await cluster.client.session(id);
    second.child.kill("SIGKILL");
    await until("the lease has passed", async () => (await cluster.client.session(id)).holder !== holder);
    writeFileSync(join(scratch, "go"), "");
    expect((await cluster.outcome(id)).session).toMatchObject({ state: SessionState.FINISHED, epoch: 1 });
    expect(linesOf(join(scratch, "runs"))).toHaveLength(1);
  });

  it("deletes no session through a scheduler that cannot reach the replica catalog", async () => {
    const { session } = await cluster.run([bash("say", "printf kept > %o0", { outputs: ["said"] }), file("said")]);
    const second = await serve("scheduler", `--replica-catalog=127.0.0.1:${await freePort()}`);
    const client = await connect({ server: second.output.stdout.trim().split(" ")[2], token: cluster.token });
    onTestFinished(() => client.close());
    await expect(client.destroy(session.id)).rejects.toThrow(/nothing is deleted.*--replica-catalog/);
    expect(await (await cluster.outcome(session.id)).text("said")).toBe("kept");
  });

  it("gives work to an agent that joins, and takes it back when that agent is gone for good", async () => {
    const scratch = scratchDir();
    const apps = Array.from({ length: 24 }, (_, app) =>
      bash(`app${app}`, `until test -e ${scratch}/go; do sleep 0.2; done`, { weight: 1 }),
    );
    const id = await cluster.submit(apps);
    const newcomer = await serve("node-agent", "--name=newcomer", "--cores=2");
    const hostsOfAttempts = async (): Promise<string[]> =>
      (await cluster.client.drops(id)).flatMap(({ attempts }) => attempts.map(({ node }) => node));
    await until("it runs something", async () => (await hostsOfAttempts()).includes("newcomer"));
    newcomer.child.kill("SIGKILL");
    await newcomer.ended;
    writeFileSync(join(scratch, "go"), "");
    const { session, nodes } = await cluster.outcome(id);
    expect([session.state, Object.values(nodes).includes("newcomer")]).toEqual([SessionState.FINISHED, false]);
  });
});
