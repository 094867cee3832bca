import type { ClientRequest, IncomingHttpHeaders, IncomingMessage } from "node:http";
import { messageOf } from "@freshet/input/problems";
import { isNetworkFault, Setback } from "../setback.ts";
import { decoded } from "./encodings.ts";
import { proxyFor } from "./proxies.ts";
import { type Route, startRequest } from "./route.ts";
import { type AnswerHead, refusal, statusText } from "./statuses.ts";

/** A body is written in pieces, so that a slow upload is seen to be moving. */
const PIECE_BYTES = 2 ** 16;
/** As curl does, it asks before it sends a large body, and sends it anyway to a server that does not reply. */
const ASK_FIRST_BYTES = 2 ** 20;
const GO_AHEAD_MS = 1000;

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export interface HttpLimits {
  signal: AbortSignal;
  /** How long the server may be silent. It does not limit the whole transfer, nor count the time a reader takes. */
  timeoutSeconds: number;
  connectSeconds?: number;
}

export interface Question extends HttpLimits, Pick<Route, "server" | "path" | "method" | "headers"> {
  body?: { size: number; open(): Chunks };
  /** Whether it does no harm if the server carries it out twice. */
  repeatable: boolean;
}

export interface Answer extends AnswerHead {
  /** Throws if the answer breaks off. Read it, at least in part, or else `discard` it. */
  body: AsyncIterable<Uint8Array>;
  discard(): void;
}

/** The server said nothing for longer than was allowed. */
export class Silence extends Error {}

/** One request and its answer, whatever the status, through the proxy that the environment names. */
export async function exchange(question: Question): Promise<Answer> {
  question.signal.throwIfAborted();
  return new Exchange(question).answer;
}

class Exchange {
  readonly answer: Promise<Answer>;
  private readonly question: Question;
  private readonly proxy: URL | undefined;
  private readonly request: ClientRequest;
  private readonly ended = new AbortController();
  private response?: IncomingMessage;
  private watchdog?: NodeJS.Timeout;
  private connected = false;
  /** How many bytes of the body the system has not yet taken from us. */
  private unsent: number;

  constructor(question: Question) {
    const { server, body, repeatable, signal, timeoutSeconds, connectSeconds = timeoutSeconds } = question;
    const headers = { ...question.headers };
    if (body) headers["content-length"] = String(body.size);
    if (body && body.size > ASK_FIRST_BYTES) headers.expect = "100-continue";
    this.question = question;
    this.unsent = body?.size ?? 0;
    this.proxy = proxyFor(server);
    const abandoned = this.ended.signal;
    this.request = startRequest({ ...question, headers, proxy: this.proxy, reuse: repeatable, abandoned });
    this.answer = new Promise((resolve, reject) => {
      abandoned.addEventListener("abort", () => reject(abandoned.reason));
      this.request.on("response", (response) => resolve(this.receive(response)));
    });
    signal.addEventListener("abort", this.cancel);
    this.watch(connectSeconds, `no connection was made within ${connectSeconds} s`);
    // An answer of known length is whole once it has arrived, whatever becomes of the connection.
    this.request.on("error", (error) => this.response?.complete || this.end(this.explain(error)));
    this.request.on("proxyConnect", (reply: { statusCode: number; headers: IncomingHttpHeaders }) => {
      if (reply.statusCode === 200) return;
      const message = `the proxy ${this.proxy?.host} refused a tunnel: ${statusText(reply.statusCode)}`;
      this.end(refusal({ status: reply.statusCode, headers: reply.headers }, message, true));
    });
    this.request.on("socket", (socket) => {
      const send = (): Promise<void> => this.send("expect" in headers).catch((error) => this.end(error));
      if (socket.connecting) socket.once("connect", send);
      else void send();
    });
  }

  private readonly cancel = (): void => this.end(this.question.signal.reason);

  /** The first reason counts. A connection that has carried a whole exchange is back in its pool, and stays open. */
  private end(reason?: unknown): void {
    clearTimeout(this.watchdog);
    this.question.signal.removeEventListener("abort", this.cancel);
    this.ended.abort(reason);
    this.response?.destroy();
    this.request.destroy();
  }

  private watch(seconds = this.question.timeoutSeconds, complaint = `the server was silent for ${seconds} s`): void {
    clearTimeout(this.watchdog);
    if (!this.ended.signal.aborted) this.watchdog = setTimeout(() => this.end(new Silence(complaint)), seconds * 1000);
  }

  private async send(askFirst: boolean): Promise<void> {
    const { request } = this;
    const isOver = (): boolean => this.response !== undefined || this.ended.signal.aborted;
    this.connected = true;
    clearTimeout(this.watchdog);
    if (askFirst) {
      await new Promise((goAhead) => {
        request.once("continue", goAhead).flushHeaders();
        setTimeout(goAhead, GO_AHEAD_MS).unref();
      });
    }
    for await (const chunk of this.question.body?.open() ?? []) {
      for (let start = 0; start < chunk.length; start += PIECE_BYTES) {
        if (isOver()) return;
        this.watch();
        if (!(await this.write(chunk.subarray(start, start + PIECE_BYTES)))) return;
      }
    }
    if (isOver()) return;
    this.watch();
    request.end();
  }

  /** Says whether the piece has left. Why it has not is told by the request's error event. */
  private write(piece: Uint8Array): Promise<boolean> {
    return new Promise((resolve) => {
      const closed = (): void => resolve(false);
      this.request.once("close", closed).write(piece, (error) => {
        this.request.off("close", closed);
        this.unsent -= error ? 0 : piece.length;
        resolve(!error);
      });
      // Ending later is a write of its own, whose failure would hide an answer that has arrived meanwhile.
      if (piece.length === this.unsent) this.request.end();
    });
  }

  private receive(response: IncomingMessage): Answer {
    clearTimeout(this.watchdog);
    this.response = response;
    const { statusCode: status = 0, headers } = response;
    // Node undoes only "chunked". Any other transfer coding is no more a part of the content than that is.
    const body = decoded(this.read(response), headers["transfer-encoding"]);
    return { status, headers, body, discard: () => this.end() };
  }

  private async *read(response: IncomingMessage): AsyncGenerator<Uint8Array> {
    try {
      const { "content-length": length, "transfer-encoding": coding = "chunked" } = response.headers;
      // Node would then ignore the length, and take the connection's end for the answer's.
      if (length && !/chunked$/i.test(coding)) throw new Error("the answer has both a length and a transfer coding");
      this.watch();
      for await (const chunk of response) {
        clearTimeout(this.watchdog);
        yield chunk;
        this.watch();
      }
      this.ended.signal.throwIfAborted();
    } catch (error) {
      this.ended.signal.throwIfAborted();
      throw this.explain(error);
    } finally {
      this.end();
    }
  }

  private explain(error: unknown): Error {
    const { repeatable } = this.question;
    const route = this.proxy ? ` (through the proxy ${this.proxy.host})` : "";
    if (!isNetworkFault(error)) return new Error(messageOf(error) + route, { cause: error });
    if (!this.connected) return new Setback("dropped", messageOf(error) + route);
    const message = `the connection was closed before the answer was complete${route}`;
    // A server cannot have carried out a request that it has only a part of.
    if (repeatable || (this.unsent > 0 && !this.response)) return new Setback("dropped", message);
    return new Error(`${message}. The server may have carried the request out, so it was not sent again.`);
  }
}
