import type { Setback } from "./setback.ts";

const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 10_000;
const MOST_FAULTS = 5;
/** However busy the server is with our other transfers, or whatever it asks for, one waits only so many patiences. */
const MOST_PATIENCES = 10;

export interface Circumstances {
  /** Other transfers of ours were using the server, and may be why this one was dropped. */
  crowded: boolean;
  /** How many transfers of ours the server has seen through so far. */
  served: number;
}

/** Decides how long one transfer pauses after each setback. It counts only its own pauses, never a wait for a turn. */
export class Patience {
  setbacks = 0;
  private readonly patienceMs: number;
  private readonly random: () => number;
  private faults = 0;
  private served = 0;
  private pausedMs = 0;
  /** The part of `pausedMs` since the server last served any of our transfers. */
  private pausedInVainMs = 0;

  constructor(patienceMs: number, random = Math.random) {
    this.patienceMs = patienceMs;
    this.random = random;
  }

  /** Undefined means giving up. */
  pauseAfter({ kind, retryAfterMs }: Setback, { crowded, served }: Circumstances): number | undefined {
    const backOff = Math.min(FIRST_PAUSE_MS * 2 ** this.setbacks++, LONGEST_PAUSE_MS, this.patienceMs);
    // Chance keeps transfers that were refused together from coming back together.
    const pause = Math.max(retryAfterMs, (backOff * (1 + this.random())) / 2);
    if (kind !== "busy" && !crowded) this.faults++;
    if (served > this.served) this.pausedInVainMs = 0;
    this.served = served;
    if (this.faults >= MOST_FAULTS || this.pausedInVainMs >= this.patienceMs) return undefined;
    this.pausedMs += pause;
    this.pausedInVainMs += pause;
    return this.pausedMs > MOST_PATIENCES * this.patienceMs ? undefined : pause;
  }
}
