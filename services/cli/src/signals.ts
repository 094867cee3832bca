import { isatty } from "node:tty";

/** `npx` and `timeout` pass on a signal that the whole process group has had already. */
const ECHO_MS = 300;

/** A handler that calls `windDown` on the first signal, and ends the process at once on a later one. */
export function firstGently(windDown: () => void): () => void {
  let firstAt: number | undefined;
  return () => {
    if (firstAt === undefined) {
      firstAt = performance.now();
      windDown();
    } else if (performance.now() - firstAt > ECHO_MS) process.exit(1);
  };
}

/**
 * `nohup` starts a command with SIGHUP ignored, which Node undoes before any script runs. `./freshet` sees it in time,
 * and says so in a variable. Without that, the sign of `nohup` is that no output goes to a terminal.
 */
const underNohup = process.env.FRESHET_NOHUP ? process.env.FRESHET_NOHUP === "yes" : !isatty(1) && !isatty(2);

/** The signals that ask a command to wind down. */
export const STOP_SIGNALS: NodeJS.Signals[] = underNohup ? ["SIGINT", "SIGTERM"] : ["SIGINT", "SIGTERM", "SIGHUP"];

export function honourNohup(): void {
  // It is not true of a `freshet` that this one starts.
  delete process.env.FRESHET_NOHUP;
  if (underNohup) process.on("SIGHUP", () => undefined);
}
