import { unescape as percentDecoded } from "node:querystring";
import { readUsersFile } from "@freshet/input/files";
import { hasErrorCode, inputError, messageOf } from "@freshet/input/problems";
import { type ConnectionOptions, connect, credsAuthenticator, ErrorCode, type NatsConnection } from "nats";

export interface NatsOptions {
  /** `nats://[user:password@|token@]host:port`, or `tls://...`; several servers are joined by commas. */
  url: string;
  /** A NATS `.creds` file. */
  credentialsFile?: string;
  /** The authority to trust with a `tls://` URL. */
  caFile?: string;
  /** What to show a server at a `tls://` URL that asks for a certificate. */
  certFile?: string;
  keyFile?: string;
}

function parse(text: string): URL {
  // NATS's own tools take a bare host and port too.
  const url = URL.parse(/^\s*[\w.-]+:\d+\s*$/.test(text) ? `nats://${text.trim()}` : text);
  if (url?.hostname && ["nats:", "tls:"].includes(url.protocol)) return url;
  // The text is not quoted, since it may hold a password.
  throw inputError("the NATS URL is malformed", "Write it as nats://host:4222 or nats://user:password@host:4222.");
}

function credentialsOf({ username, password }: URL, file: string | undefined): ConnectionOptions {
  if (file) return { authenticator: credsAuthenticator(readUsersFile(file, "Check --nats-credentials.")) };
  if (password) return { user: percentDecoded(username), pass: percentDecoded(password) };
  return username ? { token: percentDecoded(username) } : {};
}

function explain(error: unknown, secure: boolean): [reason: string, remedy: string] {
  const reason = messageOf(error);
  if (hasErrorCode(error, ErrorCode.ServerOptionNotAvailable)) {
    return ["the server offers no TLS", "Turn that on there, or write the URL with nats://."];
  }
  if (/certificate/i.test(reason)) {
    return [reason, "Write the URL with tls://, and give the server's authority as --tls-ca or NODE_EXTRA_CA_CERTS."];
  }
  // A server that misses a client's certificate only hangs up, which the client reports as a timeout.
  const certificate = secure ? " If it verifies its clients, give --tls-cert and --tls-key." : "";
  return [reason, `Check that it runs, and the address and credentials in --nats.${certificate}`];
}

/** Connects once, and from then on reconnects for ever. */
export async function connectNats({ url, credentialsFile, ...tls }: NatsOptions): Promise<NatsConnection> {
  const urls = url.split(",").map(parse);
  const servers = urls.map((server) => server.host);
  const credentials = credentialsOf(urls[0], credentialsFile);
  const secure = urls[0].protocol === "tls:";
  try {
    return await connect({
      servers,
      ...credentials,
      ...(secure && { tls }),
      timeout: 5_000,
      maxReconnectAttempts: -1,
      reconnectTimeWait: 250,
      pingInterval: 5_000,
      ignoreAuthErrorAbort: true,
      noAsyncTraces: true,
    });
  } catch (error) {
    const [reason, remedy] = explain(error, secure);
    throw inputError(`cannot connect to NATS at ${servers.join(", ")}: ${reason}`, remedy);
  }
}
