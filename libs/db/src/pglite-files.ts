import { copyFileSync, cpSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import type { PGlite } from "@electric-sql/pglite";
import { NodeFS } from "@electric-sql/pglite/nodefs";
import { isDiskFull } from "@freshet/input/files";
import type { FileGuard } from "./pglite-guard.ts";

/** The parts of Emscripten's NODEFS through which every access to the host's files goes. */
interface HostFiles {
  tryFSOperation<T>(operation: () => T): T;
  stream_ops: { write(stream: unknown, bytes: Uint8Array, offset: number, length: number, position: number): number };
}

/** PostgreSQL's files, with every access passed through a guard. */
export class GuardedFiles extends NodeFS {
  private readonly guard: FileGuard;

  constructor(folder: string, guard: FileGuard) {
    super(folder);
    this.guard = guard;
  }

  override async init(pg: PGlite, options: Parameters<NodeFS["init"]>[1]): ReturnType<NodeFS["init"]> {
    const { emscriptenOpts } = await super.init(pg, options);
    emscriptenOpts.preRun?.push((module) => this.intercept(module.NODEFS as unknown as HostFiles));
    return { emscriptenOpts };
  }

  private intercept(files: HostFiles): void {
    const { tryFSOperation } = files;
    files.tryFSOperation = (operation) => tryFSOperation(() => this.guard.run(operation));
    // A disk that fills during a write takes a part of it without an error, and PostgreSQL would not send the rest.
    const { write } = files.stream_ops;
    files.stream_ops.write = (stream, bytes, offset, length, position) => {
      for (let done = 0; done < length; ) done += write(stream, bytes, offset + done, length - done, position + done);
      return length;
    };
  }
}

export function copyTemplate(template: string, folder: string): void {
  const partial = `${folder}.partial`;
  rmSync(partial, { recursive: true, force: true });
  try {
    // The template's empty folders hold placeholders, at which crash recovery would stop.
    cpSync(template, partial, { recursive: true, filter: (path) => basename(path) !== ".keep" });
    renameSync(partial, folder);
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
}

/**
 * Replaces each file by a copy of itself. An earlier holder may have been suspended between its check of the lock and
 * a write, or have writes waiting in its host's cache. Those then go to files that are no longer the database's.
 */
export function detachFromEarlierHolder(folder: string): void {
  const copy = `${folder}.copy`;
  try {
    for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
      const file = join(folder, name);
      // NFS keeps a replaced file under such a name for as long as it is open.
      if (basename(file).startsWith(".nfs") || !statSync(file).isFile()) continue;
      copyFileSync(file, copy);
      renameSync(copy, file);
    }
  } catch (error) {
    // `gc` must still work then, and the earlier holder's own check remains.
    if (!isDiskFull(error)) throw error;
  } finally {
    rmSync(copy, { force: true });
  }
}
