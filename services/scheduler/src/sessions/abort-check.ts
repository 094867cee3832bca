import { detailsOf } from "@freshet/rpc/errors";
import { pause, sharedController } from "@freshet/rpc/retry";
import type { Logger } from "@freshet/telemetry/log";

const CHECK_MS = 1_000;

interface AbortCheck {
  /** Called about once a second. If it throws, the work goes on. */
  shouldAbort(): Promise<boolean>;
  signal: AbortSignal;
  log: Logger;
}

/** Runs work that may take hours, and so has no deadline. Its signal aborts once `shouldAbort` says so. */
export async function withAbortCheck<T>(check: AbortCheck, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  check.signal.throwIfAborted();
  const controller = sharedController();
  const abort = (): void => controller.abort();
  check.signal.addEventListener("abort", abort);
  void pollUntilAborted(check, controller);
  try {
    return await work(controller.signal);
  } finally {
    check.signal.removeEventListener("abort", abort);
    abort();
  }
}

async function pollUntilAborted({ shouldAbort, log }: AbortCheck, controller: AbortController): Promise<void> {
  for (;;) {
    await pause(CHECK_MS, controller.signal);
    if (controller.signal.aborted) return;
    try {
      if (await shouldAbort()) controller.abort();
    } catch (error) {
      log.debug({ reason: detailsOf(error) }, "cannot check whether a call is still of use");
    }
  }
}
