import { type BigIntStats, constants, readFileSync } from "node:fs";
import { copyFile, realpath } from "node:fs/promises";
import { isAbsolute, join } from "node:path";
import type { NodeAgentServiceClient } from "@freshet/api/node_agent";
import type { KeptOutput } from "@freshet/api/reuse";
import type { Agent } from "@freshet/api/session";
import type { WorkCatalogServiceClient } from "@freshet/api/work_catalog";
import { CHUNK_BYTES, gather } from "@freshet/content/chunks";
import { fileStamp, statNow } from "@freshet/content/file-stamps";
import { hashBytes } from "@freshet/content/hash";
import type { Sums } from "@freshet/content/sums";
import { bytesOf, rawPath, unlessGone, walk } from "@freshet/content/tree";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import { hasStatus, Status } from "@freshet/rpc/errors";
import { appendChunks, PRIVATE_FOLDER, remove } from "../data/bytes/disk.ts";
import type { DropBytes } from "../data/data-plane.ts";
import { copyTree } from "../data/files/copy-tree.ts";
import { isAtOrInside } from "../data/files/naming.ts";
import { bareStamp, sight } from "../data/files/stamps.ts";
import { Pack } from "../data/memory/pack.ts";
import { unpack } from "../data/transfer/archive.ts";

/** Reading and writing so little takes less time than asking the file system for a clone. */
const SMALL_FILE_BYTES = 2 ** 16;

export interface KeptDependencies {
  readonly agent: string;
  readonly sums: Sums;
  readonly catalog: WorkCatalogServiceClient;
  dialAgent(address: string): NodeAgentServiceClient;
}

/** One output of an earlier session. */
export interface Kept extends KeptOutput {
  readonly session: string;
}

/** A checked copy that nobody else has: small content in memory, or a file or folder at a private path. */
export type Copy = { readonly bytes: Uint8Array; readonly mode?: number } | { readonly path: string };

/**
 * Finds, checks and copies the outputs of earlier sessions. A copy is a clone where the file system has them. It is never
 * a hard link, through which an edit of one session's result would change another's.
 */
export class KeptData {
  private agents?: Promise<Map<string, Agent>>;
  private readonly packs = new Map<string, Promise<Pack>>();

  constructor(
    private readonly deps: KeptDependencies,
    private readonly signal: AbortSignal,
  ) {}

  /** The stamp of what lies at the path, if that is the kept content. It is read only if its stamp is another by now. */
  async stampIfIntact(path: string, kept: Kept): Promise<string | undefined> {
    const { signal } = this;
    const stats = statNow(path);
    if (!stats || (!stats.isDirectory() && Number(stats.size) !== kept.size)) return undefined;
    const stamp = await this.stampOf(path, stats);
    if (stamp === bareStamp(kept.stamp)) return stamp;
    return (await this.deps.sums.hashOf(path, { signal }, stats)) === kept.hash ? stamp : undefined;
  }

  /** Whether a copy could be made, as far as can be told without making it. */
  async exists(kept: Kept): Promise<boolean> {
    if (kept.gone) return false;
    if (kept.location ? await this.stampIfIntact(kept.location, kept) : await this.packed(kept)) return true;
    const chunks = (await this.fromHolder(kept))?.chunks[Symbol.asyncIterator]();
    await chunks?.return?.();
    return chunks !== undefined;
  }

  /** Undefined if the content has gone or changed. `freePath` gives a private path. */
  async copy(kept: Kept, freePath: () => string): Promise<Copy | undefined> {
    if (kept.gone) return undefined;
    const stats = kept.location && kept.size <= SMALL_FILE_BYTES ? statNow(kept.location) : undefined;
    if (stats?.isFile() && Number(stats.size) === kept.size) {
      const bytes = readFileSync(kept.location);
      if (hashBytes(bytes) === kept.hash) return { bytes, mode: Number(stats.mode) & 0o777 };
    }
    const stamp = kept.location && (await this.stampIfIntact(kept.location, kept));
    if (stamp) return this.copyOnDisk(kept.location, stamp, freePath());
    const packed = kept.location ? undefined : await this.packed(kept);
    const source: DropBytes | undefined = packed
      ? { isDirectory: false, chunks: packed.stream(0) }
      : await this.fromHolder(kept);
    if (!source) return undefined;
    if (!kept.location && kept.size <= CHUNK_BYTES) {
      const bytes = await gather(source.chunks);
      return hashBytes(bytes) === kept.hash ? { bytes } : undefined;
    }
    const path = freePath();
    await (source.isDirectory ? unpack(source.chunks, path) : appendChunks(path, source.chunks, source.mode));
    const hash = await this.deps.sums.hashOf(path, { signal: this.signal, remember: false });
    return keepIf(hash === kept.hash && !(source.isDirectory && (await leadsOut(path))), path);
  }

