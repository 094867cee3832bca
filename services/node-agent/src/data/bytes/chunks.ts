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
