import { FreshetClient } from "@freshet/client/client";
import { grpcTransport } from "@freshet/client/connect";
import { Dialer } from "@freshet/rpc/grpc-client";
import { SECRET_VARIABLES } from "@freshet/rpc/secrets";
import { createLogger } from "@freshet/telemetry/log";
import { print } from "../output.ts";
import type { ServeFlags } from "../serving/flags.ts";
import { shutdownRequested } from "../serving/shutdown.ts";
import { Closers } from "../stack/closers.ts";
import { securityOf } from "../stack/security.ts";
import { checkGatewayFlags, GATEWAY_PORT } from "./flags.ts";
import { servePage } from "./start.ts";

/** Unlike the other services, it speaks HTTP and serves no gRPC. */
export async function serveGateway(flags: ServeFlags): Promise<void> {
  checkGatewayFlags(flags);
  const shutdown = shutdownRequested();
  const log = createLogger().child({ service: "gateway" });
  const security = securityOf(flags, "server");
  // A Pegasus workflow that is uploaded can read the environment, and has no business with these.
  for (const secret of SECRET_VARIABLES) delete process.env[secret];

  const closers = new Closers();
  await closers.guard(async () => {
    const client = closers.add(new FreshetClient(grpcTransport(new Dialer(security), flags.scheduler, flags)));
    const httpPort = flags.port ?? flags.httpPort ?? GATEWAY_PORT;
    const { url } = closers.add(await servePage(client, { ...flags, httpPort }, security, log));
    log.info({ url }, "serving");
    await print(`ready gateway ${url}\n`);
    await shutdown;
  });
  await closers.close();
  log.info("stopped");
}
