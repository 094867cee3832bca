import { STATUS_CODES } from "node:http";
import type { Readable } from "node:stream";
import { hasErrorCode, messageOf } from "@freshet/input/problems";
import { Agent, type Dispatcher, EnvHttpProxyAgent, request } from "undici";

const MOST_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];
const LOOPBACK = /^(localhost|127\.\d+\.\d+\.\d+|\[::1\])$/;

export interface HttpOptions {
  signal: AbortSignal;
  /** How long the server may be silent. It does not limit the whole transfer, nor count the time a reader takes. */
  timeoutSeconds: number;
  connectSeconds?: number;
}

export interface HttpRequest extends HttpOptions {
  /** Makes it a POST. It is called again after a redirect. */
  body?(): Readable;
  headers?: Record<string, string>;
}

export interface HttpResponse {
  status: number;
  /** Throws if the answer breaks off. Read it, at least in part, so that the connection is freed. */
  body: AsyncIterable<Uint8Array>;
}

const dispatchers = new Map<string, Dispatcher>();

function dispatcherFor(url: URL, connectSeconds: number): Dispatcher {
  const direct = LOOPBACK.test(url.hostname);
  const key = `${direct} ${connectSeconds}`;
  const options = { connectTimeout: Math.ceil(connectSeconds * 1000) };
  const dispatcher = dispatchers.get(key) ?? (direct ? new Agent(options) : new EnvHttpProxyAgent(options));
  dispatchers.set(key, dispatcher);
  return dispatcher;
}

/** A URL for messages. Passwords and signed queries stay out of the record. */
function shown(url: URL): string {
  return `${url.origin}${url.pathname}`;
}

function webUrl(text: string, base?: URL): URL {
  const url = URL.parse(text, base?.href);
  if (url?.protocol === "http:" || url?.protocol === "https:") return url;
  throw new Error(`${base ? `${shown(base)} redirects to` : "cannot fetch"} ${text}, which is not an http(s) URL`);
}

function basicAuthorization({ username, password }: URL): Record<string, string> {
  if (!username && !password) return {};
  const pair = `${decodeURIComponent(username)}:${decodeURIComponent(password)}`;
  return { authorization: `Basic ${Buffer.from(pair).toString("base64")}` };
}

/** Follows redirects. A password in the URL is sent to its own origin only. */
export async function httpRequest(address: string, options: HttpRequest): Promise<HttpResponse> {
  const { signal, timeoutSeconds, connectSeconds = timeoutSeconds } = options;
  const first = webUrl(address);
  let url = first;
  function explain(error: unknown): never {
    signal.throwIfAborted();
    const silent = hasErrorCode(error, "UND_ERR_HEADERS_TIMEOUT", "UND_ERR_BODY_TIMEOUT");
    throw new Error(`${shown(url)}: ${silent ? `the server was silent for ${timeoutSeconds} s` : messageOf(error)}`);
  }
  async function* explained(body: Readable): AsyncGenerator<Uint8Array> {
    try {
      yield* body;
    } catch (error) {
      explain(error);
    }
  }

  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const { statusCode, headers, body } = await request(url.origin + url.pathname + url.search, {
      method: options.body ? "POST" : "GET",
      body: options.body?.(),
      headers: {
        "user-agent": "freshet",
        accept: "*/*",
        ...(url.origin === first.origin ? basicAuthorization(first) : {}),
        ...options.headers,
      },
      dispatcher: dispatcherFor(url, connectSeconds),
      headersTimeout: Math.ceil(timeoutSeconds * 1000),
      bodyTimeout: Math.ceil(timeoutSeconds * 1000),
      signal,
    }).catch(explain);
    if (!REDIRECTS.includes(statusCode) || typeof headers.location !== "string") {
      return { status: statusCode, body: explained(body) };
    }
    await body.dump();
    url = webUrl(headers.location, url);
  }
  throw new Error(`${shown(first)}: more than ${MOST_REDIRECTS} redirects`);
}

/** The start of an answer, as text. */
export async function leadingText({ body }: HttpResponse, mostBytes: number): Promise<string> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body) {
    chunks.push(chunk);
    size += chunk.length;
    if (size >= mostBytes) break;
  }
  return Buffer.concat(chunks).toString("utf8", 0, mostBytes);
}

/** The bytes at a URL, as the server sends them. */
export async function* httpDownload(url: string, options: HttpOptions): AsyncGenerator<Uint8Array> {
  const response = await httpRequest(url, options);
  if (response.status >= 300) {
    const text = (await leadingText(response, 200)).replace(/\s+/g, " ").trim();
    const status = `${response.status} ${STATUS_CODES[response.status] ?? ""}`.trim();
    throw new Error(`${shown(new URL(url))} answered ${status}${text && !text.startsWith("<") ? `: ${text}` : ""}`);
  }
  yield* response.body;
}
