import type { StackFlags } from "../flags.ts";
import type { SubmissionFlags } from "../runs/flags.ts";
import type { AgentFlags } from "../stack/agent-flags.ts";

export interface LaunchFlags extends StackFlags, AgentFlags, SubmissionFlags {
  nodes?: number;
  time?: string;
  partition?: string;
  account?: string;
  sbatch?: string[];
  here?: boolean;
  auto?: boolean;
  maxJobs?: number;
  maxNodes?: number;
  idleTimeout?: number;
  wait?: boolean;
  drainBefore?: number;
  resume?: string;
  json?: boolean;
  interface?: string;
  nats?: string;
  natsCredentials?: string;
}
