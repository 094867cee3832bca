import { createHmac } from "node:crypto";

/** A key that a known_hosts file lists for a host. */
export interface KnownKey {
  type: string;
  key: Buffer;
  revoked: boolean;
}

/** How known_hosts spells a host. */
export function knownHostName(host: string, port: number): string {
  return port === 22 ? host.toLowerCase() : `[${host.toLowerCase()}]:${port}`;
}

/** The keys for one host, from the format of sshd(8). Like OpenSSH, it passes over lines that it cannot read. */
export function knownKeys(text: string, name: string): KnownKey[] {
  return text.split(/[\r\n]+/).flatMap((line) => {
    const fields = line.trim().split(/\s+/);
    const marker = fields[0].startsWith("@") ? fields.shift() : undefined;
    const [hosts, type, key] = fields;
    if (!key || hosts.startsWith("#") || (marker && marker !== "@revoked") || !covers(hosts, name)) return [];
    return [{ type, key: Buffer.from(key, "base64"), revoked: marker !== undefined }];
  });
}

function covers(hosts: string, name: string): boolean {
  if (hosts.startsWith("|1|")) {
    const [salt, hash] = hosts.slice(3).split("|");
    return createHmac("sha1", Buffer.from(salt, "base64")).update(name).digest("base64") === hash;
  }
  const matching = hosts
    .toLowerCase()
    .split(",")
    .filter((pattern) => matches(pattern.replace(/^!/, ""), name));
  return matching.length > 0 && !matching.some((pattern) => pattern.startsWith("!"));
}

/** `*` and `?`, without the backtracking of a regular expression. */
function matches(pattern: string, name: string): boolean {
  let ends = new Set([0]);
  for (const symbol of pattern) {
    const next = new Set<number>();
    if (symbol === "*") for (let end = Math.min(...ends); end <= name.length; end++) next.add(end);
    else for (const end of ends) if (end < name.length && (symbol === "?" || symbol === name[end])) next.add(end + 1);
    if (next.size === 0) return false;
    ends = next;
  }
  return ends.has(name.length);
}

export function judgeKey(known: KnownKey[], offered: Buffer): "trusted" | "revoked" | "changed" | "unknown" {
  const same = known.filter(({ key }) => key.equals(offered));
  if (same.length > 0) return same.some(({ revoked }) => revoked) ? "revoked" : "trusted";
  return known.some(({ revoked }) => !revoked) ? "changed" : "unknown";
}
