import { CHUNK_BYTES, type Chunks } from "./chunks.ts";
import { cannotWrite, PRIVATE_FOLDER } from "./disk.ts";
import { makeFolder } from "./space.ts";

/** A folder's contents as a tar archive. An unchanged folder gives the same bytes again, so a transfer can resume. */
export async function* archiveOf(folder: string): AsyncGenerator<Uint8Array> {
  const { create } = await import("tar");
  const options = { cwd: folder, portable: true, strict: true, maxReadSize: CHUNK_BYTES, jobs: 1 };
  yield* create({ ...options, filter: (path) => path !== `./${PRIVATE_FOLDER}` }, ["."]);
}

/** Unpacks an archive from another agent. Links are kept as they are, wherever they point. */
export async function unpack(chunks: Chunks, folder: string): Promise<void> {
  const { Unpack } = await import("tar");
  makeFolder(folder);
  const unpacker = new Unpack({
    cwd: folder,
    strict: true,
    preservePaths: true,
    preserveOwner: false,
    chmod: true,
    processUmask: 0,
  });
  let failure: unknown;
  let isClosed = false;
  let wake = (): void => undefined;
  const change = (): Promise<void> =>
    new Promise((resolve) => {
      wake = resolve;
    });
  unpacker.on("drain", () => wake());
  unpacker.on("close", () => {
    isClosed = true;
    wake();
  });
  unpacker.on("error", (error) => {
    failure ??= cannotWrite(folder, error);
    wake();
  });
  for await (const chunk of chunks) {
    // The unpacker holds on to chunks, and a transfer may reuse its buffers.
    if (!unpacker.write(Buffer.from(chunk)) && !failure && !isClosed) await change();
    if (failure) throw failure;
  }
  unpacker.end();
  while (!isClosed && !failure) await change();
  if (failure) throw failure;
}
