import { createHash, randomUUID } from "node:crypto";
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Logger } from "@freshet/telemetry/log";
import { unlessGone } from "./tree.ts";

/** The sums of large files and folders, each with the stamp that it was taken at. They may be deleted at any time. */
export class SumNotes {
  constructor(
    private readonly folder: string,
    private readonly log: Logger,
  ) {}

  async find(path: string | Buffer, stamp: string): Promise<{ checksum: number; hash: string } | undefined> {
    const text = await readFile(this.noteOf(path), "latin1").catch(unlessGone);
    const [, noted, checksum, hash] = /^(\S+) (\d+) (\w+)\n$/.exec(text ?? "") ?? [];
    return noted === stamp ? { checksum: Number(checksum), hash } : undefined;
  }

  async save(path: string | Buffer, stamp: string, sums: { checksum: number; hash: string }): Promise<void> {
    const note = this.noteOf(path);
    const part = `${note}.${randomUUID()}`;
    try {
      await mkdir(this.folder, { recursive: true });
      await writeFile(part, `${stamp} ${sums.checksum} ${sums.hash}\n`);
      await rename(part, note);
    } catch (err) {
      this.log.warn({ err }, "could not keep an input's checksum, so the next run reads it again");
    }
  }

  private noteOf(path: string | Buffer): string {
    return join(this.folder, createHash("sha1").update(path).digest("hex"));
  }
}
