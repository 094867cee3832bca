import { createHash, randomUUID } from "node:crypto";
import type { BigIntStats } from "node:fs";
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Logger } from "@freshet/telemetry/log";
import type { Summed } from "@freshet/transfer/checksum";
import { Turns } from "@freshet/transfer/turns";
import { CHUNK_BYTES } from "../bytes/chunks.ts";
import { sumFile } from "../bytes/file-chunks.ts";
import { fileStamp, outlastTick, statIfThere } from "./stamps.ts";
import { unlessGone } from "./tree.ts";

const SMALL_AT_ONCE = 32;
const LARGE_AT_ONCE = 4;

/** The files that a session is summing on this host. */
export interface SumProgress {
  bytesToSum: number;
  bytesSummed: number;
}

export interface SumRequest {
  progress: SumProgress;
  signal: AbortSignal;
  /** Keep the sum for later runs, as is worth it for a user's input. */
  remember?: boolean;
}

/** Takes files' checksums for all sessions of an agent, with only a few files open at a time. */
export class Sums {
  /** Two queues, so that a small output does not wait for hours behind large inputs. */
  private readonly small = new Turns(SMALL_AT_ONCE);
  private readonly large = new Turns(LARGE_AT_ONCE);

  /** `folder` holds, for each large input, its stamp and checksum. Anything in it may be deleted at any time. */
  constructor(
    private readonly folder: string,
    private readonly log: Logger,
  ) {}

  /** For other work that opens files. */
  async inTurn<T>(signal: AbortSignal, work: () => Promise<T>, turns = this.small): Promise<T> {
    await turns.take(signal);
    try {
      return await work();
    } finally {
      turns.give();
    }
  }

  /** A device or a named pipe counts as empty. */
  async of(path: string, stats: BigIntStats, request: SumRequest): Promise<Summed> {
    if (!stats.isFile() || stats.size === 0n) return { size: 0, checksum: 0 };
    if (stats.size <= CHUNK_BYTES)
      return this.inTurn(request.signal, () => sumFile(path, Number(stats.size), request.signal));
    const note = join(this.folder, createHash("sha1").update(path).digest("hex"));
    const stamp = fileStamp(stats);
    const known = request.remember
      ? await this.inTurn(request.signal, () => readFile(note, "latin1").catch(unlessGone))
      : "";
    const [, notedStamp, checksum] = /^(\S+) (\d+)\n$/.exec(known ?? "") ?? [];
    if (notedStamp === stamp) return { size: Number(stats.size), checksum: Number(checksum) };
    if (request.remember) await outlastTick(stats.ctimeNs);
    const summed = await this.readLarge(path, Number(stats.size), request);
    const after = request.remember ? await statIfThere(path) : undefined;
    if (after && fileStamp(after) === stamp) await this.save(note, `${stamp} ${summed.checksum}\n`);
    return summed;
  }

  private async readLarge(path: string, size: number, { progress, signal }: SumRequest): Promise<Summed> {
    let done = 0;
    const advance = (bytes: number): void => {
      done += bytes;
      progress.bytesSummed += bytes;
    };
    progress.bytesToSum += size;
    try {
      return await this.inTurn(signal, () => sumFile(path, size, signal, advance), this.large);
    } finally {
      advance(size - done);
      if (progress.bytesSummed >= progress.bytesToSum) Object.assign(progress, { bytesToSum: 0, bytesSummed: 0 });
    }
  }

  private async save(note: string, text: string): Promise<void> {
    const part = `${note}.${randomUUID()}`;
    try {
      await mkdir(this.folder, { recursive: true });
      await writeFile(part, text);
      await rename(part, note);
    } catch (err) {
      this.log.warn({ err }, "could not keep an input's checksum, so the next run reads it again");
    }
  }
}
