/** A message in Docker's stream format: a kind byte, three bytes for an index, and a big-endian length. */
export interface Frame {
  readonly kind: number;
  readonly index: number;
  readonly body: Buffer;
}

const HEADER_BYTES = 8;

export function frameHeader(kind: number, index: number, length: number): Buffer {
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeUInt8(kind, 0);
  header.writeUIntBE(index, 1, 3);
  header.writeUInt32BE(length, 4);
  return header;
}

/** A long body comes in several frames, as it arrives, so memory stays constant whatever a header claims. */
export async function* readFrames(source: AsyncIterable<Buffer>): AsyncIterable<Frame> {
  const header = Buffer.alloc(HEADER_BYTES);
  let filled = 0;
  let remaining = 0;
  for await (const chunk of source) {
    for (let at = 0; at < chunk.length; ) {
      if (filled < HEADER_BYTES) {
        const copied = chunk.copy(header, filled, at);
        filled += copied;
        at += copied;
        if (filled < HEADER_BYTES) break;
        remaining = header.readUInt32BE(4);
        if (remaining > 0) continue;
      }
      const body = chunk.subarray(at, at + remaining);
      at += body.length;
      remaining -= body.length;
      if (remaining === 0) filled = 0;
      yield { kind: header[0], index: header.readUIntBE(1, 3), body };
    }
  }
}
