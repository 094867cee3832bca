import type { OnReadOpts, Socket } from "node:net";
import { CHUNK_BYTES } from "@freshet/content/chunks";

/** How many full blocks may wait for the consumer before the socket is paused. */
const BACKLOG = 2;

/**
 * Reads a socket straight into large blocks. Node's streams allocate and copy for every 64 KiB, which costs more than
 * the network does.
 */
export class BlockReader {
  readonly socket: Socket;
  private readonly spare: Buffer[] = [];
  private readonly full: Buffer[] = [];
  private block: Buffer = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  private filled = 0;
  private failure: Error | undefined;
  private isClosed = false;
  private wake = (): void => undefined;

  constructor(connect: (onread: OnReadOpts) => Socket) {
    this.socket = connect({ buffer: () => this.block.subarray(this.filled), callback: (bytes) => this.arrived(bytes) });
    this.socket.on("error", (error) => {
      this.failure = error;
    });
    this.socket.on("close", () => {
      this.isClosed = true;
      this.wake();
    });
  }

  /** The bytes at the start, as soon as `isEnough` says so, or a block of them. They are not consumed. */
  async peek(isEnough: (bytes: Buffer) => boolean): Promise<Buffer> {
    for (;;) {
      const bytes = this.full[0] ?? this.block.subarray(0, this.filled);
      if (this.full.length > 0 || isEnough(bytes)) return bytes;
      if (this.isClosed) throw this.failure ?? new Error("it closed the connection");
      await this.change();
    }
  }

  /** Everything, until the other side closes. With `reuse`, a block is only good until the next is asked for. */
  async *blocks(reuse: boolean): AsyncGenerator<Buffer> {
    while (!this.isClosed || this.full.length > 0) {
      const block = this.full.shift();
      if (!block) {
        await this.change();
        continue;
      }
      this.socket.resume();
      yield block;
      if (reuse) this.spare.push(block);
    }
    yield this.block.subarray(0, this.filled);
    if (this.failure) throw this.failure;
  }

  private arrived(bytes: number): boolean {
    this.filled += bytes;
    if (this.filled === this.block.length) {
      this.full.push(this.block);
      this.block = this.spare.pop() ?? Buffer.allocUnsafeSlow(CHUNK_BYTES);
      this.filled = 0;
    }
    this.wake();
    return this.full.length < BACKLOG;
  }

  private change(): Promise<void> {
    return new Promise((resolve) => {
      this.wake = resolve;
    });
  }
}
