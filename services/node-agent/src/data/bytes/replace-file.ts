import { randomUUID } from "node:crypto";
import { chmod, realpath, rename } from "node:fs/promises";
import { dirname, join } from "node:path";
import { remove, statIfAny } from "./disk.ts";

/** A name on the same file system, from which a rename replaces `path` in one step. */
export function pathBeside(path: string): string {
  return join(dirname(path), `.freshet-${randomUUID()}.part`);
}

interface ReplaceOptions {
  /** Asked before and after the filling. If it says yes, the path is left as it is. */
  isTooLate?(): Promise<boolean>;
  /** A free path on the same file system for the unfinished file. The default is a random name beside the target. */
  scratch?: string;
}

/** Puts a new file in the place of whatever is there. A link is followed, and a device is written to. */
export async function replaceFile(
  path: string,
  fill: (into: string) => Promise<void>,
  { isTooLate, scratch }: ReplaceOptions = {},
): Promise<void> {
  if (await isTooLate?.()) return;
  const replacement = await Replacement.of(path, scratch);
  try {
    await fill(replacement.into);
    if (!(await isTooLate?.())) await replacement.finish();
  } finally {
    await replacement.cancel();
  }
}

/** A file that is written under another name, and takes the place of its target only when it is whole. */
export class Replacement {
  private constructor(
    readonly into: string,
    private readonly target: string,
    private readonly mode: number | undefined,
  ) {}

  static async of(path: string, scratch?: string): Promise<Replacement> {
    const stats = await statIfAny(path);
    if (stats && !stats.isFile()) return new Replacement(path, path, undefined);
    const target = stats ? await realpath(path) : path;
    return new Replacement(scratch ?? pathBeside(target), target, stats?.mode);
  }

  async finish(): Promise<void> {
    if (this.into === this.target) return;
    if (this.mode !== undefined) await chmod(this.into, this.mode);
    await rename(this.into, this.target);
  }

  async cancel(): Promise<void> {
    if (this.into !== this.target) await remove(this.into);
  }
}
