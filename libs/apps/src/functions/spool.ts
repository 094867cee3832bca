import { randomUUID } from "node:crypto";
import { closeSync, ftruncateSync, openSync, readSync, unlinkSync } from "node:fs";
import { join } from "node:path";

const chunk = Buffer.allocUnsafe(2 ** 16);

/**
 * The file behind a worker's standard output or error. Unlike a pipe, it is known to hold all that a call has printed
 * once the call has returned, so no line ends up in the next app's log.
 */
export class Spool {
  readonly file: string;
  private readonly fd: number;
  private taken = 0;

  constructor(folder: string) {
    this.file = join(folder, `spool-${randomUUID()}`);
    this.fd = openSync(this.file, "w+", 0o600);
  }

  /** Once the worker has it open it needs no name, and so a crash leaves nothing behind. */
  unlink(): void {
    unlinkSync(this.file);
  }

  /** Hands over what is new, up to `limit` bytes. The bytes are valid only during the call. */
  drain(keep: (bytes: Buffer) => void, limit = Number.POSITIVE_INFINITY): void {
    for (const end = this.taken + limit; this.taken < end; ) {
      const length = readSync(this.fd, chunk, 0, Math.min(chunk.length, end - this.taken), this.taken);
      if (length === 0) return;
      this.taken += length;
      keep(chunk.subarray(0, length));
    }
  }

  /** Hands over what is new before a position in the file. */
  drainTo(keep: (bytes: Buffer) => void, position: number): void {
    this.drain(keep, position - this.taken);
  }

  /** Frees the space, between calls. */
  clear(): void {
    if (this.taken > 0) ftruncateSync(this.fd);
    this.taken = 0;
  }

  close(): void {
    closeSync(this.fd);
  }
}
