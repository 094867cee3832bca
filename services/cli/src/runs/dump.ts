import { createWriteStream, mkdirSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { pipeline } from "node:stream/promises";
import { DropState } from "@freshet/api/graph";
import type { DropRecord } from "@freshet/api/session";
import type { FreshetClient } from "@freshet/client/client";
import { inputError, messageOf } from "@freshet/input/problems";
import { detailsOf, hasStatus, Status } from "@freshet/rpc/errors";
import { printable } from "../formatting.ts";

/** Copies completed data drops into a folder. */
export class Dump {
  private readonly folder: string;
  private readonly client: FreshetClient;

  constructor(folder: string, client: FreshetClient) {
    this.folder = resolve(folder);
    this.client = client;
    try {
      mkdirSync(this.folder, { recursive: true });
    } catch (error) {
      throw inputError(`cannot be made: ${messageOf(error)}`, "Give another --dump folder.", { file: folder });
    }
  }

  /** Gives the file, or undefined for a drop that has no data. */
  async save(session: string, drop: DropRecord): Promise<string | undefined> {
    if (drop.isApp || drop.state !== DropState.COMPLETED) return undefined;
    const file = join(this.folder, `${drop.index}-${drop.name.replace(/[^\w.-]+/g, "_").slice(0, 80)}`);
    try {
      await pipeline(this.client.read(session, drop), createWriteStream(file));
      return file;
    } catch (error) {
      if (!hasStatus(error, Status.NOT_FOUND, Status.UNAVAILABLE)) throw error;
      rmSync(file, { force: true });
      console.error(printable(`warning: ${drop.oid} was not dumped: ${detailsOf(error)}`));
      return undefined;
    }
  }

  async saveAll(session: string): Promise<void> {
    for await (const page of this.client.dropPages(session, { isApp: false })) {
      for (const drop of page) await this.save(session, drop);
    }
  }
}
