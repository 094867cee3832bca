import { statfsSync } from "node:fs";
import type { Usage } from "@freshet/api/session";
import { signalName, type WaitStatus } from "./posix.ts";

export interface Exit extends WaitStatus {
  /** The kernel killed it, or a program that it ran, for lack of memory. */
  readonly outOfMemory: boolean;
  /** The last of its standard error, if that went to a log. */
  readonly stderrTail: string;
  readonly usage?: Usage;
}

const SHELL_SIGNAL_BASE = 128;
const NEARLY_FULL_BYTES = 2 ** 16;

/** The signal that ended it, or that a shell reports as having ended its last command. */
export function fatalSignal({ code, signal }: WaitStatus): string | undefined {
  return signal ?? (code !== undefined && code > SHELL_SIGNAL_BASE ? signalName(code - SHELL_SIGNAL_BASE) : undefined);
}

/** Such as "exited with code 3". `folders` are those that it wrote to, in case one is on a full disk. */
export function describeExit(exit: Exit, folders: readonly string[] = []): string {
  if (exit.outOfMemory) return "ran out of memory and was killed by the system";
  const signal = fatalSignal(exit);
  const how = exit.signal ? `was killed by ${signal}` : `exited with code ${exit.code}${signal ? ` (${signal})` : ""}`;
  if (exit.code === 0) return how;
  const full = folders.find(isFull);
  if (full !== undefined) return `${how}: the disk that holds ${full} is full`;
  if (exit.stderrTail.includes("No space left on device")) return `${how}: a disk is full`;
  return /Dis[ck] quota exceeded/.test(exit.stderrTail) ? `${how}: the disk quota is used up` : how;
}

function isFull(folder: string): boolean {
  try {
    const { blocks, bavail, bsize } = statfsSync(folder);
    return blocks > 0 && bavail * bsize < NEARLY_FULL_BYTES;
  } catch {
    // The command may have removed it.
    return false;
  }
}
