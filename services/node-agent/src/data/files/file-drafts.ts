import { statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileChunks } from "@freshet/content/file-chunks";
import { Hasher } from "@freshet/content/hash";
import { rawPath } from "@freshet/content/tree";
import { Digest, type Summed } from "@freshet/transfer/checksum";
import { FileWriter } from "../bytes/disk.ts";
import { Replacement } from "../bytes/replace-file.ts";
import { makeFolder, type SessionSpace } from "../session-space.ts";
import type { Draft } from "../storage-backend.ts";
import { removeTree } from "./removal.ts";

export interface InPlace {
  readonly path: string;
  /** `write` need not protect anything, so it goes straight to the path. */
  readonly fresh: boolean;
  /** With the sum of the bytes that went through `write`, if any did. */
  committed(written: Summed | undefined): void;
  aborted(): Promise<void>;
}

/** Output that goes straight to the drop's own path. */
export class InPlaceDraft implements Draft {
  readonly path: string;
  private readonly digest = new Digest();
  private readonly hasher = new Hasher();
  private replacement: Replacement | undefined;
  private writer: FileWriter | undefined;

  constructor(private readonly place: InPlace) {
    this.path = place.path;
  }

  async write(bytes: Uint8Array): Promise<void> {
    if (!this.writer) {
      if (!this.place.fresh) this.replacement = await Replacement.of(this.path);
      this.writer = new FileWriter(this.replacement?.into ?? this.path);
    }
    this.hasher.add(bytes);
    await Promise.all([this.writer.write(bytes), this.digest.add(bytes)]);
  }

  async asFile(): Promise<string> {
    return this.path;
  }

  async commit(check: () => void): Promise<void> {
    await this.writer?.close();
    check();
    await this.replacement?.finish();
    const { size, checksum } = this.digest;
    this.place.committed(this.writer && { size, checksum, hash: this.hasher.digest() });
  }

  async abort(): Promise<void> {
    try {
      await this.writer?.close();
    } finally {
      await this.replacement?.cancel();
      await this.place.aborted();
    }
  }
}

/** Output that goes to a folder of the attempt's own, under the drop's base name. `deliver` then owns that folder. */
export class PartDraft implements Draft {
  readonly path: string;
  private readonly writer: FileWriter;
  private bytesWritten = 0;

  constructor(
    space: SessionSpace,
    { path, asFolder }: { path: string; asFolder: boolean },
    private readonly deliver: (part: string) => void | Promise<void>,
  ) {
    this.path = join(space.temporaryPath(), basename(path));
    makeFolder(asFolder ? this.path : dirname(this.path));
    this.writer = new FileWriter(this.path);
  }

  write(bytes: Uint8Array): Promise<void> {
    this.bytesWritten += bytes.length;
    return this.writer.write(bytes);
  }

  async asFile(): Promise<string> {
    return this.path;
  }

  async commit(check: () => void): Promise<void> {
    await this.writer.close();
    check();
    await this.deliver(this.path);
  }

  async abort(): Promise<void> {
    await this.writer.close().finally(() => removePart(this.path));
  }

  writtenAside(): AsyncIterable<Uint8Array> | undefined {
    const isFile = statSync(this.path, { throwIfNoEntry: false })?.isFile();
    return isFile ? fileChunks(this.path, { start: this.bytesWritten }) : undefined;
  }
}

export function removePart(part: string): Promise<void> {
  return removeTree(rawPath(dirname(part)));
}
