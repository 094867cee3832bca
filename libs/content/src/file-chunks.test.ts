import { randomBytes } from "node:crypto";
import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchDir } from "@freshet/test/scratch";
import { describe, expect, it } from "vitest";
import { CHUNK_BYTES, type Chunks } from "./chunks.ts";
import { fileChunks } from "./file-chunks.ts";

const CONTENT = randomBytes(6 * CHUNK_BYTES + 17);

function savedFile(): string {
  const path = join(scratchDir(), "content");
  writeFileSync(path, CONTENT);
  return path;
}

/** Dwells on each chunk, so that a read that overtook it would show. */
async function copied(chunks: Chunks, afterEach?: () => void): Promise<Buffer> {
  const copies: Buffer[] = [];
  for await (const chunk of chunks) {
    await new Promise((resolve) => setTimeout(resolve, 2));
    copies.push(Buffer.from(chunk));
    afterEach?.();
  }
  return Buffer.concat(copies);
}

describe.each([
  { name: "fresh memory", buffer: undefined },
  { name: "one buffer", buffer: Buffer.alloc(2 * CHUNK_BYTES) },
])("reading a file ahead into $name", ({ buffer }) => {
  it.each([
    [0, Number.POSITIVE_INFINITY],
    [5, 3 * CHUNK_BYTES + 5],
    [CHUNK_BYTES, CHUNK_BYTES + 1],
    [CONTENT.length + 1, Number.POSITIVE_INFINITY],
  ])("gives the bytes from %d to %d", async (start, end) => {
    const read = await copied(fileChunks(savedFile(), { start, end, buffer }));
    expect(read.equals(CONTENT.subarray(start, end))).toBe(true);
  });

  it("ends where a file that shrinks meanwhile does", async () => {
    const [path, size] = [savedFile(), 5 * CHUNK_BYTES - 3];
    const read = await copied(fileChunks(path, { buffer }), () => truncateSync(path, size));
    expect(read.equals(CONTENT.subarray(0, size))).toBe(true);
  });
});
