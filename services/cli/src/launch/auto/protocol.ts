import type { Load } from "./load.ts";

export interface Limits {
  /** The most nodes in one job. */
  nodesPerJob: number;
  /** Both count what is queued, running or winding down. */
  maxJobs: number;
  maxNodes: number;
  /** How long a job may be without work before it is let go. */
  idleSeconds: number;
}

/** A job that Slurm still has. One that is `stuck` is queued for a reason that waiting will not remove. */
export interface ListedJob {
  id: string;
  state: "queued" | "stuck" | "started";
  reason: string;
}

export type Event =
  /** The stack has been looked at. */
  | { type: "observed"; load: Load }
  /** Slurm has listed all our jobs. There is no event for a listing that has failed, since that proves nothing. */
  | { type: "listed"; jobs: readonly ListedJob[] }
  /** The two answers to `submit`. One of them comes before any other event. */
  | { type: "submitted"; id: string; agents: readonly string[] }
  | { type: "refused"; reason: string };

export type Instruction =
  /** Ask for one node for each of these agents. */
  | { type: "submit"; agents: string[] }
  /** It is repeated after each listing that still has the job, so it may fail. */
  | { type: "cancel"; id: string }
  /** It is repeated until the agent is seen to drain. A job ends by itself once all its agents are drained. */
  | { type: "drain"; agent: string }
  /** The job has ended, and what was kept for it can go. */
  | { type: "forget"; id: string }
  /** More jobs would be wasted on these sessions. */
  | { type: "giveUp"; reason: string }
  | { type: "tell"; text: string };
