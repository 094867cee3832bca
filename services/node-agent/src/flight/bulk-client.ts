import { Agent, type IncomingMessage, request } from "node:http";
import { Agent as TlsAgent } from "node:https";
import { connect, isIP, type Socket } from "node:net";
import { text } from "node:stream/consumers";
import { connect as connectTls } from "node:tls";
import { skipBytes } from "@freshet/content/chunks";
import { messageOf } from "@freshet/input/problems";
import { ServerError, Status } from "@freshet/rpc/errors";
import { authorization, type Security } from "@freshet/rpc/security";
import type { Incoming, Wanted } from "../data/transfer/peers.ts";
import { BlockReader } from "./block-reader.ts";
import { AGENT_HEADER, bulkPath, HTTP_STATUSES, MODE_HEADER, TAR_TYPE } from "./bulk-protocol.ts";

const CONNECT_MS = 3_000;
/** A peer that is paused or cut off never closes its socket. */
const SILENCE_MS = 60_000;
const SOCKETS_PER_PEER = 16;
/** From this size on, a connection of its own that is read in blocks pays for itself. */
const LARGE_BYTES = 2 * 2 ** 20;
const MOST_LARGE_TRANSFERS = 8;
const END_OF_HEAD = "\r\n\r\n";

/** Reads drops from other agents' bulk ports. */
export class BulkClient {
  private readonly agent: Agent;
  private readonly large = new Set<Socket>();

  constructor(private readonly security: Security) {
    const options = { keepAlive: true, maxSockets: SOCKETS_PER_PEER };
    this.agent = security.tls ? new TlsAgent({ ...options, ...this.certificates }) : new Agent(options);
  }

  get protocol(): string {
    return this.security.tls ? "https:" : "http:";
  }

  /** Gives the reason if the port does not answer at all. */
  async get(origin: URL, wanted: Wanted, signal: AbortSignal): Promise<Incoming | Error> {
    signal.throwIfAborted();
    const isLarge = wanted.size - wanted.start >= LARGE_BYTES && this.large.size < MOST_LARGE_TRANSFERS;
    const answer =
      (isLarge && (await this.getLarge(origin, wanted, signal))) || (await this.getPooled(origin, wanted, signal));
    if (answer instanceof Error) signal.throwIfAborted();
    return answer;
  }

  close(): void {
    this.agent.destroy();
    for (const socket of this.large) socket.destroy();
  }

  private get certificates(): { ca?: Buffer; cert?: Buffer; key?: Buffer } {
    const { ca, cert, key } = this.security.tls ?? {};
    return { ca, cert, key };
  }

  private headersFor({ start }: Wanted): Record<string, string> {
    return {
      authorization: authorization(this.security.token),
      [AGENT_HEADER]: "1",
      ...(start > 0 && { range: `bytes=${start}-` }),
    };
  }

  private async getPooled(origin: URL, wanted: Wanted, signal: AbortSignal): Promise<Incoming | Error> {
    const response = await new Promise<IncomingMessage | Error>((resolve) => {
      const options = { agent: this.agent, path: bulkPath(wanted), headers: this.headersFor(wanted), signal };
      const call = request(origin, options, resolve).on("error", resolve).on("socket", limitConnecting);
      call.setTimeout(SILENCE_MS, () => call.destroy(new Error("it has gone silent"))).end();
    });
    if (response instanceof Error) return response;
    const { statusCode = 0, headers } = response;
    if (statusCode >= 300) {
      const code = [...HTTP_STATUSES].find(([, status]) => status === statusCode)?.[0] ?? Status.INTERNAL;
      throw new ServerError(code, (await text(response)).trim());
    }
    const shape = { isDirectory: headers["content-type"] === TAR_TYPE, mode: modeOf(headers[MODE_HEADER]) };
    return { shape, chunks: asTransient(origin, response, signal) };
  }

  /** Takes only a successful answer of known length. Undefined leaves any other to the ordinary client. */
  private async getLarge(origin: URL, wanted: Wanted, signal: AbortSignal): Promise<Incoming | Error | undefined> {
    const reader = this.connect(origin, signal);
    const headers = Object.entries({ ...this.headersFor(wanted), host: origin.host, connection: "close" });
    const lines = [`GET ${bulkPath(wanted)} HTTP/1.1`, ...headers.map((header) => header.join(": "))];
    reader.socket.write(lines.join("\r\n") + END_OF_HEAD);
    const start = await reader.peek((bytes) => bytes.includes(END_OF_HEAD)).catch((error: Error) => error);
    if (start instanceof Error) return start;
    const head = start.toString("latin1", 0, start.indexOf(END_OF_HEAD) + END_OF_HEAD.length);
    const header = (name: string): string | undefined => new RegExp(`\r\n${name}: (\\d+)\r\n`, "i").exec(head)?.[1];
    const length = header("content-length");
    if (!/^HTTP\/1\.1 20[06] /.test(head) || length === undefined) {
      reader.socket.destroy();
      return undefined;
    }
    async function* body(): AsyncGenerator<Uint8Array> {
      let left = Number(length);
      try {
        for await (const chunk of skipBytes(reader.blocks(wanted.reuseChunks), head.length)) {
          left -= chunk.length;
          yield chunk;
        }
      } finally {
        reader.socket.destroy();
      }
      if (left > 0) throw new Error("it closed the connection early");
    }
    return {
      shape: { isDirectory: false, mode: modeOf(header(MODE_HEADER)) },
      chunks: asTransient(origin, body(), signal),
    };
  }

  private connect(origin: URL, signal: AbortSignal): BlockReader {
    const host = origin.hostname.replace(/^\[|\]$/g, "");
    const reader = new BlockReader((onread) => {
      const options = { host, port: Number(origin.port), onread };
      const servername = isIP(host) ? undefined : host;
      return this.security.tls ? connectTls({ ...options, ...this.certificates, servername }) : connect(options);
    });
    const { socket } = reader;
    const stop = (): void => void socket.destroy();
    signal.addEventListener("abort", stop);
    this.large.add(socket);
    limitConnecting(socket);
    socket.setTimeout(SILENCE_MS, () => socket.destroy(new Error("it has gone silent")));
    socket.once("close", () => {
      signal.removeEventListener("abort", stop);
      this.large.delete(socket);
    });
    return reader;
  }
}

function modeOf(octal: unknown): number | undefined {
  return typeof octal === "string" ? Number.parseInt(octal, 8) : undefined;
}

function limitConnecting(socket: Socket): void {
  if (!socket.connecting) return;
  const timer = setTimeout(() => socket.destroy(new Error("it does not answer")), CONNECT_MS);
  socket.once("connect", () => clearTimeout(timer)).once("close", () => clearTimeout(timer));
}

async function* asTransient(
  origin: URL,
  body: AsyncIterable<Uint8Array>,
  signal: AbortSignal,
): AsyncGenerator<Uint8Array> {
  try {
    yield* body;
  } catch (error) {
    signal.throwIfAborted();
    throw new ServerError(Status.UNAVAILABLE, `lost the connection to ${origin.host}: ${messageOf(error)}`);
  }
}
