import { messageOf } from "@freshet/input/problems";
import { CookieJar } from "tough-cookie";
import { reworded } from "../setback.ts";
import { download } from "../transfer.ts";
import { decoded } from "./encodings.ts";
import { type Answer, exchange, type HttpLimits, type Question } from "./exchange.ts";
import { basicCredentials } from "./route.ts";
import { refusal, statusText } from "./statuses.ts";

const MOST_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];
const PARTIAL_CONTENT = 206;
const USUAL_HEADERS = { "user-agent": "freshet", accept: "*/*", "accept-encoding": "identity" };

export interface HttpOptions extends HttpLimits {
  /** Leaves the body as it comes, even if the server names a Content-Encoding. */
  keepEncoding?: boolean;
}

export interface HttpRequest extends HttpOptions {
  /** Makes it a POST, which is taken not to be repeatable. It is sent again after a redirect. */
  body?: Question["body"];
  headers?: Record<string, string>;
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

/** Node gives a header's bytes as Latin-1. Escaping each keeps the address the same in whatever encoding it is. */
function escapedBytes(header: string): string {
  return header.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** A password stays with its origin, and with the same host when that moves from plain HTTP to HTTPS. */
function mayHavePassword(url: URL, login: URL): boolean {
  return url.origin === login.origin || (login.port === "" && url.origin === `https://${login.hostname}`);
}

/** One attempt, for use within a transfer. It follows redirects, and returns the cookies that they set. */
export async function httpRequest(first: URL, options: HttpRequest): Promise<Answer> {
  const cookies = new CookieJar(undefined, { looseMode: true, allowSecureOnLocal: false });
  let url = first;
  let login = first;
  function explain(error: unknown): never {
    options.signal.throwIfAborted();
    throw reworded(error, `${shown(url)}: ${messageOf(error)}`);
  }
  async function* contentOf({ body, headers, discard }: Answer): AsyncGenerator<Uint8Array> {
    try {
      yield* options.keepEncoding ? body : decoded(body, headers["content-encoding"]);
    } catch (error) {
      explain(error);
    } finally {
      discard();
    }
  }

  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    if (url.username || url.password) login = url;
    const cookie = await cookies.getCookieString(url.href);
    const answer = await exchange({
      ...options,
      server: url,
      path: url.pathname + url.search,
      method: options.body ? "POST" : "GET",
      repeatable: !options.body,
      headers: {
        ...USUAL_HEADERS,
        ...(mayHavePassword(url, login) && basicCredentials("authorization", login)),
        ...(cookie && { cookie }),
        ...options.headers,
      },
    }).catch(explain);
    const { location, "set-cookie": newCookies = [] } = answer.headers;
    if (!REDIRECTS.includes(answer.status) || location === undefined) return { ...answer, body: contentOf(answer) };
    answer.discard();
    // As in a browser, a cookie that is malformed or meant for another domain is left out.
    for (const text of newCookies) await cookies.setCookie(text, url.href, { ignoreError: true });
    url = webUrl(escapedBytes(location), url);
  }
  throw new Error(`${shown(first)}: more than ${MOST_REDIRECTS} redirects`);
}

/** The start of an answer, as text. */
export async function leadingText({ body }: Answer, mostBytes: number): Promise<string> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body) {
    chunks.push(chunk);
    size += chunk.length;
    if (size >= mostBytes) break;
  }
  return Buffer.concat(chunks).toString("utf8", 0, mostBytes);
}

/** The content at a URL. */
export async function* httpDownload(address: string, options: HttpOptions): AsyncGenerator<Uint8Array> {
  const url = webUrl(address);
  yield* download({ name: url.origin }, options.signal, async function* () {
    const answer = await httpRequest(url, options);
    if (answer.status < 300 && answer.status !== PARTIAL_CONTENT) return yield* answer.body;
    // The status decides what happens next, even if the page that explains it breaks off.
    const text = (await leadingText(answer, 200).catch(messageOf)).replace(/\s+/g, " ").trim();
    const reason = text && !text.startsWith("<") ? `: ${text}` : "";
    throw refusal(answer, `${shown(url)} answered ${statusText(answer.status)}${reason}`, true);
  });
}
