// A stock gRPC client refuses a message above 4 MiB, so whatever grows with a graph is sent in parts.

/** This leaves room for what is wrapped around a part. */
export const MOST_MESSAGE_BYTES = 4 * 2 ** 20 - 2 ** 16;

/** A field's tag, and its length or a number. */
const FRAME_BYTES = 12;

/** At least as many bytes as a message takes when it is encoded. It is far quicker than encoding it. */
export function sizeAtMost(value: unknown): number {
  if (typeof value === "string") return FRAME_BYTES + Buffer.byteLength(value);
  if (typeof value !== "object" || value === null) return value === undefined ? 0 : FRAME_BYTES;
  if (value instanceof Uint8Array) return FRAME_BYTES + value.length;
  let bytes = FRAME_BYTES;
  if (Array.isArray(value)) for (const member of value) bytes += sizeAtMost(member);
  // The keys count too, since those of a map are sent.
  else for (const key in value) bytes += key.length + sizeAtMost((value as Record<string, unknown>)[key]);
  return bytes;
}

/** The items in lists that each fit a message. An item that does not fit by itself gets a list of its own. */
export function* inMessages<T>(items: Iterable<T>, room = MOST_MESSAGE_BYTES): Generator<T[]> {
  let [list, bytes]: [T[], number] = [[], 0];
  for (const item of items) {
    const size = sizeAtMost(item);
    if (list.length > 0 && bytes + size > room) {
      yield list;
      [list, bytes] = [[], 0];
    }
    list.push(item);
    bytes += size;
  }
  if (list.length > 0) yield list;
}

/** As many of the first items as fit one message, and at least one. */
export function firstThatFit<T>(items: Iterable<T>, room = MOST_MESSAGE_BYTES): T[] {
  return inMessages(items, room).next().value ?? [];
}
