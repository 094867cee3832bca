const WORD = 4;
/** From this length on, a call into the runtime copies faster than a loop. */
const LONG = 96;
const BLOCK_BITS = 12;
const NEEDS_ENCODING = /[^ !#-[\]-~]/;

/** Pieces of JSON, encoded end to end. Piece i is at `starts[i]` up to `starts[i + 1]`. */
export class Pieces {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly starts: Int32Array;

  private constructor(joined: string, lengths: readonly number[]) {
    // The padding lets the last piece be read in whole words.
    const padded = Buffer.from(joined + " ".repeat(WORD));
    this.bytes = new Uint8Array(padded.buffer, padded.byteOffset, padded.length - WORD);
    this.view = new DataView(padded.buffer, padded.byteOffset, padded.length);
    this.starts = new Int32Array(lengths.length + 1);
    for (let index = 0; index < lengths.length; index++) this.starts[index + 1] = this.starts[index] + lengths[index];
  }

  /** Texts that are JSON already. */
  static raw(...texts: string[]): Pieces {
    return new Pieces(
      texts.join(""),
      texts.map((text) => Buffer.byteLength(text)),
    );
  }

  /** The contents of JSON strings, without their quotes. */
  static escaped(texts: readonly string[]): Pieces {
    const joined = texts.join("");
    if (NEEDS_ENCODING.test(joined)) return Pieces.raw(...texts.map((text) => JSON.stringify(text).slice(1, -1)));
    return new Pieces(
      joined,
      texts.map((text) => text.length),
    );
  }
}

/** A column of texts, escaped a block at a time as they are first needed. */
export class EscapedColumn {
  private readonly blocks: Pieces[] = [];
  private readonly texts: readonly string[];

  constructor(texts: readonly string[]) {
    this.texts = texts;
  }

  write(row: number, out: JsonBytes): JsonBytes {
    const block = row >> BLOCK_BITS;
    const first = block << BLOCK_BITS;
    this.blocks[block] ??= Pieces.escaped(this.texts.slice(first, first + (1 << BLOCK_BITS)));
    return out.add(this.blocks[block], row - first);
  }
}

/** JSON text that is built as UTF-8. For millions of short pieces this is several times faster than joining strings. */
export class JsonBytes {
  length = 0;
  private bytes: Uint8Array = new Uint8Array(0);
  private view = new DataView(this.bytes.buffer);
  private readonly capacity: number;

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  add(pieces: Pieces, index = 0): this {
    const start = pieces.starts[index];
    const size = pieces.starts[index + 1] - start;
    const at = this.length;
    if (at + size + WORD > this.bytes.length) this.grow(at + size + WORD);
    if (size >= LONG)
      this.bytes.set(size === pieces.bytes.length ? pieces.bytes : pieces.bytes.subarray(start, start + size), at);
    else {
      const from = pieces.view;
      const to = this.view;
      for (let offset = 0; offset < size; offset += WORD) {
        to.setInt32(at + offset, from.getInt32(start + offset, true), true);
      }
    }
    this.length = at + size;
    return this;
  }

  /** Hands over what has been added, and starts again: in the same memory, if `reuse` is set. */
  take(reuse = false): Buffer {
    const taken = Buffer.from(this.bytes.buffer, this.bytes.byteOffset, this.length);
    if (!reuse) this.bytes = new Uint8Array(0);
    this.length = 0;
    return taken;
  }

  private grow(needed: number): void {
    const bytes = Buffer.allocUnsafe(Math.max(this.capacity, 2 * needed));
    bytes.set(this.bytes.subarray(0, this.length));
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }
}
