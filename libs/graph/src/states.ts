import { DropState } from "@freshet/api/graph";
import { SessionState } from "@freshet/api/session";

export type DropStateName = keyof typeof DropState;
export type SessionStateName = keyof typeof SessionState;
export type ExecutionStateName = "NOT_RUN" | "RUNNING" | "FINISHED" | "ERROR" | "CANCELLED" | "SKIPPED";

const DROP_STATE_NAMES = Object.keys(DropState) as DropStateName[];
const SESSION_STATE_NAMES = Object.keys(SessionState) as SessionStateName[];

export function dropStateName(state: DropState): DropStateName {
  return DROP_STATE_NAMES[state];
}

export function sessionStateName(state: SessionState): SessionStateName {
  return SESSION_STATE_NAMES[state];
}

/** DALiuGE gives an app a second state, which follows from the first. */
export function executionStateName(state: DropState): ExecutionStateName {
  switch (state) {
    case DropState.INITIALIZED:
      return "NOT_RUN";
    case DropState.WRITING:
      return "RUNNING";
    case DropState.ERROR:
      return "ERROR";
    case DropState.CANCELLED:
      return "CANCELLED";
    case DropState.SKIPPED:
      return "SKIPPED";
    default:
      return "FINISHED";
  }
}

export function isFinal(state: number): boolean {
  return state >= DropState.COMPLETED;
}

export function hasEnded(state: SessionState): boolean {
  return state >= SessionState.FINISHED;
}

/** What unfinished drops become when their session is stopped. */
export type StopState = typeof DropState.CANCELLED | typeof DropState.SKIPPED;
