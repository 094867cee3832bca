import fc from "fast-check";
import { expect, it } from "vitest";
import { frameHeader, readFrames } from "./docker-frames.ts";

async function* inPieces(bytes: Buffer, size: number): AsyncIterable<Buffer> {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

it("reads frames however the bytes are cut", async () => {
  const bodies = fc.array(fc.uint8Array({ maxLength: 20 }));
  await fc.assert(
    fc.asyncProperty(bodies, fc.integer({ min: 1, max: 40 }), async (sent, size) => {
      const bytes = Buffer.concat(sent.flatMap((body, index) => [frameHeader(2, index, body.length), body]));
      const received: number[][] = [];
      for await (const { kind, index, body } of readFrames(inPieces(bytes, size))) {
        expect(kind).toBe(2);
        received[index] = [...(received[index] ?? []), ...body];
      }
      expect(received).toEqual(sent.map((body) => [...body]));
    }),
  );
});

it("gives no more than it was given, whatever the headers claim", async () => {
  await fc.assert(
    fc.asyncProperty(fc.uint8Array({ maxLength: 200, size: "max" }), async (noise) => {
      let length = 0;
      for await (const { body } of readFrames(inPieces(Buffer.from(noise), 7))) length += body.length;
      expect(length).toBeLessThanOrEqual(noise.length);
    }),
  );
});
