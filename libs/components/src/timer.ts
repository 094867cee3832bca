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

/** Milliseconds since 1970, with their fraction: many apps take less than one. */
export function preciseNow(): number {
  return performance.timeOrigin + performance.now();
}
