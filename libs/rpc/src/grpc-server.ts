import { readFileSync } from "node:fs";
import { inputError, messageOf } from "@freshet/input/problems";
import { installedPath } from "@freshet/installation/paths";
import type { Logger } from "@freshet/telemetry/log";
import { streamInSpan } from "@freshet/telemetry/telemetry";
import { logVerbosity, ServerCredentials, setLogVerbosity } from "@grpc/grpc-js";
import {
  type CallContext,
  createServer,
  type Server,
  type ServerMiddleware,
  type ServerMiddlewareCall,
  type ServiceImplementation,
} from "nice-grpc";
import { HealthDefinition, HealthServiceImpl, HealthState } from "nice-grpc-server-health";
import { ServerReflection, ServerReflectionService } from "nice-grpc-server-reflection";
import { joinAddress } from "./address.ts";
import { CHANNEL_OPTIONS } from "./channel-options.ts";
import { ServerError, Status, shortenDetails, toServerError } from "./errors.ts";
import { isAuthorized, type Security } from "./security.ts";
import type { Definition, Service } from "./service.ts";
import { callSpan, type Replies, TRACE_HEADER } from "./tracing.ts";
import { confirmRequestEnd, failCancelledRequests } from "./whole-requests.ts";

const SHUTDOWN_GRACE_MS = 2_000;

export interface ServerOptions {
  host: string;
  /** 0 picks a free one. */
  port: number;
  security: Security;
  log: Logger;
}

export interface RunningServer {
  port: number;
  /** Lets calls in progress end for a moment, then cuts the rest. */
  close(): Promise<void>;
}

/** Serves with health and reflection. Only the health service answers without the token, since probes have none. */
export async function serve(services: readonly Service[], options: ServerOptions): Promise<RunningServer> {
  // What grpc-js would print also reaches us as an error, and would break the JSON lines on standard error.
  if (!process.env.GRPC_VERBOSITY) setLogVerbosity(logVerbosity.NONE);
  // Without channelz, grpc-js loses track of its connections, and cannot cut their streams when it shuts down.
  const settings = { ...CHANNEL_OPTIONS, "grpc.enable_channelz": 1, interceptors: [confirmRequestEnd] };
  const server = createServer(settings);
  const health = HealthState();
  const names = services.map((service) => service.definition.fullName);
  server.add(HealthDefinition, HealthServiceImpl(health));
  const guarded = server.with(guard(options)).with(traced).with(failCancelledRequests);
  for (const { definition, implementation } of services)
    guarded.add(definition, implementation as ServiceImplementation<Definition>);
  for (const name of names) health.setStatus("healthy", name);
  addReflection(guarded, names);

  const address = joinAddress(options.host, options.port);
  const port = await server.listen(address, credentialsOf(options.security)).catch((error) => {
    const reason = messageOf(error).includes("EADDRINUSE") ? "the port is in use" : messageOf(error);
    throw inputError(`cannot listen on ${address}: ${reason}`, "Choose another port or interface.");
  });
  return {
    port,
    async close() {
      for (const name of ["", ...names]) health.setStatus("unhealthy", name);
      const deadline = setTimeout(() => server.forceShutdown(), SHUTDOWN_GRACE_MS);
      await server.shutdown();
      clearTimeout(deadline);
    },
  };
}

function guard({ security, log }: ServerOptions): ServerMiddleware {
  return async function* (call, context) {
    if (!isAuthorized(context.metadata.get("authorization"), security.token)) {
      throw new ServerError(
        Status.UNAUTHENTICATED,
        "the token is missing or wrong; give the stack's with --token-file",
      );
    }
    try {
      return yield* call.next(call.request, context);
    } catch (error) {
      const { code, details } = toServerError(error);
      if (code === Status.INTERNAL && !context.signal.aborted) {
        log.error({ err: error, path: call.method.path }, "a call failed");
      }
      throw new ServerError(code, shortenDetails(details));
    }
  };
}

function traced<Request, Response>(
  call: ServerMiddlewareCall<Request, Response>,
  context: CallContext,
): Replies<Response> {
  const span = callSpan(call.method.path, "server", context.metadata.get(TRACE_HEADER) ?? "");
  const next = (): Replies<Response> => call.next(call.request, context);
  return span ? streamInSpan(span, next) : next();
}

function addReflection(server: Pick<Server, "add">, names: string[]): void {
  const reflection = ServerReflection(readFileSync(installedPath("libs/api/dist/descriptors.binpb")), names);
  server.add(ServerReflectionService, reflection);
  // Python's client and older tools ask for the same messages under their earlier name.
  const method = ServerReflectionService.serverReflectionInfo;
  const earlier = { serverReflectionInfo: { ...method, path: method.path.replace(".v1.", ".v1alpha.") } };
  server.add(earlier as typeof ServerReflectionService, reflection);
}

function credentialsOf({ tls }: Security): ServerCredentials {
  if (!tls) return ServerCredentials.createInsecure();
  if (!tls.cert || !tls.key) {
    throw inputError("a server with TLS needs a certificate and its key", "Give --tls-cert and --tls-key.");
  }
  const pair = { cert_chain: tls.cert, private_key: tls.key };
  return ServerCredentials.createSsl(tls.ca ?? null, [pair], tls.mutual === true);
}
