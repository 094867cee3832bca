/** The time that an agent has on a host which a batch system has lent it, and may take back early. */
export interface Term {
  /** In milliseconds since 1970. Apps are to have ended by then, and from then on the agent drains. */
  endsAt?: number;
  /** The longest app that a later agent could be counted on to run. */
  longestSeconds?: number;
}

/** What the graph says of an app's duration, in seconds. 0 means that it says nothing. */
export interface Duration {
  weight: number;
  timeLimit: number;
}

export function isOver({ endsAt = Number.POSITIVE_INFINITY }: Term, now: number): boolean {
  return now >= endsAt;
}

/**
 * The seconds that an app is expected to take. A time limit alone is only a bound, and often a generous one, so it
 * counts for no more than an agent can offer.
 */
export function expectedSeconds({ weight, timeLimit }: Duration, longest: number): number {
  return weight > 0 ? Math.min(weight, timeLimit || weight) : Math.min(timeLimit, longest);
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
