import { BlockList, isIP } from "node:net";
import { inputError } from "@freshet/input/problems";

const LOOPBACK = /^(localhost|127\.\d+\.\d+\.\d+|\[::1\])$/;
const PROXY_SCHEMES = /^(https?|socks(4a?|5h?)?):$/;

/** The proxy that the environment names for a URL. It takes whatever either curl or Python's requests takes. */
export function proxyFor(url: URL, env: NodeJS.ProcessEnv = process.env): URL | undefined {
  // An empty variable in lower case turns off its twin in upper case.
  const variable = [`${url.protocol.slice(0, -1)}_proxy`, "all_proxy"]
    .map((name) => (name in env ? name : name.toUpperCase()))
    .find((name) => env[name]?.trim());
  if (!variable || LOOPBACK.test(url.hostname)) return undefined;
  const exceptions = (env.no_proxy || env.NO_PROXY || "").toLowerCase().split(/[\s,]+/);
  if (exceptions.some((exception) => covers(exception, url))) return undefined;
  const text = String(env[variable]).trim();
  const proxy = URL.parse(text.includes("://") ? text : `http://${text}`);
  if (proxy?.hostname && PROXY_SCHEMES.test(proxy.protocol)) return proxy;
  // The value is not quoted, since it may hold a password.
  throw inputError(
    `${variable} is not the URL of a proxy`,
    "Write it like http://user:password@host:3128, with any / ? # in the password percent-encoded.",
  );
}

/** A host without the brackets of an IPv6 address, or the final dot of a full name. */
function bare(host: string): string {
  return host.replace(/^\[|\]$|\.$/g, "");
}

/** An entry of no_proxy is `*`, a domain, an address or a network. A domain or an address may have a port. */
function covers(exception: string, url: URL): boolean {
  if (exception === "*") return true;
  const [, place = exception, port] = /^(\[.*\]|[^:]*):(\d+)$/.exec(exception) ?? [];
  if (port && port !== (url.port || (url.protocol === "https:" ? "443" : "80"))) return false;
  const host = bare(url.hostname);
  if (isIP(host)) return isInNetwork(host, place);
  const domain = bare(place).replace(/^\*?\./, "");
  return domain !== "" && (host === domain || host.endsWith(`.${domain}`));
}

function isInNetwork(address: string, network: string): boolean {
  const [family, allBits] = isIP(address) === 4 ? (["ipv4", 32] as const) : (["ipv6", 128] as const);
  const [start, bits = String(allBits)] = network.split("/");
  if (isIP(bare(start)) !== isIP(address) || !/^\d+$/.test(bits) || Number(bits) > allBits) return false;
  const list = new BlockList();
  list.addSubnet(bare(start), Number(bits), family);
  return list.check(address, family);
}
