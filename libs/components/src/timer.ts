// Node's setTimeout fires at once if its delay is longer than this, so a longer wait is made in steps.
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Calls `action` after any number of seconds. Gives the function that stops the timer. */
export function startTimer(seconds: number, action: () => void): () => void {
  let timer: NodeJS.Timeout;
  function wait(ms: number): void {
    timer = ms > LONGEST_TIMER_MS ? setTimeout(wait, LONGEST_TIMER_MS, ms - LONGEST_TIMER_MS) : setTimeout(action, ms);
  }
  wait(seconds * 1000);
  return () => clearTimeout(timer);
}

let origin = performance.timeOrigin;

/**
 * Milliseconds since 1970, with their fraction: many apps take less than one. The fine clock drifts from the system's, and
 * misses its steps. It is therefore set again when it is off, since attempts' times are compared with those of files.
 */
export function preciseNow(): number {
  const elapsed = performance.now();
  const now = Date.now();
  if (origin + elapsed < now || origin + elapsed > now + 2) origin = now + 0.5 - elapsed;
  return origin + elapsed;
}
