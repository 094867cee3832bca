import { firstGently, STOP_SIGNALS } from "../signals.ts";

/** Resolves when the process is asked to end, or when the `freshet up` that started it has gone. A second signal ends it at once. */
export function shutdownRequested(): Promise<void> {
  return new Promise((resolve) => {
    const ask = firstGently(resolve);
    for (const signal of STOP_SIGNALS) process.on(signal, ask);
    process.on("disconnect", resolve);
    process.channel?.unref();
  });
}
