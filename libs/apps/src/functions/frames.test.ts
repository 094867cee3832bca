import { PassThrough } from "node:stream";
import fc from "fast-check";
import { expect, it } from "vitest";
import { FrameReader, sendFrame } from "./frames.ts";

it("puts frames together wherever the stream is cut", () => {
  const frames = fc.array(
    fc.record({ message: fc.string({ unit: "grapheme" }), blob: fc.uint8Array().map((bytes) => Buffer.from(bytes)) }),
    { minLength: 1 },
  );
  fc.assert(
    fc.property(frames, fc.integer({ min: 1, max: 60 }), (sent, size) => {
      const channel = new PassThrough();
      for (const { message, blob } of sent) sendFrame(channel, message, [blob]);
      const bytes: Buffer = channel.read();
      const reader = new FrameReader<string>();
      const received = [];
      for (let at = 0; at < bytes.length; at += size) received.push(...reader.push(bytes.subarray(at, at + size)));
      expect(received).toEqual(sent);
    }),
  );
});