  private async stampOf(path: string, stats: BigIntStats | undefined = statNow(path)): Promise<string> {
    return stats?.isFile() ? fileStamp(stats) : (await sight(path, { signal: this.signal })).stamp;
  }

  private async copyOnDisk(from: string, stamp: string, path: string): Promise<Copy | undefined> {
    const stats = statNow(from);
    if (stats?.isDirectory()) {
      if (await leadsOut(from)) return undefined;
      await copyTree(rawPath(await realpath(from)), rawPath(path), "copy");
    } else await copyFile(from, path, constants.COPYFILE_FICLONE);
    return keepIf((await this.stampOf(from)) === stamp, path);
  }

  /** A session saves its memory drops when it ends. This host may see the folder of another agent too. */
  private async packed({ session, node, drop }: Kept): Promise<ReturnType<Pack["find"]>> {
    const holder = await this.agentNamed(node);
    if (!holder) return undefined;
    const path = join(holder.workDir, session, PRIVATE_FOLDER, "memory.pack");
    if (!this.packs.has(path)) this.packs.set(path, Pack.open(path));
    return (await this.packs.get(path))?.find(drop as DropIndex);
  }

  /** For another host's disk, and for the memory of a session that still runs. */
  private async fromHolder(kept: Kept): Promise<DropBytes | undefined> {
    const holder = await this.agentNamed(kept.node);
    const self = await this.agentNamed(this.deps.agent);
    const isSeenHere = holder?.host === self?.host && statNow(kept.location) !== undefined;
    if (!holder?.alive || (kept.location && (holder === self || isSeenHere))) return undefined;
    const request = { session: kept.session, drop: kept.drop };
    const messages = this.deps.dialAgent(holder.address).readDrop(request, { signal: this.signal });
    const iterator = messages[Symbol.asyncIterator]();
    try {
      const { value } = await iterator.next();
      return { isDirectory: value.isDirectory, mode: value.mode, chunks: contentsOf(iterator) };
    } catch (error) {
      if (hasStatus(error, Status.NOT_FOUND, Status.UNAVAILABLE)) return undefined;
      throw error;
    }
  }

  private async agentNamed(name: string): Promise<Agent | undefined> {
    this.agents ??= this.deps.catalog
      .listAgents({}, { signal: this.signal })
      .then(({ agents }) => new Map(agents.map((agent) => [agent.name, agent])));
    return (await this.agents).get(name);
  }
}

/** Ending it ends the call, even before the first chunk has been asked for. */
function contentsOf(messages: AsyncIterator<{ content: Uint8Array }>): AsyncIterable<Uint8Array> {
  const iterator: AsyncIterator<Uint8Array> = {
    async next() {
      const { done, value } = await messages.next();
      return done ? { done, value } : { value: value.content };
    },
    async return() {
      await messages.return?.();
      return { done: true, value: undefined };
    },
  };
  return { [Symbol.asyncIterator]: () => iterator };
}

async function keepIf(isRight: boolean, path: string): Promise<Copy | undefined> {
  if (!isRight) await remove(path);
  return isRight ? { path } : undefined;
}

/** In a copy of the folder, such a link would dangle, or would tie the copy to the earlier session's files. */
async function leadsOut(folder: string): Promise<boolean> {
  const root = await realpath(folder, "latin1");
  for await (const { name, target } of walk(rawPath(folder))) {
    if (target === undefined) continue;
    const real = await realpath(bytesOf(root, name), "latin1").catch(unlessGone);
    if (isAbsolute(target) || real === undefined || !isAtOrInside(root, real)) return true;
  }
  return false;
}
