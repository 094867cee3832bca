import type { DropState } from "@freshet/api/graph";
import type { ByPosition, SharePosition } from "@freshet/graph/drop-numbers";
import type { Topology } from "@freshet/graph/topology";
import type { Rules } from "./rules.ts";

/** A share as the machine sees it: the host's own drops, and their neighbours elsewhere. */
export interface Shape {
  readonly topology: Topology<SharePosition>;
  readonly templateOf: ByPosition<number>;
  readonly rules: readonly Rules[];
  /** Per drop, 1 if it is this host's. */
  readonly own: ByPosition<number>;
  /** Per link, 1 if its target reads while its source is written. */
  readonly streaming: Uint8Array;
}

/** The states that an epoch starts from. An own app in WRITING is running already. */
export interface Beginning {
  readonly states: ByPosition<number>;
  /** The outputs that a completed app did not take. */
  untaken(app: SharePosition): readonly SharePosition[];
  /** How many of its tries an app has used up. */
  failures(app: SharePosition): number;
  /** Whether a drop with nothing upstream waits for a trigger. */
  held(drop: SharePosition): boolean;
}

/** What can happen. `start` comes first, and once. Any other event that is repeated or comes too late is ignored. */
export type Event =
  | { type: "start"; from: Beginning }
  | { type: "trigger"; drop: SharePosition }
  | { type: "appStarted"; drop: SharePosition }
  | { type: "appSucceeded"; drop: SharePosition; untaken: readonly SharePosition[] }
  /** A failure that is `spared` uses up none of the app's tries. */
  | { type: "appFailed"; drop: SharePosition; spared?: boolean }
  | { type: "sealed"; drop: SharePosition }
  | { type: "sealFailed"; drop: SharePosition }
  | { type: "remoteChanged"; drop: SharePosition; state: DropState; untaken: readonly SharePosition[] }
  /** One of the host's own drops, which has not started, belongs to another host from now on. */
  | { type: "givenAway"; drop: SharePosition }
  | { type: "lifespanOver"; drop: SharePosition }
  | { type: "stop"; state: typeof DropState.CANCELLED | typeof DropState.SKIPPED };

/** What the machine wants done. */
export type Instruction =
  /** The app's inputs allow it to start. */
  | { type: "run"; drop: SharePosition }
  | { type: "retry"; drop: SharePosition; failures: number }
  /** The data drop's producers have succeeded: fix its content. */
  | { type: "seal"; drop: SharePosition }
  /** One of the host's own drops has a new state. */
  | { type: "changed"; drop: SharePosition; state: DropState }
  /** Every consumer that this host knows of is done with the data. */
  | { type: "usedUp"; drop: SharePosition }
  | { type: "startLifespan"; drop: SharePosition; seconds: number }
  | { type: "expire"; drop: SharePosition }
  /** A streaming consumer of the data has ended. */
  | { type: "dismiss"; drop: SharePosition; consumer: SharePosition }
  | { type: "endSession"; drop: SharePosition };
