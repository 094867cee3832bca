export const CHUNK_BYTES = 2 ** 20;

export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export async function gather(chunks: Chunks): Promise<Uint8Array> {
  const all: Uint8Array[] = [];
  for await (const chunk of chunks) all.push(chunk);
  return all.length === 1 ? all[0] : Buffer.concat(all);
}

/** The chunks, with runs of small ones joined so that each is worth a system call or a message. */
export function* inBatches(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  let run: Uint8Array[] = [];
  let bytes = 0;
  for (const chunk of chunks) {
    if (bytes > 0 && bytes + chunk.length > CHUNK_BYTES) {
      yield run.length === 1 ? run[0] : Buffer.concat(run);
      run = [];
      bytes = 0;
    }
    run.push(chunk);
    bytes += chunk.length;
  }
  if (bytes > 0) yield run.length === 1 ? run[0] : Buffer.concat(run);
}

export async function* skipBytes(chunks: Chunks, count: number): AsyncGenerator<Uint8Array> {
  let left = count;
  for await (const chunk of chunks) {
    if (left < chunk.length) yield left === 0 ? chunk : chunk.subarray(left);
    left = Math.max(0, left - chunk.length);
  }
}

/** The same bytes, in pieces that end at these ascending offsets. The last is the length of all. */
export async function* cutAt(chunks: Chunks, ends: readonly number[]): AsyncGenerator<Uint8Array> {
  let pieces: Uint8Array[] = [];
  let position = 0;
  let next = 0;
  for await (let chunk of chunks) {
    while (chunk.length > 0) {
      const piece = chunk.subarray(0, ends[next] - position);
      pieces.push(piece);
      chunk = chunk.subarray(piece.length);
      position += piece.length;
      if (position < ends[next]) continue;
      yield Buffer.concat(pieces);
      pieces = [];
      next++;
    }
  }
}
