import { type FlightData, type FlightDescriptor, FlightDescriptor_DescriptorType } from "@freshet/api/flight";
import { CHUNK_BYTES, type Chunks } from "@freshet/content/chunks";
import { ServerError, Status } from "@freshet/rpc/errors";

const NOTHING = new Uint8Array();

/** What a FlightInfo says of a drop besides its size. */
export interface DropFacts {
  name: string;
  complete: boolean;
  streaming: boolean;
  /** CRC32C. */
  checksum?: number;
}

export function message(fields: Partial<FlightData>): FlightData {
  return { flightDescriptor: undefined, dataHeader: NOTHING, appMetadata: NOTHING, dataBody: NOTHING, ...fields };
}

export function command(cmd: Uint8Array): FlightDescriptor {
  return { type: FlightDescriptor_DescriptorType.CMD, cmd, path: [] };
}

/** Cuts chunks to a size that every gRPC client accepts. */
export async function* inMessageSizes(chunks: Chunks): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += CHUNK_BYTES) yield chunk.subarray(at, at + CHUNK_BYTES);
  }
}

export function decodeAs<T>(type: { decode(bytes: Uint8Array): T }, bytes: Uint8Array, what: string): T {
  try {
    return type.decode(bytes);
  } catch {
    throw new ServerError(Status.INVALID_ARGUMENT, `the ${what} was not made by Freshet`);
  }
}

/** What is left of a stream whose first message has been taken. Waiting for the next stops when `signal` aborts. */
export async function* restOf<T>(messages: AsyncIterator<T>, signal?: AbortSignal): AsyncGenerator<T> {
  let interrupt = (_: unknown): void => undefined;
  const onAbort = (): void => interrupt(signal?.reason);
  signal?.addEventListener("abort", onAbort);
  try {
    for (;;) {
      signal?.throwIfAborted();
      const next = await new Promise<IteratorResult<T>>((resolve, reject) => {
        interrupt = reject;
        messages.next().then(resolve, reject);
      });
      if (next.done) return;
      yield next.value;
    }
  } finally {
    signal?.removeEventListener("abort", onAbort);
  }
}
