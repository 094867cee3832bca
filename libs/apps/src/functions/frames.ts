import type { Duplex } from "node:stream";

// A frame is two little-endian 32-bit lengths, then that much JSON and that many raw bytes.
const PREFIX = 8;

export function sendFrame(channel: Duplex, message: unknown, blobs: readonly Uint8Array[] = []): void {
  const json = JSON.stringify(message);
  const jsonLength = Buffer.byteLength(json);
  const blobLength = blobs.reduce((sum, blob) => sum + blob.length, 0);
  const frame = Buffer.allocUnsafe(PREFIX + jsonLength + blobLength);
  frame.writeUInt32LE(jsonLength, 0);
  frame.writeUInt32LE(blobLength, 4);
  let at = PREFIX + frame.write(json, PREFIX);
  for (const blob of blobs) {
    frame.set(blob, at);
    at += blob.length;
  }
  channel.write(frame);
}

/** Puts frames together again from the chunks in which they arrive. */
export class FrameReader<Message> {
  private chunks: Buffer[] = [];
  private held = 0;
  private wanted = PREFIX;

  push(chunk: Buffer): { message: Message; blob: Buffer }[] {
    this.chunks.push(chunk);
    this.held += chunk.length;
    const frames: { message: Message; blob: Buffer }[] = [];
    while (this.held >= this.wanted) {
      const bytes = this.chunks.length === 1 ? this.chunks[0] : Buffer.concat(this.chunks);
      const jsonEnd = PREFIX + bytes.readUInt32LE(0);
      this.wanted = jsonEnd + bytes.readUInt32LE(4);
      this.chunks = [bytes];
      if (this.held < this.wanted) break;
      frames.push({
        message: JSON.parse(bytes.toString("utf8", PREFIX, jsonEnd)),
        blob: bytes.subarray(jsonEnd, this.wanted),
      });
      this.held -= this.wanted;
      this.chunks = this.held > 0 ? [bytes.subarray(this.wanted)] : [];
      this.wanted = PREFIX;
    }
    return frames;
  }
}
