import { chmod, link, mkdir, open, realpath, symlink, utimes } from "node:fs/promises";
import { dirname, isAbsolute, join, relative, resolve } from "node:path";
import type { Chunks } from "@freshet/content/chunks";
import { fileChunks } from "@freshet/content/file-chunks";
import {
  bytesOf,
  type Entry,
  entryAt,
  foldersOf,
  type RawPath,
  rawPath,
  textOf,
  unlessGone,
  walk,
} from "@freshet/content/tree";
import type { HeaderData } from "tar/header";
import { cannotWrite } from "../bytes/disk.ts";
import { isAtOrInside } from "../files/naming.ts";
import { makeFolder } from "../session-space.ts";

// The `tar` package encodes the headers. Its own packer and unpacker are not used, since they take names for UTF-8.

const BLOCK = 512;
const LONGEST_NAME = 2 ** 16;

export interface ArchiveOptions {
  /** For another host, where a link that leaves the folder would dangle or mean another file: send what it points to. */
  selfContained?: boolean;
}

/** A folder's contents as a tar archive. An unchanged folder gives the same bytes again, so a transfer can resume. */
export async function* archiveOf(
  folder: string,
  { selfContained = false }: ArchiveOptions = {},
): AsyncGenerator<Uint8Array> {
  const { Header } = await import("tar/header");
  const block = (data: HeaderData): Buffer => {
    const header = new Header({ uid: 0, gid: 0, ...data });
    header.encode();
    return header.block as Buffer;
  };
  /** A name that does not fit the header, or is not ASCII, goes before it as bare bytes, the way GNU tar has it. */
  function* headerOf(name: string, { stats }: Entry, data: HeaderData, target?: string): Generator<Uint8Array> {
    const [path, linkpath] = [name, target].map((text) => text?.replace(/[^ -~]/g, "_").slice(0, 99));
    for (const [type, text, short] of [
      ["NextFileHasLongPath", name, path],
      ["NextFileHasLongLinkpath", target, linkpath],
    ] as const) {
      if (text === undefined || text === short) continue;
      yield block({ path: "././@LongLink", type, size: text.length + 1 });
      yield Buffer.concat([bytesOf(text)], padded(text.length + 1));
    }
    yield block({ path, linkpath, mode: Number(stats.mode) & 0o7777, mtime: stats.mtime, size: 0, ...data });
  }
  const firstNames = new Map<string, string>();

  /** `around` are the real folders that this one is being archived as a part of, itself included. */
  async function* pack(root: RawPath, prefix: string, around: readonly RawPath[]): AsyncGenerator<Uint8Array> {
    const top = (await entryAt(root)) as Entry;
    yield* packEntry(root, prefix, top, around);
    if (top.stats.isDirectory()) for await (const entry of walk(root)) yield* packEntry(root, prefix, entry, around);
  }

  async function* packEntry(
    root: RawPath,
    prefix: string,
    entry: Entry,
    around: readonly RawPath[],
  ): AsyncGenerator<Uint8Array> {
    const { stats, target } = entry;
    const [path, name] = [join(root, entry.name), entry.name ? `${prefix}/${entry.name}` : prefix];
    const inode = `${stats.dev} ${stats.ino}`;
    if (stats.isDirectory()) yield* headerOf(`${name}/`, entry, { type: "Directory" });
    else if (target !== undefined) {
      const real = selfContained
        ? ((await realpath(bytesOf(path), "latin1").catch(unlessGone)) as RawPath | undefined)
        : undefined;
      const isPlain =
        real && (await entryAt(real).then((found) => found?.stats.isFile() || found?.stats.isDirectory()));
      const isInternal = real !== undefined && isAtOrInside(root, real);
      const staysInside = !isAbsolute(target) && isAtOrInside(root, resolve(dirname(path), target));
      if (real && isPlain && !isInternal && !around.some((outer) => isAtOrInside(real, outer)))
        yield* pack(real, name, [...around, real]);
      else
        yield* headerOf(
          name,
          entry,
          { type: "SymbolicLink" },
          isInternal && !staysInside ? relative(dirname(path), real) || "." : target,
        );
    } else if (!stats.isFile())
      throw new Error(`${textOf(path)} is a device, a socket or a named pipe, which cannot be sent`);
    else if (firstNames.has(inode)) yield* headerOf(name, entry, { type: "Link" }, firstNames.get(inode));
    else {
      if (stats.nlink > 1n) firstNames.set(inode, name);
      const size = Number(stats.size);
      yield* headerOf(name, entry, { type: "File", size });
      let sent = 0;
      for await (const chunk of fileChunks(bytesOf(path), { end: size })) {
        sent += chunk.length;
        yield chunk;
      }
      if (sent < size) throw new Error(`${textOf(path)} was changed while it was being read`);
      if (padded(size) > size) yield new Uint8Array(padded(size) - size);
    }
  }

  const root = (await realpath(folder, "latin1")) as RawPath;
  yield* pack(root, ".", [root]);
  yield new Uint8Array(2 * BLOCK);
}

