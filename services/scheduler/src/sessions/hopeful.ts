import { detailsOf } from "@freshet/rpc/errors";
import { pause, sharedController } from "@freshet/rpc/retry";
import type { Logger } from "@freshet/telemetry/log";

const CHECK_MS = 1_000;

interface Watch {
  /** Asked about once a second. If it fails, the work goes on. */
  isHopeless(): Promise<boolean>;
  signal: AbortSignal;
  log: Logger;
}

/** Runs work that may rightly take hours, and so has no deadline. Its signal aborts once there is no point in it. */
export async function whileHopeful<T>(watch: Watch, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  watch.signal.throwIfAborted();
  const over = sharedController();
  const abort = (): void => over.abort();
  watch.signal.addEventListener("abort", abort);
  void abortWhenHopeless(watch, over);
  try {
    return await work(over.signal);
  } finally {
    watch.signal.removeEventListener("abort", abort);
    abort();
  }
}

async function abortWhenHopeless({ isHopeless, log }: Watch, over: AbortController): Promise<void> {
  for (;;) {
    await pause(CHECK_MS, over.signal);
    if (over.signal.aborted) return;
    try {
      if (await isHopeless()) over.abort();
    } catch (error) {
      log.debug({ reason: detailsOf(error) }, "cannot check whether a call is still of use");
    }
  }
}
