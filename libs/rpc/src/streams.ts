import { ServerError, Status } from "./errors.ts";

/** A request stream from messages that are at hand, or made on demand. */
export async function* streamOf<T>(...parts: Iterable<T>[]): AsyncGenerator<T> {
  for (const part of parts) yield* part;
}

/** A request stream that throws once its call is given up, so that the part which has come is never taken for all. */
export async function* unlessAborted<T>(requests: AsyncIterable<T>, signal: AbortSignal): AsyncGenerator<T> {
  for await (const request of requests) {
    if (signal.aborted) break;
    yield request;
  }
  if (signal.aborted) throw new ServerError(Status.CANCELLED, "the caller gave up before its request had ended");
}

export function* mapEach<T, U>(items: Iterable<T>, convert: (item: T) => U): Generator<U> {
  for (const item of items) yield convert(item);
}

export async function collect<T>(stream: AsyncIterable<T>): Promise<T[]> {
  const messages: T[] = [];
  for await (const message of stream) messages.push(message);
  return messages;
}

/** All of a request stream whose first message is its header. */
export async function collectWithHeader<T>(stream: AsyncIterable<T>): Promise<[T, ...T[]]> {
  const messages = await collect(stream);
  if (messages.length === 0) throw new ServerError(Status.INVALID_ARGUMENT, "the request stream is empty");
  return messages as [T, ...T[]];
}

/** One optional field of every message that has it. */
export function fieldsOf<T, K extends keyof T>(messages: readonly T[], field: K): NonNullable<T[K]>[] {
  return messages.map((message) => message[field]).filter((value): value is NonNullable<T[K]> => value != null);
}

/** Calls `work` for every item, with at most `atOnce` calls under way. After a failure no further one starts. */
export async function forEachLimited<T>(
  items: readonly T[],
  atOnce: number,
  work: (item: T) => Promise<unknown>,
): Promise<void> {
  let next = 0;
  async function workInTurn(): Promise<void> {
    try {
      while (next < items.length) await work(items[next++]);
    } finally {
      next = items.length;
    }
  }
  await Promise.all(items.slice(0, atOnce).map(workInTurn));
}