/** Unpacks an archive from another agent into a folder that is empty or not there yet. */
export async function unpack(chunks: Chunks, folder: string): Promise<void> {
  const { Header } = await import("tar/header");
  const reader = new ByteReader(chunks);
  const root = rawPath(folder);
  const folders = new Map<string, HeaderData>();
  /** Only into folders that the archive itself has made, so that no name and no link can lead out of it. */
  function pathOf(given: string): Buffer {
    const name = given.replace(/^\.\/?|\/$/g, "");
    const isSound =
      name.split("/").every((part) => part !== "..") && foldersOf(name).every((outer) => folders.has(outer));
    if (!isSound) throw new Error(`the archive's entry ${textOf(given)} would leave its folder`);
    return bytesOf(root, name);
  }
  makeFolder(folder);
  try {
    for (let long: Record<string, string> = {}; ; ) {
      const header = new Header(await reader.take(BLOCK));
      if (header.nullBlock) break;
      const { type, size = 0, mode = 0o644, mtime = new Date() } = header;
      if (!header.cksumValid) throw new Error("the archive is damaged");
      if (type.startsWith("NextFileHasLong") && size <= LONGEST_NAME) {
        long[type] = (await reader.take(padded(size))).toString("latin1", 0, size - 1);
        continue;
      }
      const name = long.NextFileHasLongPath ?? rawPath(header.path ?? "");
      const target = long.NextFileHasLongLinkpath ?? rawPath(header.linkpath ?? "");
      const path = pathOf(name);
      long = {};
      if (type === "Directory") {
        if (name !== "./") await mkdir(path);
        folders.set(name.replace(/^\.\/?|\/$/g, ""), { mode, mtime });
      } else if (type === "SymbolicLink") await symlink(bytesOf(target), path);
      else if (type === "Link") await link(pathOf(target), path);
      else if (type === "File") await saveFile(reader, path, { size, mode, mtime });
      else throw new Error(`the archive has an entry of the kind ${type}. Give every agent the same release`);
    }
    // The source verifies its checksum only at its end, so the padding after the last entry must be read too.
    await reader.drain();
    // Last, and from the inside out, since a folder may be read-only.
    for (const [name, { mode, mtime }] of [...folders].reverse()) {
      await utimes(bytesOf(root, name), new Date(), mtime as Date);
      await chmod(bytesOf(root, name), mode as number);
    }
  } catch (error) {
    throw cannotWrite(folder, error);
  } finally {
    await reader.close();
  }
}

async function saveFile(
  reader: ByteReader,
  path: Buffer,
  { size, mode, mtime }: { size: number; mode: number; mtime: Date },
): Promise<void> {
  const file = await open(path, "wx", 0o600);
  try {
    for await (const piece of reader.pieces(size)) await file.writeFile(piece);
    await file.chmod(mode);
    await file.utimes(new Date(), mtime);
  } finally {
    await file.close();
  }
  await reader.take(padded(size) - size);
}

function padded(size: number): number {
  return Math.ceil(size / BLOCK) * BLOCK;
}

/** Hands out so many bytes at a time. A transfer may reuse a chunk's memory once the next is asked for. */
class ByteReader {
  private readonly chunks: AsyncGenerator<Uint8Array>;
  private rest: Uint8Array = new Uint8Array();

  constructor(chunks: Chunks) {
    this.chunks = (async function* () {
      yield* chunks;
    })();
  }

  async *pieces(count: number): AsyncGenerator<Uint8Array> {
    for (let left = count; left > 0; ) {
      if (this.rest.length === 0) {
        const next = await this.chunks.next();
        if (next.done) throw new Error("the archive is cut short");
        this.rest = next.value;
      }
      const piece = this.rest.subarray(0, left);
      this.rest = this.rest.subarray(piece.length);
      left -= piece.length;
      yield piece;
    }
  }

  async take(count: number): Promise<Buffer> {
    const bytes = Buffer.alloc(count);
    let filled = 0;
    for await (const piece of this.pieces(count)) {
      bytes.set(piece, filled);
      filled += piece.length;
    }
    return bytes;
  }

  async drain(): Promise<void> {
    for await (this.rest of this.chunks);
  }

  async close(): Promise<void> {
    await this.chunks.return(undefined);
  }
}
