import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { freshet } from "@freshet/test/cli";
import { type Collector, type ReceivedSpan, startCollector } from "@freshet/test/otlp";
import { freePort } from "@freshet/test/ports";
import { runGraph } from "@freshet/test/run";
import { scratchDir } from "@freshet/test/scratch";
import { app, bash, CLASSES, data, file } from "@freshet/test/specs";
import { startCluster } from "@freshet/test/stack";
import { until } from "@freshet/test/until";
import { expect, it, onTestFinished } from "vitest";

async function collector(options?: { broken: boolean }): Promise<Collector> {
  const started = await startCollector(options);
  onTestFinished(started.close);
  return started;
}

const named = (spans: ReceivedSpan[], name: string): ReceivedSpan[] => spans.filter((span) => span.name.endsWith(name));

it("follows a session through separate processes, a failure and a resume under another scheduler", async () => {
  const { env, spans } = await collector();
  const stack = await startCluster({ agents: 2, env });
  onTestFinished(stack.stop);
  const { cwd } = stack;
  const graph = [
    bash("first", "echo a > %o0", { outputs: ["a"], node: "agent-0" }),
    file("a", { node: "agent-0" }),
    bash("second", `test -e ${cwd}/gate`, { inputs: ["a"], node: "agent-1" }),
  ];
  writeFileSync(join(cwd, "graph.json"), JSON.stringify(graph));
  expect((await freshet(["run", "graph.json", "--session", "s"], { cwd, env })).code).toBe(1);
  await until("the failed session's span has come", () => named(spans, "session").length === 1);
  await until("the scheduler has sent its last", () => named(spans, "/ReleaseShare").length === 4);

  const { scheduler } = stack.notice().services;
  process.kill(scheduler, "SIGKILL");
  writeFileSync(join(cwd, "gate"), "");
  await stack.client.resume("s");
  await until("all has come", () => named(spans, "session").length === 2 && named(spans, "second").length === 2);

  const [{ traceId }] = named(spans, "freshet run");
  const trace = (): ReceivedSpan[] => spans.filter((span) => span.traceId === traceId);
  const orphans = (): ReceivedSpan[] =>
    trace().filter(({ parentSpanId }) => parentSpanId && !trace().some(({ spanId }) => spanId === parentSpanId));
  await until("every span's parent has come", () => orphans().length === 0);
  const where = (name: string, key = "service.instance.id"): unknown[] =>
    named(trace(), name).map(({ attributes }) => attributes[key]);
  expect(where("/Translate", "service.name").sort()).toEqual(["freshet", "freshet-translator"]);
  expect(where("/Submit", "service.name").sort()).toEqual(["freshet", "freshet-scheduler"]);
  expect(where("/InsertSession", "service.name")).toContain("freshet-work-catalog");
  expect([where("first"), where("second")]).toEqual([["agent-0"], ["agent-1", "agent-1"]]);
  expect(where("second", "process.exit.code")).toEqual([1, 0]);
  expect(where("session", "freshet.state")).toEqual(["FAILED", "FINISHED"]);
  expect(new Set(where("session", "process.pid")).size).toBe(2);
  const arrival = named(trace(), "process drops").find(
    ({ attributes }) => attributes["service.instance.id"] === "agent-1",
  );
  expect(trace().find(({ spanId }) => spanId === arrival?.parentSpanId)).toMatchObject({
    name: "send drops",
    attributes: { "service.instance.id": "agent-0", "messaging.system": "nats" },
  });
  const failure = stack.cli.output.stderr.split("\n").find((line) => line.includes("an attempt failed"));
  expect(JSON.parse(failure ?? "")).toMatchObject({ trace_id: traceId, session: "s", drop: "second" });
}, 120_000);

it("samples a large graph's apps but not its failures, and serves metrics while it runs", async () => {
  const { env, spans, metricNames } = await collector();
  const [cwd, port] = [scratchDir(), await freePort()];
  const traceId = "ab".repeat(16);
  const graph = [
    ...Array.from({ length: 400 }, (_, index) => app(`quick${index}`, CLASSES.noOp, { node: "agent-0" })),
    bash("broken", "false", { node: "agent-0" }),
    bash("make", "printf 12345 > %o0", { outputs: ["a"], node: "agent-0" }),
    data("a", CLASSES.memory, { node: "agent-0" }),
    ...["wait", "wait-too"].map((oid) =>
      bash(oid, `until test -e ${cwd}/gate; do sleep 0.1; done`, { inputs: ["a"], node: "agent-1" }),
    ),
  ];
  const more = {
    OTEL_METRICS_EXPORTER: "otlp,prometheus",
    OTEL_EXPORTER_PROMETHEUS_HOST: "127.0.0.1",
    OTEL_EXPORTER_PROMETHEUS_PORT: String(port),
    FRESHET_TRACED_APPS: "20",
    TRACEPARENT: `00-${traceId}-${"cd".repeat(8)}-01`,
  };
  const running = runGraph(graph, { cwd, args: ["--agents", "2", "--cores", "1"], env: { ...env, ...more } });
  const wanted = [
    /^freshet_drops\{kind="app",state="completed".*\} 401$/m,
    /^freshet_drops\{kind="app",state="error".*\} 1$/m,
    /^freshet_apps_queued\{agent="agent-1".*\} 1$/m,
    /^freshet_moved_bytes_total\{direction="sent".*\} 5$/m,
    /^freshet_event_lag_seconds_count\{agent="agent-1".*\} [1-9]/m,
    /^freshet_record_lag_seconds_count\{agent="agent-0".*\} [1-9]/m,
  ];
  let page = "";
  try {
    await until("the run has begun", () => named(spans, "/StartShare").length > 0);
    await until(
      "the metrics are as expected",
      async () => {
        page = await (await fetch(`http://127.0.0.1:${port}/metrics`)).text();
        return wanted.every((pattern) => pattern.test(page));
      },
      20_000,
    );
  } catch (error) {
    throw new Error(`${error}\n${page}`);
  } finally {
    writeFileSync(join(cwd, "gate"), "");
    await running;
  }

  expect(new Set(spans.map((span) => span.traceId))).toEqual(new Set([traceId]));
  expect(Math.abs(spans.filter(({ name }) => name.startsWith("quick")).length - 20)).toBeLessThan(3);
  expect(named(spans, "broken")).toMatchObject([{ status: { message: expect.stringContaining("1") } }]);
  expect(named(spans, "/Translate")).toHaveLength(1);
  expect(metricNames).toContain("freshet.app.duration_seconds");
  expect(readFileSync(join(cwd, ".freshet/freshet.log"), "utf8")).toContain(`"trace_id":"${traceId}"`);
});

it("loads no OpenTelemetry when it is off, and runs all the same when the collector is down", async () => {
  const { env } = await collector({ broken: true });
  const probe = join(scratchDir(), "probe.cjs");
  writeFileSync(
    probe,
    'process.on("exit", () => Object.keys(require.cache).some((path) => path.includes("@opentelemetry")) && console.error("LOADED"));',
  );
  const run = (more: Record<string, string>) =>
    runGraph([app("a", CLASSES.noOp)], { env: { ...env, ...more, NODE_OPTIONS: `--require ${probe}` } });
  const [off, down] = await Promise.all([
    run({ OTEL_SDK_DISABLED: "true" }),
    run({ OTEL_EXPORTER_OTLP_TIMEOUT: "200" }),
  ]);
  expect([off.code, down.code]).toEqual([0, 0]);
  expect(off.stderr).not.toContain("LOADED");
  expect(down.stderr).toMatch(/telemetry is not exported.*LOADED/s);
});
