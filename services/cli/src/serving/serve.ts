import { FreshetClient } from "@freshet/client/client";
import { grpcTransport } from "@freshet/client/connect";
import type { Transport } from "@freshet/client/transport";
import { joinAddress } from "@freshet/rpc/address";
import { Dialer } from "@freshet/rpc/grpc-client";
import { serve } from "@freshet/rpc/grpc-server";
import type { Service } from "@freshet/rpc/service";
import { createLogger, type Logger } from "@freshet/telemetry/log";
import { print } from "../output.ts";
import { Closers } from "../stack/closers.ts";
import { advertisedHost, LOOPBACK } from "../stack/listening.ts";
import { securityOf } from "../stack/security.ts";
import type { ServeFlags } from "./flags.ts";
import { DEFAULT_PORTS, type ServiceName } from "./services.ts";
import { shutdownRequested } from "./shutdown.ts";
import { STARTERS } from "./starters.ts";

/** Resolves once the service listens. An agent is `ready` only when a scheduler has answered it. */
export async function startService(
  name: ServiceName,
  flags: ServeFlags,
  log: Logger,
  closers: Closers,
): Promise<{ address: string; ready: Promise<void> }> {
  const security = securityOf(flags, "server");
  const transport = closers.add(grpcTransport(new Dialer(security), flags.scheduler, flags));
  const { services, onListening } = await STARTERS[name]({ flags, security, transport, log, closers });
  // Clients know one address, which is the scheduler's.
  if (name === "scheduler") services.push(await workflowServiceOver(transport));
  const listener = { host: flags.host ?? LOOPBACK, port: flags.port ?? DEFAULT_PORTS[name], security, log };
  const server = closers.add(await serve(services, listener));
  const address = joinAddress(advertisedHost(flags), server.port);
  return { address, ready: Promise.resolve(onListening?.(address)) };
}

async function workflowServiceOver(transport: Transport): Promise<Service> {
  const { workflowService } = await import("../workflow-service/service.ts");
  return workflowService(new FreshetClient(transport));
}

export async function serveOne(name: ServiceName, flags: ServeFlags): Promise<void> {
  const shutdown = shutdownRequested();
  const log = createLogger().child({ service: name === "node-agent" ? (flags.name ?? name) : name });

  const closers = new Closers();
  await closers.guard(async () => {
    const { address, ready } = await startService(name, flags, log, closers);
    if (!(await Promise.race([ready.then(() => true), shutdown]))) return;
    log.info({ address }, "serving");
    await print(`ready ${name} ${address}\n`);
    await shutdown;
  });
  await closers.close();
  log.info("stopped");
}
