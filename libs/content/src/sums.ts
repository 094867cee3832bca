import type { BigIntStats } from "node:fs";
import { join } from "node:path";
import type { Host, Resource } from "@freshet/components/host";
import { forEachLimited } from "@freshet/rpc/streams";
import { Turns } from "@freshet/transfer/turns";
import { CHUNK_BYTES } from "./chunks.ts";
import { type Hashed, sumFile } from "./file-chunks.ts";
import { fileStamp, identityOf, outlastTick, restOfTick, statIfThere, statNow } from "./file-stamps.ts";
import { listFolder } from "./folder-listing.ts";
import { EMPTY_HASH, hashText } from "./hash.ts";
import { SumNotes } from "./sum-notes.ts";
import { rawPath } from "./tree.ts";

const SMALL_AT_ONCE = 32;
const LARGE_AT_ONCE = 4;
const FILES_OF_A_FOLDER_AT_ONCE = 8;
const MOST_RECENT_HASHES = 10_000;
/** No session's id has a `~`, so this cannot be a session's folder. */
const NOTES_FOLDER = "checksums~";

/** The files that a session is summing on this host. */
export interface SumProgress {
  bytesToSum: number;
  bytesSummed: number;
}

export interface SumRequest {
  progress?: SumProgress;
  signal: AbortSignal;
  /** Keep the sum for later runs, as is worth it for a user's input. */
  remember?: boolean;
}

/** Takes files' checksums and hashes for all sessions of an agent, with only a few files open at a time. */
export class Sums implements Resource {
  /** Two queues, so that a small output does not wait for hours behind large inputs. */
  private readonly small = new Turns(SMALL_AT_ONCE);
  private readonly large = new Turns(LARGE_AT_ONCE);
  private readonly notes: SumNotes;
  /** By path and stamp. Every attempt of a command asks for the same few programs. */
  private readonly recent = new Map<string, string>();

  constructor({ settings }: { settings: Pick<Host["settings"], "cacheDir" | "workDir" | "log"> }) {
    this.notes = new SumNotes(join(settings.cacheDir ?? settings.workDir, NOTES_FOLDER), settings.log);
  }

  close(): void {
    this.recent.clear();
  }

  /** For other work that opens files. */
  async inTurn<T>(signal: AbortSignal, work: () => Promise<T>, turns = this.small): Promise<T> {
    await turns.take(signal);
    try {
      return await work();
    } finally {
      turns.give();
    }
  }

  /**
   * The hash of what a file or folder holds, whatever its name and times. Undefined if nothing is there, or a device or
   * a named pipe. What is large is read again only once its stamp has changed.
   */
  async hashOf(path: string, request: SumRequest, stats = statNow(path)): Promise<string | undefined> {
    if (stats?.isDirectory()) return this.hashFolder(path, request);
    if (!stats?.isFile()) return undefined;
    const key = `${path}\0${identityOf({ stats })}`;
    const known = this.recent.get(key);
    if (known) return known;
    const isSettled = restOfTick(stats.ctimeNs) <= 0;
    const { hash } = await this.of(path, stats, { remember: true, ...request });
    if (this.recent.size >= MOST_RECENT_HASHES) this.recent.clear();
    if (isSettled) this.recent.set(key, hash);
    return hash;
  }

  /** Of a file. A device or a named pipe counts as empty. */
  async of(path: string | Buffer, stats: BigIntStats, request: SumRequest): Promise<Hashed> {
    const { signal, remember } = request;
    const size = Number(stats.size);
    if (!stats.isFile() || size === 0) return { size: 0, checksum: 0, hash: EMPTY_HASH };
    if (size <= CHUNK_BYTES) return this.inTurn(signal, () => sumFile(path, size, signal));
    if (!remember) return this.readLarge(path, size, request);
    const stamp = fileStamp(stats);
    const known = await this.inTurn(signal, () => this.notes.find(path, stamp));
    if (known) return { size, ...known };
    await outlastTick(stats.ctimeNs);
    const summed = await this.readLarge(path, size, request);
    const after = await statIfThere(path);
    if (after && fileStamp(after) === stamp) await this.notes.save(path, stamp, summed);
    return summed;
  }

  /** It covers names, bytes and whether a file may be run. Only the large files that have changed are read again. */
  private async hashFolder(path: string, request: SumRequest): Promise<string> {
    const listed = await listFolder(rawPath(path), request.signal);
    const files = listed.flatMap(({ file }) => file ?? []);
    const isLarge = files.reduce((sum, { stats }) => sum + Number(stats.size), 0) > CHUNK_BYTES;
    const stamp = hashText(listed.map(({ line, file }) => `${line} ${file && identityOf(file)}`).join("\0"));
    const known = isLarge && (await this.notes.find(path, stamp));
    if (known) return known.hash;
    for (const { stats } of isLarge ? files : []) if (restOfTick(stats.ctimeNs) > 0) await outlastTick(stats.ctimeNs);
    const hashes = new Map<object | undefined, string>();
    await forEachLimited(files, FILES_OF_A_FOLDER_AT_ONCE, async (file) => {
      hashes.set(file, (await this.of(file.path, file.stats, { ...request, remember: true })).hash);
    });
    const hash = hashText(listed.map(({ line, file }) => `${line}\0${hashes.get(file) ?? ""}\0`).join(""));
    if (isLarge) await this.notes.save(path, stamp, { checksum: 0, hash });
    return hash;
  }

  private async readLarge(path: string | Buffer, size: number, request: SumRequest): Promise<Hashed> {
    const { progress = { bytesToSum: 0, bytesSummed: 0 }, signal } = request;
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
}
