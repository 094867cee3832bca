import { appendFileSync, closeSync, openSync, readSync } from "node:fs";
import { whenReadable } from "./posix.ts";

const chunk = Buffer.allocUnsafe(2 ** 16);
const TAIL_BYTES = 1024;
/** The most that a pipe can hold, in chunks. */
const PIPE_CHUNKS = 16;

/** Copies a pipe to a log file, which is made only if something is written. */
export class LogPipe {
  /** Resolves when every process has let go of the pipe. */
  readonly closed: Promise<void>;
  /** The last of what was written. */
  tail = "";
  /** Why the log is incomplete. The process goes on: its work matters more than its log. */
  failure: Error | undefined;
  private readonly fd: number;
  private readonly path: string;
  private readonly poll: { close(): void };
  private file: number | undefined;
  private resolve: (() => void) | undefined;

  constructor(fd: number, path: string) {
    this.fd = fd;
    this.path = path;
    this.closed = new Promise((resolve) => {
      this.resolve = resolve;
    });
    this.poll = whenReadable(fd, () => this.copyChunk());
  }

  /** Keeps what has been written so far, and waits for no more. */
  abandon(): void {
    for (let count = 0; count < PIPE_CHUNKS && this.copyChunk(); ) count++;
    this.close();
  }

  private copyChunk(): boolean {
    if (!this.resolve) return false;
    let length = 0;
    try {
      length = readSync(this.fd, chunk);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EAGAIN") return false;
      this.failure ??= error as Error;
    }
    if (length === 0) this.close();
    else this.keep(chunk.subarray(0, length));
    return length > 0;
  }

  private keep(bytes: Buffer): void {
    this.tail = (this.tail + bytes.subarray(-TAIL_BYTES).toString()).slice(-TAIL_BYTES);
    if (this.failure) return;
    try {
      this.file ??= openSync(this.path, "a");
      appendFileSync(this.file, bytes);
    } catch (error) {
      this.failure = error as Error;
    }
  }

  private close(): void {
    if (!this.resolve) return;
    this.poll.close();
    closeSync(this.fd);
    if (this.file !== undefined) closeSync(this.file);
    this.resolve();
    this.resolve = undefined;
  }
}
