import { mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Session } from "@freshet/api/session";
import type { FreshetClient, SubmitOptions } from "@freshet/client/client";
import { connect } from "@freshet/client/connect";
import { dropStateName } from "@freshet/graph/states";
import { collect } from "@freshet/rpc/streams";
import { type RunningCli, startFreshet } from "./cli.ts";
import { type NatsOptions, type NatsServer, startNats } from "./nats.ts";
import { type PostgresOptions, type PostgresServer, startPostgres } from "./postgres.ts";
import type { Spec } from "./specs.ts";
import { until } from "./until.ts";

interface Notice {
  pid: number;
  server: string;
  url?: string;
  /** With separate processes: each one's id, by its service's or agent's name. */
  services: Record<string, number>;
}

interface Outcome {
  session: Session;
  /** Each drop's state, and its host, by oid. */
  states: Record<string, string>;
  nodes: Record<string, string>;
  text(oid: string): Promise<string>;
}

/** A running `freshet up`. Commands that are started in `cwd` use it. */
export interface Stack {
  cwd: string;
  token: string;
  client: FreshetClient;
  cli: RunningCli;
  notice(): Notice;
  /** Gives the session's id. */
  submit(graph: Spec[], options?: SubmitOptions): Promise<string>;
  /** Waits for a session's end. */
  outcome(session: string): Promise<Outcome>;
  run(graph: Spec[], options?: SubmitOptions): Promise<Outcome>;
  /** Ends it and removes its folder. */
  stop(): Promise<void>;
}

/** Resolves once a `freshet up` or `serve` has printed its `ready` line. */
export async function ready({ output, child }: RunningCli): Promise<void> {
  await until("it is ready", () => {
    if (child.exitCode !== null) throw new Error(`freshet exited with ${child.exitCode}: ${output.stderr}`);
    return /^ready/m.test(output.stdout);
  });
}

export async function startStack(
  args: string[] = [],
  env: Record<string, string> = {},
  cwd = realpathSync(mkdtempSync(join(tmpdir(), "freshet-stack-"))),
): Promise<Stack> {
  const cli = startFreshet(["up", ...args], { cwd, env });
  const read = (name: string): string => readFileSync(join(cwd, ".freshet", name), "utf8");
  const notice = (): Notice => JSON.parse(read("stack.json"));
  await ready(cli);
  const token = read("token").trim();
  const client = await connect({ server: notice().server, token });

  async function submit(graph: Spec[], options?: SubmitOptions): Promise<string> {
    return (await client.submit({ name: "graph.json", content: JSON.stringify(graph) }, options)).session.id;
  }

  async function outcome(id: string): Promise<Outcome> {
    const session = await client.wait(id);
    const drops = await client.drops(id);
    return {
      session,
      states: Object.fromEntries(drops.map(({ oid, state }) => [oid, dropStateName(state)])),
      nodes: Object.fromEntries(drops.map(({ oid, node }) => [oid, node])),
      text: async (oid) => Buffer.concat(await collect(client.read(id, oid))).toString(),
    };
  }

  async function stop(): Promise<void> {
    client.close();
    cli.child.kill("SIGTERM");
    await cli.ended;
    rmSync(cwd, { recursive: true, force: true });
  }

  return {
    cwd,
    token,
    client,
    cli,
    notice,
    submit,
    outcome,
    stop,
    run: async (graph, options) => outcome(await submit(graph, options)),
  };
}

export interface Cluster extends Stack {
  nats: NatsServer;
  postgres: PostgresServer;
}

export interface ClusterOptions {
  agents: number;
  args?: string[];
  env?: Record<string, string>;
  nats?: NatsOptions;
  postgres?: PostgresOptions;
}

/** Every service as a process of its own, on real NATS and PostgreSQL servers that `stop` ends too. */
export async function startCluster({ agents, args = [], env, ...options }: ClusterOptions): Promise<Cluster> {
  const [nats, postgres] = await Promise.all([startNats(options.nats), startPostgres(options.postgres)]);
  const stopServers = (): Promise<unknown> => Promise.all([nats.stop(), postgres.stop()]);
  try {
    const stack = await startStack(
      ["--agents", String(agents), "--nats", nats.url, "--database", postgres.url, ...args],
      env,
    );
    return { ...stack, nats, postgres, stop: () => stack.stop().finally(stopServers) };
  } catch (error) {
    await stopServers();
    throw error;
  }
}
