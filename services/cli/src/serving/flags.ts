import type { Term } from "@freshet/node-agent/main";
import type { StackFlags } from "../flags.ts";
import type { GatewayFlags } from "../gateway/flags.ts";
import type { AgentFlags } from "../stack/agent-flags.ts";

export interface ServingFlags extends StackFlags, AgentFlags, GatewayFlags {
  host?: string;
  advertise?: string;
  port?: number;
  database?: string;
  nats?: string;
  natsCredentials?: string;
  maxSessions?: number;
}

export interface UpFlags extends ServingFlags {
  agents: number;
}

export interface ServeFlags extends ServingFlags {
  scheduler: string;
  translator: string;
  workCatalog: string;
  replicaCatalog: string;
  name?: string;
  island: string;
  site: string;
  workDir?: string;
  conf?: string;
  /** No flag sets this. The launcher of a batch job does. */
  term?: Term;
}
