import type { Use } from "@freshet/pegasus/workflow";

export const NO_WRITER = -1;

/** A logical file as one job leaves it, or as it is before the workflow starts. */
export interface Version {
  readonly lfn: string;
  /** A task, or NO_WRITER. */
  readonly writer: number;
  /** The writer's use of it, or else the first reader's. */
  readonly use: Use;
  readers: number[];
  /** No other job writes this file later, so this is what the workflow delivers. */
  isFinal: boolean;
}
