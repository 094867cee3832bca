import { pipeline, type Transform } from "node:stream";
import { createBrotliDecompress, createGunzip, createInflate, createInflateRaw } from "node:zlib";
import { messageOf } from "@freshet/input/problems";

type Chunks = AsyncIterable<Uint8Array>;

const DECODERS = new Map<string, (firstByte: number) => Transform>([
  ["gzip", () => createGunzip()],
  ["x-gzip", () => createGunzip()],
  // Some servers leave out the zlib header, whose low four bits are always 8.
  ["deflate", (firstByte) => ((firstByte & 0x0f) === 8 ? createInflate() : createInflateRaw())],
  ["br", () => createBrotliDecompress()],
]);
const UNDECODABLE = ["zstd", "compress", "x-compress"];

/** Undoes the codings that a header lists. Like requests, it passes over words that name no compression, such as `UTF-8`. */
export function decoded(body: Chunks, codings = ""): Chunks {
  return codings
    .toLowerCase()
    .split(/\s*,\s*/)
    .filter((coding) => DECODERS.has(coding) || UNDECODABLE.includes(coding))
    .reduceRight(decodedOnce, body);
}

async function* decodedOnce(body: Chunks, coding: string): AsyncGenerator<Uint8Array> {
  const source = body[Symbol.asyncIterator]();
  try {
    const first = await source.next();
    if (first.done) return;
    const decoder = DECODERS.get(coding)?.(first.value[0]);
    if (!decoder)
      throw new Error(`the answer is compressed with ${coding}, which was not asked for and cannot be read`);
    decoder.write(first.value);
    // A failure on either side destroys the decoder, and so reaches its reader.
    yield* pipeline({ [Symbol.asyncIterator]: () => source }, decoder, () => undefined);
  } catch (error) {
    const fromDecoder = /^(Z_|ERR__ERROR)/.test(String((error as NodeJS.ErrnoException).code));
    throw fromDecoder ? new Error(`the answer is not valid ${coding}: ${messageOf(error)}`) : error;
  } finally {
    // This is not awaited, since the source may be in the middle of waiting for the server.
    void source.return?.();
  }
}
