import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { AppContext } from "@freshet/components/app";
import { workerPath } from "@freshet/installation/paths";
import { type Jobs, perform } from "./array-jobs.ts";

/** About as much as can be worked through in the time that a thread takes to start. */
const INLINE_BYTES = 4 * 2 ** 20;

/** Does a job that handles about `bytes`. A large one gets a thread, so that the agent goes on and can cancel it. */
export async function runJob<Name extends keyof Jobs>(
  context: Pick<AppContext, "signal">,
  bytes: number,
  name: Name,
  ...args: Parameters<Jobs[Name]>
): Promise<ReturnType<Jobs[Name]>> {
  if (bytes <= INLINE_BYTES) return perform(name, args) as ReturnType<Jobs[Name]>;
  const worker = new Worker(workerPath("arrays"), { workerData: { name, args } });
  try {
    const [results] = await once(worker, "message", { signal: context.signal });
    return results;
  } finally {
    await worker.terminate();
  }
}
