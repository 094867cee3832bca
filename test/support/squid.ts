import { chmodSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { systemProgram } from "./peers.ts";
import { freePort } from "./ports.ts";
import { ServerProcess } from "./server-process.ts";

export const SQUID = systemProgram("squid");

/** A name for loopback that only the proxy knows, so that nothing reaches it by another way. */
export const BEHIND_PROXY = "archive.test";

export interface Squid {
  /** With the user and the password that it wants. */
  url: string;
  /** Each request so far, as its method and the status of the answer. */
  requests(): string[];
}

/** Runs Squid until the current test ends. Like Debian's with port 443, it opens tunnels to one port only. */
export async function startSquid(tunnelPort: number): Promise<Squid> {
  if (!SQUID) throw new Error("squid is not installed");
  const folder = mkdtempSync(join(tmpdir(), "freshet-squid-"));
  // Started by root, it goes on as another user.
  chmodSync(folder, 0o777);
  const at = (name: string): string => join(folder, name);
  const port = await freePort();
  writeFileSync(at("hosts"), `127.0.0.1 ${BEHIND_PROXY}\n`);
  const check = `while read -r login; do [ "$login" = "ada p@ss" ] && echo OK || echo ERR; done`;
  writeFileSync(at("check"), `#!/bin/sh\n${check}\n`, { mode: 0o755 });
  const settings = [
    `http_port 127.0.0.1:${port}`,
    `hosts_file ${at("hosts")}`,
    "dns_nameservers 127.0.0.1",
    `auth_param basic program ${at("check")}`,
    "acl known proxy_auth REQUIRED",
    `acl tunnel_port port ${tunnelPort}`,
    "http_access deny CONNECT !tunnel_port",
    "http_access allow known",
    "http_access deny all",
    "logformat brief %rm %>Hs",
    `access_log stdio:${at("requests")} brief`,
    "cache deny all",
    "cache_log /dev/null",
    "pid_filename none",
    "pinger_enable off",
    "visible_hostname localhost",
    "shutdown_lifetime 0 seconds",
  ];
  writeFileSync(at("config"), `${settings.join("\n")}\n`);
  const server = new ServerProcess({
    program: SQUID,
    args: ["-N", "-d", "1", "-n", `freshet${port}`, "-f", at("config")],
    ready: /Accepting HTTP/,
    crashSignal: "SIGINT",
  });
  onTestFinished(() => server.end().then(() => rmSync(folder, { recursive: true, force: true })));
  await server.start();
  return {
    url: `http://ada:p%40ss@127.0.0.1:${port}`,
    requests: () => readFileSync(at("requests"), "utf8").trim().split("\n"),
  };
}
