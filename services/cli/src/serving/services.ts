import { joinAddress } from "@freshet/rpc/address";
import { LOOPBACK } from "../stack/listening.ts";

/** The services that `freshet serve` runs, and the ports that they listen on unless told otherwise. */
export const DEFAULT_PORTS = {
  scheduler: 7460,
  translator: 7461,
  "work-catalog": 7462,
  "replica-catalog": 7463,
  "node-agent": 7464,
} as const;

export type ServiceName = keyof typeof DEFAULT_PORTS;

/** The stack that DALiuGE's `--host` and `--port` name, or else `--server`. */
export function serverOf({
  host,
  port,
  server,
}: {
  host?: string;
  port?: number;
  server?: string;
}): string | undefined {
  return host || port ? joinAddress(host ?? LOOPBACK, port ?? DEFAULT_PORTS.scheduler) : server;
}

/** Where the scheduler is, and the page. */
export interface Served {
  server: string;
  url: string;
}
