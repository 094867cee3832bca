import { gather } from "@freshet/content/chunks";
import { fileChunks } from "@freshet/content/file-chunks";
import { hasErrorCode } from "@freshet/input/problems";
import type { DataDrop } from "../data-plane.ts";
import { gone, type Source } from "../storage-backend.ts";

export function fileSource(drop: DataDrop, path: string): Source {
  async function* stream(start: number): AsyncGenerator<Uint8Array> {
    try {
      yield* fileChunks(path, { start });
    } catch (error) {
      if (hasErrorCode(error, "ENOENT")) throw gone(drop, `is no longer at ${path}`);
      if (hasErrorCode(error, "EISDIR")) throw new Error(`${path} is a folder, and cannot be read as a file`);
      throw error;
    }
  }
  return { path, stream, read: () => gather(stream(0)), asFile: async () => path };
}
