import type { SharePosition } from "@freshet/graph/drop-numbers";
import { isPlaceholder } from "@freshet/graph/learning/weights";
import type { Share } from "./share.ts";

/** The time that an agent has on a host which a batch system has lent it, and may take back early. */
export interface Term {
  /** In milliseconds since 1970. Apps are to have ended by then, and from then on the agent drains. */
  endsAt?: number;
  /** The longest app that a later agent could be counted on to run. */
  longestSeconds?: number;
}

/** What is known of an app's duration, in seconds. 0 means that nothing is. */
export interface Duration {
  weight: number;
  timeLimit: number;
  /** The weight comes from other apps or runs, and not from the graph. */
  isLearnt?: boolean;
}

export function durationOf(share: Share, app: SharePosition): Duration {
  const { options, resources } = share.parts;
  if (options.simulate) return { weight: 0, timeLimit: 0 };
  const weight = share.graph.weights[app];
  const isLearnt = weight > (resources?.longestStatedSeconds ?? 0);
  return { weight, timeLimit: share.appNodeOf(app).settings.time_limit, isLearnt };
}

export function isOver({ endsAt = Number.POSITIVE_INFINITY }: Term, now: number): boolean {
  return now >= endsAt;
}

/**
 * The seconds that an app is expected to take. A time limit alone is only a bound, and a learnt weight only a guess,
 * so these count for no more than an agent can offer.
 */
export function expectedSeconds({ weight, timeLimit, isLearnt }: Duration, longest: number): number {
  if (isPlaceholder(weight)) return Math.min(timeLimit, longest);
  return Math.min(weight, timeLimit || weight, isLearnt ? longest : weight);
}

/** Whether an app may start now, must be left to a later agent, or would be too long for that one as well. */
export function judgeStart(term: Term, duration: Duration, now: number): "start" | "defer" | { refusal: string } {
  const { endsAt = Number.POSITIVE_INFINITY, longestSeconds = Number.POSITIVE_INFINITY } = term;
  const seconds = expectedSeconds(duration, longestSeconds);
  if (now + 1000 * seconds < endsAt) return "start";
  if (seconds <= longestSeconds || isOver(term, now)) return "defer";
  const facts = `it is expected to take ${Math.ceil(seconds)} s, and a job has ${Math.floor(longestSeconds)} s for one app`;
  return { refusal: `${facts}; resume with a longer --time, or correct its execution_time` };
}
