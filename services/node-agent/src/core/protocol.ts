import type { DropState } from "@freshet/api/graph";
import type { Topology } from "@freshet/graph/topology";
import type { Rules } from "./rules.ts";

/** A share as the machine sees it: the host's own drops, and their neighbours elsewhere. */
export interface Shape {
  readonly topology: Topology;
  readonly templateOf: Int32Array;
  readonly rules: readonly Rules[];
  /** Per drop, 1 if it is this host's. */
  readonly own: Uint8Array;
  /** Per link, 1 if its target reads while its source is written. */
  readonly streaming: Uint8Array;
}

/** The states that an epoch starts from. An own app in WRITING is running already. */
export interface Beginning {
  readonly states: Uint8Array;
  /** The outputs that a completed app did not take. */
  untaken(app: number): readonly number[];
  /** How many of its tries an app has used up. */
  failures(app: number): number;
  /** Whether a drop with nothing upstream waits for a trigger. */
  held(drop: number): boolean;
}

/** What can happen. `start` comes first, and once. Any other event that is repeated or comes too late is ignored. */
export type Event =
  | { type: "start"; from: Beginning }
  | { type: "trigger"; drop: number }
  | { type: "appStarted"; drop: number }
  | { type: "appSucceeded"; drop: number; untaken: readonly number[] }
  | { type: "appFailed"; drop: number }
  | { type: "sealed"; drop: number }
  | { type: "sealFailed"; drop: number }
  | { type: "remoteChanged"; drop: number; state: DropState; untaken: readonly number[] }
  | { type: "lifespanOver"; drop: number }
  | { type: "stop"; state: typeof DropState.CANCELLED | typeof DropState.SKIPPED };

/** What the machine wants done. */
export type Instruction =
  /** The app's inputs allow it to start. */
  | { type: "run"; drop: number }
  | { type: "retry"; drop: number; failures: number }
  /** The data drop's producers have succeeded: fix its content. */
  | { type: "seal"; drop: number }
  /** One of the host's own drops has a new state. */
  | { type: "changed"; drop: number; state: DropState }
  /** Every consumer that this host knows of is done with the data. */
  | { type: "usedUp"; drop: number }
  | { type: "startLifespan"; drop: number; seconds: number }
  | { type: "expire"; drop: number }
  /** A streaming consumer of the data has ended. */
  | { type: "dismiss"; drop: number; consumer: number }
  | { type: "endSession"; drop: number };
