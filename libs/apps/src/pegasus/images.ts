import { randomUUID } from "node:crypto";
import { mkdir, rename, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { unlessAborted } from "@freshet/components/abort";
import type { AppContext } from "@freshet/components/app";
import type { Host, Resource } from "@freshet/components/host";
import { messageOf } from "@freshet/input/problems";
import { runCommand } from "@freshet/processes/run-command";
import { downloadUrl } from "../network/transfer/by-url.ts";
import { fileNameFor, kindAt } from "./files.ts";

const FILE_ON_SERVER = /^(https?|s3s?|scp|sftp):\/\//i;

/** Gets each Singularity image once for a session on this agent. A tag may move, so another session asks again. */
export class Images implements Resource {
  private readonly fetching = new Map<string, Promise<void>>();
  private readonly host: Host;

  constructor(host: Host) {
    this.host = host;
  }

  /** The path of an image on this host. `runtime` are the words that start Apptainer or Singularity. */
  async pathOf(context: AppContext<unknown>, image: string, runtime: string[], cwd: string): Promise<string> {
    const url = image.replace(/^file:\/\//, "").replace(/^(\w+):\/\/\/+/, "$1://");
    if (!url.includes("://")) return url;
    // A URL may hold a password, which must not show in a file's name.
    const path = join(context.sessionDir, "images", `${fileNameFor(url).split("+").at(-1)}.sif`);
    let fetched = this.fetching.get(path);
    if (!fetched) {
      fetched = this.fetch(context, url, path, runtime, cwd).finally(() => this.fetching.delete(path));
      this.fetching.set(path, fetched);
    }
    await unlessAborted(fetched, context.signal);
    return path;
  }

  close(): void {
    this.fetching.clear();
  }

  private async fetch(
    context: AppContext<unknown>,
    url: string,
    path: string,
    runtime: string[],
    cwd: string,
  ): Promise<void> {
    if ((await kindAt(path)) === "file") return;
    await mkdir(dirname(path), { recursive: true });
    const partial = join(dirname(path), `partial-${randomUUID()}.sif`);
    try {
      if (FILE_ON_SERVER.test(url)) await downloadUrl(url, partial, { signal: context.signal });
      else await runCommand(context, { host: this.host, cwd, argv: [...runtime, "pull", partial, url] });
      await rename(partial, path);
    } catch (cause) {
      await rm(partial, { force: true });
      throw new Error(`its container's image could not be fetched: ${messageOf(cause)}`, { cause });
    }
  }
}
