import type { StackFlags } from "../flags.ts";

export interface GcFlags extends StackFlags {
  /** Milliseconds. */
  olderThan?: number;
  keep?: number;
  includeResults?: boolean;
  orphans?: boolean;
  dryRun?: boolean;
  json?: boolean;
}
