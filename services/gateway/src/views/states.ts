import { DropState } from "@freshet/api/graph";
import { type DropRecord, StateCounts } from "@freshet/api/session";
import { type Counts, STATES, type State } from "./model.ts";

export const DROP_STATES: Record<State, DropState> = {
  waiting: DropState.INITIALIZED,
  running: DropState.WRITING,
  completed: DropState.COMPLETED,
  reused: DropState.COMPLETED,
  error: DropState.ERROR,
  notRun: DropState.ERROR,
  cancelled: DropState.CANCELLED,
  skipped: DropState.SKIPPED,
};

const NAMES = new Map<number, State>(STATES.map((name) => [DROP_STATES[name], name]));

/** Data that has expired did complete. */
export function stateOf(state: number, failedByItself: boolean): State {
  if (state === DropState.ERROR) return failedByItself ? "error" : "notRun";
  return (state !== DropState.COMPLETED && NAMES.get(state)) || "completed";
}

export function stateOfDrop({ state, error, attempts }: DropRecord): State {
  if (state === DropState.COMPLETED && attempts.at(-1)?.reusedFrom) return "reused";
  return stateOf(state, error !== "");
}

export function countsOf(counts = StateCounts.create(), notRun = 0): Counts {
  const { completed, reused = 0, error } = counts;
  return { ...counts, completed: completed - reused, reused, error: error - notRun, notRun };
}
