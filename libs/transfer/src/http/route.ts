import http, { type ClientRequest, type RequestOptions } from "node:http";
import https from "node:https";
import { isIP } from "node:net";
import { unescape as percentDecoded } from "node:querystring";
import { HttpsProxyAgent } from "https-proxy-agent";
import { SocksProxyAgent } from "socks-proxy-agent";
import { siteAuthorities } from "./authorities.ts";

const POOLING = { keepAlive: true, timeout: 4000 };
const POOLS = { http: new http.Agent(POOLING), https: new https.Agent(POOLING) };
const PARSING = {
  // Archives that log users in set more cookies than fit in Node's 16 KiB.
  maxHeaderSize: 2 ** 18,
  // Like curl and requests, it then takes old servers' bare line feeds and folded headers.
  insecureHTTPParser: true,
};

export interface Route {
  /** Only its origin counts. */
  server: URL;
  proxy: URL | undefined;
  /** With the query. It is sent as it is, since S3 signs it and allows `..` in a key. */
  path: string;
  method: string;
  headers: Record<string, string>;
  /** Whether an idle connection may be used, which the server may be closing at this very moment. */
  reuse: boolean;
  /** Ends a connection to a proxy that has not opened its tunnel yet. */
  abandoned: AbortSignal;
}

/** A header for the user and password in a URL, if it has any. */
export function basicCredentials(header: string, { username, password }: URL): Record<string, string> {
  if (!username && !password) return {};
  const pair = `${percentDecoded(username)}:${percentDecoded(password)}`;
  return { [header]: `Basic ${Buffer.from(pair).toString("base64")}` };
}

/** Starts a request. As curl does, it gives plain HTTP to a proxy whole: most open tunnels to port 443 only. */
export function startRequest({ server, proxy, path, method, reuse, abandoned, ...route }: Route): ClientRequest {
  const headers = { host: server.host, ...route.headers };
  function requestTo(peer: URL, options: RequestOptions): ClientRequest {
    const hostname = peer.hostname.replace(/^\[|\]$/g, "");
    const secure = peer.protocol === "https:";
    const agent = reuse && POOLS[secure ? "https" : "http"];
    // Node would check a proxy's certificate against the Host header.
    const servername = isIP(hostname) ? "" : hostname;
    const secureContext = secure ? siteAuthorities() : undefined;
    const usual = { hostname, port: peer.port, servername, secureContext, method, path, headers, agent };
    return (secure ? https : http).request({ ...usual, ...PARSING, ...options });
  }

  if (!proxy) return requestTo(server, {});
  if (proxy.protocol.startsWith("socks")) return requestTo(server, { agent: new SocksProxyAgent(proxy) });
  const login = basicCredentials("proxy-authorization", proxy);
  if (server.protocol === "http:") {
    return requestTo(proxy, { path: server.origin + path, headers: { ...headers, ...login } });
  }
  const toProxy = { headers: login, signal: abandoned, secureContext: siteAuthorities() };
  return requestTo(server, { agent: new HttpsProxyAgent(proxy.origin, toProxy) });
}
