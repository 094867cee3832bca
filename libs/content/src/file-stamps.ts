import { createHash } from "node:crypto";
import { type BigIntStats, statSync } from "node:fs";
import { stat } from "node:fs/promises";
import { pause } from "@freshet/rpc/retry";
import { type Entry, unlessGone } from "./tree.ts";

const SECOND = 1_000_000_000n;
/** Most kernels give files the time of their last tick, and tick at least this often. */
export const TICK_MS = 10;

export function statIfThere(path: string | Buffer): Promise<BigIntStats | undefined> {
  return stat(path, { bigint: true }).catch(unlessGone);
}

export function fileStamp(stats: BigIntStats): string {
  return shortHash(identityOf({ stats }));
}

/** A folder's times are left out, since they change with every file that comes and goes in it. */
export function identityOf({ stats }: Pick<Entry, "stats">): string {
  return stats.isDirectory() ? `folder ${stats.mode}` : `${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}`;
}

/** Waits until a further change is sure to get a later time than the last one, so that it cannot go unseen. */
export async function outlastTick(newest: bigint): Promise<void> {
  const left = restOfTick(newest);
  if (left > 0) await pause(left);
}

/** For how many more milliseconds a change could get the same time as the last one. */
export function restOfTick(newest: bigint): number {
  const tick = newest % SECOND === 0n ? 1_000 + TICK_MS : TICK_MS;
  return Math.min(Number(newest / 1_000_000n) + tick - Date.now(), tick);
}

/** Casacore rewrites a table's lock file whenever the table is opened, also only to read it. */
export function isLockFile(name: string): boolean {
  return /(^|\/)table\.lock$/.test(name);
}

export function statNow(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true, throwIfNoEntry: false });
  } catch (error) {
    return unlessGone(error);
  }
}

export function shortHash(text: string): string {
  return createHash("sha1").update(text).digest("base64url").slice(0, 16);
}
