import { stillHolds } from "@freshet/lock/claim";
import type { Lock } from "@freshet/lock/lock";

const CHECK_LOCK_MS = 1_000;

let lastWords = "";

/** Sets what `halt` says after its reason, such as how to resume the session that is running. */
export function adviseOnHalt(text: string): void {
  lastWords = text;
}

/**
 * Ends the process as `kill -9` would, but with a reason. It is for when the folder can no longer be written, which an
 * orderly shutdown would do. The agents' guards end the apps.
 */
export function halt(reason: string): never {
  process.stderr.write(`${process.stderr.isTTY ? "\r\x1b[K" : ""}freshet: ${reason}\n${lastWords}`);
  process.exit(1);
}

export function describeLostLock(folder: string): string {
  return (
    `${folder}: this process has lost its lock on the folder, and stops without writing to it again\n` +
    "  It was suspended or cut off for over a minute while another took the folder over, or the lock was removed."
  );
}

/** Gives the same lock, but the process halts if it is lost before it is released. */
export function haltIfLost(lock: Lock, folder: string): Lock {
  const check = (): void => {
    if (!stillHolds(lock.claim)) halt(describeLostLock(folder));
  };
  const timer = setInterval(check, CHECK_LOCK_MS).unref();
  process.on("SIGCONT", check);
  return {
    ...lock,
    release() {
      clearInterval(timer);
      process.off("SIGCONT", check);
      lock.release();
    },
  };
}
