import type { StackFlags } from "../flags.ts";
import type { PlanningFlags } from "../planning/flags.ts";
import type { ReuseFlags } from "../reuse/flags.ts";
import type { AgentFlags } from "../stack/agent-flags.ts";
import type { WorkflowFlags } from "../workflow-flags.ts";

export interface FollowFlags extends StackFlags, AgentFlags {
  json?: boolean;
  dump?: string;
  agents?: number;
  detach?: boolean;
  ui?: boolean;
  httpPort?: number;
  /** Those on the command line that set agents up, such as `--python`. */
  typedAgentFlags?: string[];
  /** What to put before a session's id to go on with it, if `freshet resume` would run it in the wrong place. */
  resumeCommand?: string;
}

export interface SubmissionFlags extends WorkflowFlags, PlanningFlags, ReuseFlags {
  session?: string;
  keepData?: boolean;
  balance?: boolean;
  secondCopies?: boolean;
}

export type RunFlags = FollowFlags & SubmissionFlags;
