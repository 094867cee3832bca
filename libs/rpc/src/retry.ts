import { setMaxListeners } from "node:events";
import { isTransient } from "./errors.ts";

const DEADLINE_STEP_MS = 500;
const FIRST_DELAY_MS = 50;
const LONGEST_DELAY_MS = 1_000;

/** Resolves after `ms`, or as soon as `signal` aborts. It uses the global timer, which a simulation can replace. */
export function pause(ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal?.aborted) return resolve();
    const timer = setTimeout(finish, ms);
    signal?.addEventListener("abort", finish);
    function finish(): void {
      clearTimeout(timer);
      signal?.removeEventListener("abort", finish);
      resolve();
    }
  });
}

export interface RetryOptions {
  signal?: AbortSignal;
  /** How long to keep trying. The default is until `signal` aborts. */
  patienceMs?: number;
  /** Told of the first failure. */
  onWait?(error: unknown): void;
  /** How many milliseconds to pause after a failure, or undefined to give up. The default suits Freshet's services. */
  pauseAfter?(error: unknown, earlierFailures: number): number | undefined;
}

function pauseForService(error: unknown, earlierFailures: number): number | undefined {
  return isTransient(error) ? Math.min(FIRST_DELAY_MS * 2 ** earlierFailures, LONGEST_DELAY_MS) : undefined;
}

/** Repeats an idempotent call while the other side is unavailable. */
export async function retry<T>(call: () => Promise<T>, options: RetryOptions = {}): Promise<T> {
  const { signal, patienceMs = Number.POSITIVE_INFINITY, onWait, pauseAfter = pauseForService } = options;
  const start = Date.now();
  for (let failures = 0; ; failures++) {
    try {
      return await call();
    } catch (error) {
      const delay = pauseAfter(error, failures);
      if (delay === undefined || signal?.aborted || Date.now() - start >= patienceMs) throw error;
      if (failures === 0) onWait?.(error);
      await pause(delay, signal);
    }
    signal?.throwIfAborted();
  }
}

/**
 * Runs a call that is given up after `ms`, or when `outer` aborts. The time is counted in steps, so that a stall of
 * this process is not held against the other side.
 */
export async function withDeadline<T>(
  ms: number,
  call: (signal: AbortSignal) => Promise<T>,
  outer?: AbortSignal,
): Promise<T> {
  const deadline = new AbortController();
  const abort = (): void => deadline.abort();
  let timer: NodeJS.Timeout | undefined;
  function wait(left: number): void {
    if (left > 0) timer = setTimeout(wait, Math.min(left, DEADLINE_STEP_MS), left - DEADLINE_STEP_MS);
    else abort();
  }
  wait(ms);
  outer?.addEventListener("abort", abort);
  try {
    outer?.throwIfAborted();
    return await call(deadline.signal);
  } finally {
    clearTimeout(timer);
    outer?.removeEventListener("abort", abort);
  }
}

/** A controller whose signal is given to any number of calls at once, which Node would take for a leak. */
export function sharedController(): AbortController {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  return controller;
}
