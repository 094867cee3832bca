import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { joinAddress } from "@freshet/rpc/address";
import { variablesOfProcess } from "@freshet/telemetry/settings";
import { flagOf } from "../flags.ts";
import { pageUrl } from "../gateway/address.ts";
import { gatewayArguments } from "../gateway/flags.ts";
import { agentArguments } from "../stack/agent-flags.ts";
import type { Closers } from "../stack/closers.ts";
import { withOwnGpus } from "../stack/gpus.ts";
import { advertisedHost, LOOPBACK } from "../stack/listening.ts";
import { securityOf } from "../stack/security.ts";
import type { StackNotice, StateDir } from "../stack/state-dir.ts";
import { agentNames } from "../stack/with-client.ts";
import type { UpFlags } from "./flags.ts";
import type { Served, ServiceName } from "./services.ts";
import { Supervisor } from "./supervisor.ts";

const CENTRAL = ["work-catalog", "replica-catalog", "translator", "scheduler"] satisfies ServiceName[];

/** Chosen up front, since the services must know each other's, and keep them when they restart. */
async function freePorts(host: string, count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, host));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

function sharedArguments(flags: UpFlags, state: StateDir): string[] {
  const { host, advertise, natsCredentials, tlsCa, tlsCert, tlsKey } = flags;
  const values = {
    stateDir: state.path,
    maxSessions: flags.maxSessions,
    host,
    advertise,
    natsCredentials,
    tlsCa,
    tlsCert,
    tlsKey,
  };
  return [
    ...Object.entries(values).flatMap(([key, value]) => (value === undefined ? [] : `${flagOf(key)}=${value}`)),
    ...(flags.tlsMutual ? ["--tls-mutual"] : []),
  ];
}

/** Starts each service as a process of its own, and restarts any that dies. `post` is told of every change. */
export async function startProcesses(
  flags: UpFlags,
  state: StateDir,
  closers: Closers,
  post: (notice: Omit<StackNotice, "pid">) => void,
): Promise<Served> {
  const { token } = securityOf(flags, "server");
  const [sparePort, ...ports] = await freePorts(flags.host ?? LOOPBACK, 1 + CENTRAL.length);
  const httpPort = flags.httpPort || sparePort;
  const url = pageUrl(flags, httpPort);
  if (flags.port) ports[CENTRAL.indexOf("scheduler")] = flags.port;
  const addresses = ports.map((port) => joinAddress(advertisedHost(flags), port));
  const server = addresses[CENTRAL.indexOf("scheduler")];
  const shared = [...sharedArguments(flags, state), ...CENTRAL.map((name, index) => `--${name}=${addresses[index]}`)];
  const names = agentNames(flags.agents);
  const agents = withOwnGpus(flags, names.length).map((own, at) => ({
    name: names[at],
    args: agentArguments(own).map(([flag, value]) => `${flag}=${value}`),
  }));
  const services: Record<string, number> = {};
  let ready = false;

  function start(label: string, args: string[]): Supervisor {
    const own = variablesOfProcess(process.env, Object.keys(services).length);
    const env = { ...own, FRESHET_TOKEN: token, FRESHET_DATABASE: flags.database, FRESHET_NATS: flags.nats };
    const onStart = (pid: number): void => {
      services[label] = pid;
      if (ready) post({ server, url, services });
    };
    return new Supervisor({ label, args: [...args, ...shared], env, onStart });
  }

  /** A stage's services start together and stop together. Stages stop in reverse, so each outlives those that need it. */
  async function stage(supervisors: Supervisor[]): Promise<void> {
    closers.add({ close: () => Promise.all(supervisors.map((supervisor) => supervisor.close())) });
    await Promise.all(supervisors.map((supervisor) => supervisor.ready));
  }

  await stage(CENTRAL.map((name, index) => start(name, [name, `--port=${ports[index]}`])));
  await stage([
    ...agents.map(({ name, args }) => start(name, ["node-agent", "--port=0", `--name=${name}`, ...args])),
    start("gateway", ["gateway", `--port=${httpPort}`, ...gatewayArguments(flags)]),
  ]);
  ready = true;
  post({ server, url, services });
  return { server, url };
}
