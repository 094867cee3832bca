import type { Logger } from "@freshet/telemetry/log";
import { inSpan, streamInSpan } from "@freshet/telemetry/telemetry";
import { type CallContext, type CallOptions, Metadata } from "nice-grpc-common";
import { ClientError, Status, toServerError } from "./errors.ts";
import type { ClientOf, Definition, Service } from "./service.ts";
import { unlessAborted } from "./streams.ts";
import { callSpan } from "./tracing.ts";

type Method = Definition["methods"][string];
type Handler = (request: unknown, context: CallContext) => unknown;

/** Calls a service in this process, with gRPC's defaults for missing fields and its errors, but no encoding. */
export function inProcess<D extends Definition>(
  { definition, implementation }: Service & { definition: D },
  log: Logger,
): ClientOf<D> {
  const handlers = implementation as Record<string, Handler>;
  const methods = Object.entries(definition.methods).map(([key, method]) => {
    const path = `/${definition.fullName}/${method.name}`;
    return [key, bind(method, path, handlers[key].bind(implementation), log)];
  });
  return Object.fromEntries(methods);
}

function bind(method: Method, path: string, handler: Handler, log: Logger): unknown {
  const complete = (type: Method["requestType"], message: unknown): unknown => type.fromPartial?.(message) ?? message;

  async function* completeAll(requests: AsyncIterable<unknown>): AsyncGenerator<unknown> {
    for await (const request of requests) yield complete(method.requestType, request);
  }

  function call(request: unknown, options: CallOptions, signal: AbortSignal): unknown {
    signal.throwIfAborted();
    const metadata = options.metadata ?? Metadata();
    const context = { metadata, peer: "in-process", signal, header: Metadata(), trailer: Metadata(), sendHeader() {} };
    const argument = method.requestStream
      ? completeAll(unlessAborted(request as AsyncIterable<unknown>, signal))
      : complete(method.requestType, request);
    return handler(argument, context);
  }

  function failure(error: unknown, options: CallOptions): unknown {
    if (options.signal?.aborted) return new DOMException("The call was aborted", "AbortError");
    const { code, details } = toServerError(error);
    if (code === Status.INTERNAL) log.error({ err: error, path }, "a call failed");
    return new ClientError(path, code, details);
  }

  async function unary(request: unknown, options: CallOptions = {}): Promise<unknown> {
    try {
      const response = await call(request, options, options.signal ?? new AbortController().signal);
      return complete(method.responseType, response);
    } catch (error) {
      throw failure(error, options);
    }
  }

  async function* streaming(request: unknown, options: CallOptions = {}): AsyncGenerator<unknown> {
    const finished = new AbortController();
    const abort = (): void => finished.abort();
    options.signal?.addEventListener("abort", abort);
    try {
      options.signal?.throwIfAborted();
      for await (const response of call(request, options, finished.signal) as AsyncIterable<unknown>) {
        yield complete(method.responseType, response);
        options.signal?.throwIfAborted();
      }
      options.signal?.throwIfAborted();
    } catch (error) {
      throw failure(error, options);
    } finally {
      options.signal?.removeEventListener("abort", abort);
      abort();
    }
  }

  return (request: unknown, options?: CallOptions): unknown => {
    const span = callSpan(path, "server");
    if (!span) return method.responseStream ? streaming(request, options) : unary(request, options);
    return method.responseStream
      ? streamInSpan(span, () => streaming(request, options))
      : inSpan(span, () => unary(request, options));
  };
}
