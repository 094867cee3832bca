import { randomUUID } from "node:crypto";
import { constants } from "node:fs";
import { access, open, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { hasErrorCode } from "@freshet/input/problems";
import { stillHolds } from "@freshet/lock/claim";
import { type Lock, tryLockFile } from "@freshet/lock/lock";
import { hasStatus, Status } from "@freshet/rpc/errors";
import { retry } from "@freshet/rpc/retry";
import { refusal } from "./catalog.ts";

const LOCK_PATIENCE_MS = 60_000;

export function unlessMissing<T>(attempt: Promise<T>): Promise<T | undefined> {
  return attempt.catch((error) => (hasErrorCode(error, "ENOENT") ? undefined : Promise.reject(error)));
}

/** Readers and a crash see the old content or the new. The file keeps its mode, and a link to it stays a link. */
export async function replaceFile(
  path: string,
  content: string | AsyncIterable<string>,
  checkLock?: () => void,
): Promise<void> {
  const target = (await unlessMissing(realpath(path))) ?? path;
  const old = await unlessMissing(stat(target));
  if (old && !old.isFile()) return writeFile(target, content);
  // A rename would succeed even over a write-protected file.
  if (old) await access(target, constants.W_OK);
  const partial = `${target}.${randomUUID().slice(0, 8)}.partial`;
  const handle = await open(partial, "wx");
  try {
    if (old) await handle.chmod(old.mode);
    await writeFile(handle, content);
    await handle.sync();
    checkLock?.();
    await rename(partial, target);
  } finally {
    await handle.close();
    await rm(partial, { force: true });
  }
  const folder = await open(dirname(target));
  await folder.sync().finally(() => folder.close());
}

/**
 * Writers of one file take turns, across processes. `work` calls `checkLock` just before it changes the file, which
 * throws if this process has been suspended for so long that another has taken over.
 */
export async function withLock<T>(path: string, work: (checkLock: () => void) => Promise<T>): Promise<T> {
  const target = (await unlessMissing(realpath(path))) ?? path;
  async function take(): Promise<Lock> {
    const lock = tryLockFile(target, "edit");
    if ("release" in lock) return lock;
    throw refusal(`${path} is being changed by process ${lock.holder.pid} on ${lock.holder.host}. Try again later.`);
  }
  const { claim, release } = await retry(take, {
    patienceMs: LOCK_PATIENCE_MS,
    pauseAfter: (error) => (hasStatus(error, Status.FAILED_PRECONDITION) ? 5 + Math.random() * 20 : undefined),
  });
  return work(() => {
    if (!stillHolds(claim)) throw refusal(`${path} was not changed, since another process took its lock. Try again.`);
  }).finally(release);
}
