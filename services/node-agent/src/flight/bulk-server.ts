import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { createServer as createTlsServer } from "node:https";
import type { AddressInfo } from "node:net";
import type { Host, Resource } from "@freshet/components/host";
import { CHUNK_BYTES } from "@freshet/content/chunks";
import { joinAddress } from "@freshet/rpc/address";
import { ServerError, Status, toServerError } from "@freshet/rpc/errors";
import { isAuthorized } from "@freshet/rpc/security";
import { AGENT_HEADER, HTTP_STATUSES, MODE_HEADER, parseBulkPath, TAR_TYPE } from "./bulk-protocol.ts";
import type { DropEndpoint } from "./drop-endpoint.ts";

const KEEP_ALIVE_MS = 120_000;
const SPARE_BUFFERS = 8;

/** Serves drops as plain HTTP bodies, which cost a fraction of what gRPC messages do. */
export class BulkServer implements Resource {
  private server: Server | undefined;
  private origin: Promise<string | undefined> | undefined;
  private readonly buffers: Buffer[] = [];

  constructor(private readonly host: Host) {}

  /** Starts on first use. Undefined if it cannot, and then Flight carries everything. */
  originFor(endpoint: DropEndpoint): Promise<string | undefined> {
    this.origin ??= this.listen(endpoint).catch((error) => {
      this.host.settings.log.warn({ err: error }, "cannot open a port for bulk data, so transfers will be slower");
      return undefined;
    });
    return this.origin;
  }

  async close(): Promise<void> {
    if (!(await this.origin) || !this.server) return;
    const closed = once(this.server.close(), "close");
    this.server.closeAllConnections();
    await closed;
  }

  private async listen(endpoint: DropEndpoint): Promise<string> {
    const { security, listenHost, advertiseHost } = this.host.settings;
    const { tls } = security;
    const server = tls
      ? createTlsServer({ ca: tls.ca, cert: tls.cert, key: tls.key, requestCert: tls.mutual })
      : createServer();
    server.keepAliveTimeout = KEEP_ALIVE_MS;
    server.on("request", (request, response) => {
      this.answer(endpoint, request, response).catch((error) => this.refuse(response, error));
    });
    await once(server.listen(0, listenHost), "listening");
    this.server = server;
    return `${tls ? "https" : "http"}://${joinAddress(advertiseHost, (server.address() as AddressInfo).port)}`;
  }

  private async answer(endpoint: DropEndpoint, request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { headers } = request;
    if (!isAuthorized(headers.authorization, this.host.settings.security.token)) {
      throw new ServerError(Status.UNAUTHENTICATED, "the token is missing or wrong");
    }
    if (request.method !== "GET") throw new ServerError(Status.UNIMPLEMENTED, "only GET is served here");
    const key = parseBulkPath(request.url ?? "");
    if (!key) throw new ServerError(Status.NOT_FOUND, "take the address of a drop from GetFlightInfo");
    const start = Number(/^bytes=(\d{1,15})-$/.exec(headers.range ?? "")?.[1] ?? 0);
    const forAgent = AGENT_HEADER in headers;
    const stop = new AbortController();
    let written = (): void => undefined;
    response.once("close", () => {
      if (!response.writableEnded) stop.abort();
      written();
    });
    let buffer: Buffer | undefined;
    const lend = (): Buffer => {
      buffer = this.buffers.pop() ?? Buffer.allocUnsafeSlow(2 * CHUNK_BYTES);
      return buffer;
    };
    const { shape, size, chunks } = await endpoint.open({ ...key, start, forAgent }, stop.signal, lend);
    if (size !== undefined && start > 0 && start >= size && !forAgent) {
      throw new ServerError(Status.OUT_OF_RANGE, `the drop has only ${size} bytes`);
    }
    const left = size === undefined ? Infinity : Math.max(0, size - start);
    response.statusCode = start > 0 ? 206 : 200;
    response.setHeader("content-type", shape.isDirectory ? TAR_TYPE : "application/octet-stream");
    if (shape.mode !== undefined) response.setHeader(MODE_HEADER, shape.mode.toString(8));
    if (size !== undefined) response.setHeader("content-length", left);
    if (size !== undefined && start > 0) response.setHeader("content-range", `bytes ${start}-${size - 1}/${size}`);
    let sent = 0;
    for await (const chunk of chunks) {
      stop.signal.throwIfAborted();
      await new Promise<void>((resolve) => {
        written = resolve;
        response.write(chunk.subarray(0, left - sent), () => resolve());
      });
      sent = Math.min(left, sent + chunk.length);
    }
    if (size !== undefined && sent < left) throw new Error("the drop has shrunk while it was being sent");
    response.end();
    if (buffer && !stop.signal.aborted && this.buffers.length < SPARE_BUFFERS) this.buffers.push(buffer);
  }

  private refuse(response: ServerResponse, error: unknown): void {
    const { code, details } = toServerError(error);
    if (code === Status.INTERNAL) this.host.settings.log.warn({ err: error }, "could not send a drop");
    if (response.headersSent) {
      response.destroy();
      return;
    }
    for (const name of response.getHeaderNames()) response.removeHeader(name);
    response.writeHead(HTTP_STATUSES.get(code) ?? 500, { "content-type": "text/plain; charset=utf-8" });
    response.end(`${details}\n`);
  }
}
