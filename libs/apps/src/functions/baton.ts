import { randomUUID } from "node:crypto";
import { closeSync, ftruncateSync, openSync, readSync, rmSync, writeSync } from "node:fs";
import { join } from "node:path";

const RECALL = "!";

/**
 * Settles whether a worker has begun a call of its batch, even while the worker is too busy to be asked. The worker
 * appends a byte to this file before each call but the first, and goes on only if nothing of ours came before that
 * byte. Appends have one order, so a call is never both begun and recalled.
 */
export class Baton {
  /** The worker removes this name once it has the file open. */
  readonly file: string;
  private readonly fd: number;

  constructor(folder: string) {
    this.file = join(folder, `baton-${randomUUID()}`);
    this.fd = openSync(this.file, "a+", 0o600);
  }

  /** For a new batch. The worker must be idle. */
  reset(): void {
    ftruncateSync(this.fd);
  }

  /** Lets no further call begin, and gives the number of those that have. */
  recall(batchSize: number): number {
    writeSync(this.fd, RECALL);
    const marks = Buffer.alloc(batchSize);
    readSync(this.fd, marks, 0, batchSize, 0);
    return 1 + marks.indexOf(RECALL);
  }

  close(): void {
    closeSync(this.fd);
    rmSync(this.file, { force: true });
  }
}
