import type { Stats } from "node:fs";
import { CHUNK_BYTES, gather } from "@freshet/content/chunks";
import { fileChunks } from "@freshet/content/file-chunks";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import type { Summed } from "@freshet/transfer/checksum";
import { appendChunks, remove, statIfAny } from "../bytes/disk.ts";
import { replaceFile } from "../bytes/replace-file.ts";

// A pack is the drops' bytes, then an index sorted by drop, then a footer. Numbers are little-endian.
// Index row: drop (u32), CRC32C (u32), offset (f64), size (f64). Footer: number of rows (u32), MAGIC.
const ROW_BYTES = 24;
const MAGIC = "FRSHPK01";
const FOOTER_BYTES = 4 + MAGIC.length;
const WINDOW_BYTES = 65_536;

export interface Packed extends Summed {
  stream(start: number): AsyncIterable<Uint8Array>;
}

/** The memory drops that a session saved when it ended. */
export class Pack {
  private window?: { start: number; bytes: Promise<Uint8Array> };

  private constructor(
    private readonly path: string,
    private readonly index: Buffer,
    /** The file that the index describes. A later pack at the same path has other offsets. */
    private readonly file?: Stats,
  ) {}

  /** A file that is missing or cut short holds nothing, so its drops count as lost and can be made again. */
  static async open(path: string): Promise<Pack> {
    const sameAs = await statIfAny(path);
    const end = (sameAs?.size ?? 0) - FOOTER_BYTES;
    const nothing = new Pack(path, Buffer.alloc(0));
    if (end < 0) return nothing;
    const footer = Buffer.from(await gather(fileChunks(path, { start: end, sameAs })));
    const start = end - footer.readUInt32LE(0) * ROW_BYTES;
    if (footer.toString("latin1", 4) !== MAGIC || start < 0) return nothing;
    return new Pack(path, Buffer.from(await gather(fileChunks(path, { start, end, sameAs }))), sameAs);
  }

  /** Replaces the file in one step. The drops may come from the pack that is there. */
  static async write(path: string, drops: ReadonlyMap<DropIndex, Packed>): Promise<void> {
    // With a fixed name, what a crash has left half-written is removed by the next write instead of piling up.
    const scratch = `${path}.part`;
    await remove(scratch);
    await replaceFile(path, (into) => appendChunks(into, packBytes(drops)), { scratch });
  }

  find(drop: DropIndex): Packed | undefined {
    let low = 0;
    let high = this.index.length / ROW_BYTES;
    while (low < high) {
      const middle = (low + high) >>> 1;
      const found = this.index.readUInt32LE(middle * ROW_BYTES);
      if (found === drop) return this.row(middle * ROW_BYTES);
      if (found < drop) low = middle + 1;
      else high = middle;
    }
    return undefined;
  }

  *entries(): Generator<[DropIndex, Packed]> {
    for (let at = 0; at < this.index.length; at += ROW_BYTES)
      yield [this.index.readUInt32LE(at) as DropIndex, this.row(at)];
  }

  private row(at: number): Packed {
    const offset = this.index.readDoubleLE(at + 8);
    const size = this.index.readDoubleLE(at + 16);
    const valid = Number.isSafeInteger(offset) && Number.isSafeInteger(size) && offset >= 0 && size >= 0;
    return {
      size: valid ? size : 0,
      checksum: this.index.readUInt32LE(at + 4),
      stream: (start) => (valid ? this.read(offset + start, offset + size) : fileChunks(this.path, { end: 0 })),
    };
  }

  /** Small drops are read many at a time, since opening the file costs far more than one of them. */
  private async *read(start: number, end: number): AsyncGenerator<Uint8Array> {
    const { path, file: sameAs } = this;
    if (end <= start || end - start > WINDOW_BYTES / 2) return yield* fileChunks(path, { start, end, sameAs });
    if (!this.window || start < this.window.start || end > this.window.start + WINDOW_BYTES) {
      const last = Math.min(start + WINDOW_BYTES, sameAs?.size ?? 0);
      this.window = { start, bytes: gather(fileChunks(path, { start, end: Math.max(end, last), sameAs })) };
    }
    const { window } = this;
    const bytes = await window.bytes.catch((error) => {
      this.window = undefined;
      throw error;
    });
    yield Buffer.from(bytes.subarray(start - window.start, end - window.start));
  }
}

async function* packBytes(drops: ReadonlyMap<DropIndex, Packed>): AsyncGenerator<Uint8Array> {
  const tail = Buffer.alloc(drops.size * ROW_BYTES + FOOTER_BYTES);
  let at = 0;
  let offset = 0;
  let batch: Uint8Array[] = [];
  let flushed = 0;
  for (const drop of Uint32Array.from(drops.keys()).sort()) {
    const packed = drops.get(drop as DropIndex) as Packed;
    const start = offset;
    for await (const chunk of packed.stream(0)) {
      if (offset + chunk.length - flushed > CHUNK_BYTES) {
        yield batch.length === 1 ? batch[0] : Buffer.concat(batch);
        batch = [];
        flushed = offset;
      }
      batch.push(chunk);
      offset += chunk.length;
    }
    at = tail.writeUInt32LE(drop, at);
    at = tail.writeUInt32LE(packed.checksum, at);
    at = tail.writeDoubleLE(start, at);
    at = tail.writeDoubleLE(offset - start, at);
  }
  tail.write(MAGIC, tail.writeUInt32LE(drops.size, at), "latin1");
  yield batch.length === 1 ? batch[0] : Buffer.concat(batch);
  yield tail;
}
