import type { StreamingInput } from "@freshet/components/app";

const PATIENCE_MS = 100;

/** A chunk of one of the streams, or its end. */
export interface StreamEvent {
  readonly stream: number;
  readonly chunk: Uint8Array | undefined;
}

/** Several streams as one series of events. Each is read only one chunk ahead, so its producer waits for the app. */
export class StreamEvents {
  private readonly ready: (() => StreamEvent)[] = [];
  private wake: (() => void) | undefined;

  constructor(inputs: readonly StreamingInput[]) {
    for (const [stream, input] of inputs.entries()) this.pull(stream, input.stream()[Symbol.asyncIterator]());
  }

  /** Undefined if nothing comes soon. Throws if a stream's producer has failed. */
  async next(): Promise<StreamEvent | undefined> {
    if (this.ready.length === 0) {
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, PATIENCE_MS);
        this.wake = () => {
          clearTimeout(timer);
          resolve();
        };
      });
    }
    return this.ready.shift()?.();
  }

  private pull(stream: number, chunks: AsyncIterator<Uint8Array>): void {
    chunks.next().then(
      ({ done, value }) =>
        this.offer(() => {
          if (!done) this.pull(stream, chunks);
          return { stream, chunk: done ? undefined : value };
        }),
      (error) =>
        this.offer(() => {
          throw error;
        }),
    );
  }

  private offer(take: () => StreamEvent): void {
    this.ready.push(take);
    this.wake?.();
  }
}
