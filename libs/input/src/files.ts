import { readFileSync } from "node:fs";
import { constants } from "node:os";
import { hasErrorCode, type InputError, inputError, messageOf } from "./problems.ts";

const REASONS = { ENOENT: "there is no such file", EISDIR: "it is a folder", EACCES: "permission denied" };

/** A text file that may be missing, or may vanish while it is read, as a process's in /proc does. */
export function readIfThere(file: string): string | undefined {
  try {
    return readFileSync(file, "utf8");
  } catch (error) {
    if (hasErrorCode(error, "ENOENT", "ESRCH")) return undefined;
    throw error;
  }
}

/** Whether a write failed because the disk is full, or the user's quota is used up. */
export function isDiskFull(error: unknown): boolean {
  // Node 20 has no name for the quota's error.
  const overQuota = error instanceof Error && "errno" in error && error.errno === -constants.errno.EDQUOT;
  return overQuota || hasErrorCode(error, "ENOSPC", "EDQUOT");
}

/** Says why a file that the user named could not be read. */
export function unreadable(error: unknown, file: string, remedy: string): InputError {
  const known = Object.entries(REASONS).find(([code]) => hasErrorCode(error, code));
  return inputError(`cannot be read: ${known?.[1] ?? messageOf(error)}`, remedy, { file });
}

/** `-` is standard input. */
export function readUsersFile(file: string, remedy: string): Buffer {
  try {
    return readFileSync(file === "-" ? 0 : file);
  } catch (error) {
    throw unreadable(error, file, remedy);
  }
}

/** V8 cannot hold a longer string than 512 MiB. */
export const MAX_FILE_BYTES = 500 * 2 ** 20;

export function checkFileSize(
  bytes: number,
  file = "",
  remedy = "Submit the logical graph, or split the workflow.",
): void {
  if (bytes > MAX_FILE_BYTES) throw inputError("the file is larger than 500 MiB", remedy, { file });
}
