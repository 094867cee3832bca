import { isIP, isIPv4 } from "node:net";
import { checkServerIdentity } from "node:tls";
import { streamInSpan } from "@freshet/telemetry/telemetry";
import { ChannelCredentials, type ChannelOptions, type VerifyOptions } from "@grpc/grpc-js";
import {
  type CallOptions,
  type Channel,
  type ClientMiddlewareCall,
  createChannel,
  createClientFactory,
  Metadata,
} from "nice-grpc";
import { CHANNEL_OPTIONS } from "./channel-options.ts";
import { ClientError, Status } from "./errors.ts";
import { authorization, type Security } from "./security.ts";
import type { ClientOf, Definition } from "./service.ts";
import { callSpan, type Replies, TRACE_HEADER } from "./tracing.ts";

const DEADLINE = "60s";

// These wait for users' work, or take time in proportion to their data. So do all streaming calls.
const WITHOUT_DEADLINE = new Set([
  "AdoptDrops",
  "CancelSession",
  "CheckGraph",
  "CheckTemplates",
  "DeploySession",
  "DestroySession",
  "DrainAgent",
  "ReleaseShare",
  "StopShare",
  "VerifyDrops",
]);

/** Makes gRPC clients that carry the token, and keeps one for each service and address. */
export class Dialer {
  private readonly security: Security;
  private readonly overrides: ChannelOptions;
  private readonly channels: Channel[] = [];
  private readonly clients = new Map<string, unknown>();

  constructor(security: Security, overrides: ChannelOptions = {}) {
    this.overrides = overrides;
    this.security = security;
  }

  /** `address` is host:port. A name with several addresses, or several IPv4 ones joined by commas, fails over. */
  dial<D extends Definition>(definition: D, address: string): ClientOf<D> {
    const key = `${definition.fullName} ${address}`;
    if (!this.clients.has(key)) this.clients.set(key, this.createClient(definition, address));
    return this.clients.get(key) as ClientOf<D>;
  }

  close(): void {
    for (const channel of this.channels.splice(0)) channel.close();
    this.clients.clear();
  }

  private createClient(definition: Definition, address: string): unknown {
    const { tls, token } = this.security;
    // grpc-js would send an IP address as the server's name, which TLS forbids. So it gets a name that means nothing,
    // and the certificate is held to the address.
    const ip = tls && ipOf(address);
    const verify: VerifyOptions = ip ? { checkServerIdentity: (_, cert) => checkServerIdentity(ip, cert) } : {};
    const credentials = tls
      ? ChannelCredentials.createSsl(tls.ca, tls.key, tls.cert, verify)
      : ChannelCredentials.createInsecure();
    const channel = createChannel(targetOf(address), credentials, {
      ...CHANNEL_OPTIONS,
      ...(ip && { "grpc.ssl_target_name_override": "unnamed.invalid" }),
      "grpc.service_config": serviceConfig(definition),
      "grpc.service_config_disable_resolution": 1,
      "grpc.initial_reconnect_backoff_ms": 100,
      "grpc.max_reconnect_backoff_ms": 1_000,
      "grpc.dns_min_time_between_resolutions_ms": 1_000,
      "grpc.enable_retries": 0,
      "grpc.enable_http_proxy": 0,
      ...this.overrides,
    });
    this.channels.push(channel);
    return createClientFactory()
      .use(<Request, Response>(call: ClientMiddlewareCall<Request, Response>, options: CallOptions) => {
        const metadata = Metadata(options.metadata).set("authorization", authorization(token));
        const span = callSpan(call.method.path, "client");
        if (span?.context) metadata.set(TRACE_HEADER, span.context);
        const next = (): Replies<Response> =>
          call.requestStream
            ? call.next(failingOnAbort(call.request, call.method.path), { ...options, metadata })
            : call.next(call.request, { ...options, metadata });
        return span ? streamInSpan(span, next) : next();
      })
      .create(definition, channel);
  }
}

/** nice-grpc takes an AbortError from the source of a request for its own, and would leave the call open for ever. */
async function* failingOnAbort<T>(requests: AsyncIterable<T>, path: string): AsyncGenerator<T> {
  try {
    yield* requests;
  } catch (error) {
    const aborted = error instanceof Error && error.name === "AbortError";
    throw aborted ? new ClientError(path, Status.CANCELLED, error.message) : error;
  }
}

/** The IP address in `host:port`, or the first of several. */
function ipOf(address: string): string | undefined {
  const host = address
    .split(",")[0]
    .replace(/:\d+$/, "")
    .replace(/^\[|\]$/g, "");
  return isIP(host) ? host : undefined;
}

function targetOf(address: string): string {
  const replicas = address.split(",");
  return replicas.length > 1 && replicas.every((one) => isIPv4(one.split(":")[0])) ? `ipv4:${address}` : address;
}

function serviceConfig({ fullName, methods }: Definition): string {
  const name = Object.values(methods)
    .filter((method) => !method.requestStream && !method.responseStream && !WITHOUT_DEADLINE.has(method.name))
    .map((method) => ({ service: fullName, method: method.name }));
  return JSON.stringify({
    loadBalancingConfig: [],
    methodConfig: name.length > 0 ? [{ name, timeout: DEADLINE }] : [],
  });
}
