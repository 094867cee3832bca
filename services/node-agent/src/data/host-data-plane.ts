import { join, resolve } from "node:path";
import type { InspectPathsRequest, PathFacts } from "@freshet/api/node_agent";
import type { Host } from "@freshet/components/host";
import { type Chunks, skipBytes } from "@freshet/content/chunks";
import { fileChunks } from "@freshet/content/file-chunks";
import { Sums } from "@freshet/content/sums";
import { rawPath } from "@freshet/content/tree";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import { ServerError, Status } from "@freshet/rpc/errors";
import { PRIVATE_FOLDER, statIfAny } from "./bytes/disk.ts";
import type {
  Completed,
  DataDrop,
  DataPlane,
  DropBytes,
  DropDirectory,
  SessionData,
  SessionJournal,
} from "./data-plane.ts";
import { Inspector } from "./files/inspector.ts";
import { isInside } from "./files/naming.ts";
import { removeTree } from "./files/removal.ts";
import { sight } from "./files/stamps.ts";
import { Budget } from "./memory/budget.ts";
import { SharedMemory } from "./memory/shared-memory.ts";
import { type HostResources, makeFolder, SessionSpace } from "./session-space.ts";
import { SessionStore } from "./session-store.ts";
import { EMPTY, gone } from "./storage-backend.ts";
import { archiveOf } from "./transfer/archive.ts";
import type { Peers } from "./transfer/peers.ts";
import { parseDataUrl } from "./urls/data-url.ts";
import { readAtHome } from "./urls/read-at-home.ts";

function notRunning(): never {
  throw new ServerError(Status.FAILED_PRECONDITION, "the session has ended");
}

/** For a session that is only read. */
const NO_JOURNAL: SessionJournal = {
  recordStart: notRunning,
  recordLeft: notRunning,
  whenCurrent: notRunning,
  isCurrent: notRunning,
  notify: notRunning,
};

/** A completed drop, ready to be read. */
export interface Opened {
  readonly isDirectory: boolean;
  /** Set for a regular file. */
  readonly file?: { readonly size: number; readonly mode: number };
  /** With `buffer`, a file's chunks are only good until the next is asked for. */
  from(start: number, buffer?: Buffer): AsyncIterable<Uint8Array>;
}

/** Holds the data of all sessions on this host, and serves that of released sessions from their folders. */
export class HostDataPlane implements DataPlane {
  private readonly resources: HostResources;
  private readonly inspector: Inspector;
  private readonly sessions = new Map<string, SessionStore>();
  private peers: Promise<Peers> | undefined;
  /** The released session that was read last, so that reading all its drops opens its pack once. */
  private lastRead: { session: string; store: SessionStore } | undefined;
  private releases = 0;

  constructor(
    private readonly host: Host,
    private readonly directory: DropDirectory,
  ) {
    const { name, workDir, memoryBudgetBytes, log } = host.settings;
    this.inspector = new Inspector(name, log);
    this.resources = {
      agent: name,
      budget: new Budget(memoryBudgetBytes),
      sharedMemory: new SharedMemory(workDir),
      sums: host.shared(Sums),
      log,
      peers: () => this.loadPeers(),
    };
    this.resources.sharedMemory.clear();
  }

  get usedMemoryBytes(): number {
    return this.resources.budget.used;
  }

  open(session: string, options: { keepData: boolean; journal: SessionJournal }): SessionData {
    const space = this.spaceOf(session);
    makeFolder(space.dir);
    const store = new SessionStore(space, this.directory, options, () => {
      if (this.sessions.get(session) === store) this.sessions.delete(session);
      this.lastRead = undefined;
      this.releases++;
    });
    store.joinBudget();
    this.sessions.set(session, store);
    return store;
  }

  inspect(request: InspectPathsRequest): Promise<PathFacts[]> {
    const { session } = request;
    return this.inspector.inspect({ session, dir: this.sessionDir(session) }, request);
  }

  running(session: string): SessionStore | undefined {
    return this.sessions.get(session);
  }

  async read(session: string, drop: DropIndex, signal: AbortSignal): Promise<DropBytes> {
    return this.bytesOf(session, await this.findCompleted(session, drop), signal);
  }

  async readUrl(url: string, signal: AbortSignal, within?: string): Promise<DropBytes> {
    const address = parseDataUrl(url);
    const foreign = (): ServerError =>
      new ServerError(Status.PERMISSION_DENIED, `${url} arrived as data, and points outside this session`);
    if (address.kind === "null") return { isDirectory: false, chunks: skipBytes([], 0) };
    if (address.kind === "memory") {
      const { session, oid } = address;
      if (within !== undefined && session !== within) throw foreign();
      if (!(await this.directory.find(session, oid))) return readAtHome(this.host, session, oid, signal);
      return this.bytesOf(session, await this.findCompleted(session, oid), signal);
    }
    if (address.kind === "file") {
      const path = resolve(address.path);
      if (within !== undefined && !isInside(this.sessionDir(within), path)) throw foreign();
      const stats = await statIfAny(path);
      if (!stats) throw new ServerError(Status.NOT_FOUND, `${path} does not exist`);
      const isDirectory = stats.isDirectory();
      return { isDirectory, chunks: isDirectory ? archiveOf(path) : fileChunks(path) };
    }
    for (const [session, { byUrl }] of this.sessions) {
      const drop = session === (within ?? session) && byUrl.get(url);
      if (drop) return this.bytesOf(session, { drop, content: EMPTY }, signal);
    }
    throw new ServerError(Status.NOT_FOUND, `${url} is no HTTP URL, and no app on this host has used a drop with it`);
  }

  private async bytesOf(session: string, found: Completed, signal: AbortSignal): Promise<DropBytes> {
    const { isDirectory, file, from } = await this.openDrop(session, found, signal);
    return { isDirectory, mode: file?.mode, chunks: from(0) };
  }

  private async findCompleted(session: string, drop: DropIndex | string): Promise<Completed> {
    const found = await this.directory.find(session, drop);
    if (!found) throw new ServerError(Status.NOT_FOUND, `${this.resources.agent} holds no drop ${drop} of ${session}`);
    if (!found.content) throw gone(found.drop, "is not complete");
    return { drop: found.drop, content: found.content };
  }

  /** The drop is only held while its chunks are read, so a caller that never reads them has nothing to release. */
  async openDrop(session: string, found: Completed, signal: AbortSignal, selfContained = false): Promise<Opened> {
    const { drop, content } = found;
    const { releases } = this;
    const source = this.storeOf(session).source(drop, content);
    const { path } = source;
    const stats = path === undefined ? undefined : await statIfAny(path);
    if (path !== undefined && !stats) throw gone(drop, `is no longer at ${path}`);
    try {
      await source.check?.();
    } catch (error) {
      if (await this.releasedSince(session, releases)) return this.openDrop(session, found, signal, selfContained);
      throw error;
    }
    const isDirectory = stats?.isDirectory() ?? false;
    const from = (start: number, buffer?: Buffer): AsyncIterable<Uint8Array> =>
      this.holding(session, drop, start, signal, (current, position) => {
        if (isDirectory) return skipBytes(archiveOf(content.location, { selfContained }), position);
        // A device may never end, and its content counts as empty.
        if (stats && !stats.isFile()) return [];
        if (stats && buffer) return fileChunks(content.location, { start: position, buffer });
        return current.source(drop, content).stream(position, signal);
      });
    const file = stats?.isFile() ? { size: stats.size, mode: stats.mode & 0o7777 } : undefined;
    return { isDirectory, file, from };
  }

  /**
   * Reads a drop under a hold. A release of the session does not wait for readers: it saves the memory drops in a pack
   * and removes their files. A read that fails for that reason goes on from the pack, at the same position.
   */
  private async *holding(
    session: string,
    drop: DataDrop,
    start: number,
    signal: AbortSignal,
    chunksIn: (store: SessionStore, position: number) => Chunks,
  ): AsyncGenerator<Uint8Array> {
    for (let position = start; ; ) {
      const { releases } = this;
      const store = this.storeOf(session);
      store.holds.take(drop.index);
      try {
        for await (const chunk of chunksIn(store, position)) {
          signal.throwIfAborted();
          position += chunk.length;
          yield chunk;
        }
        return;
      } catch (error) {
        if (signal.aborted || !(await this.releasedSince(session, releases))) throw error;
      } finally {
        store.holds.release(drop.index);
      }
    }
  }

  /** Whether a release may be why a read has failed. One that is under way is waited for. */
  private async releasedSince(session: string, releases: number): Promise<boolean> {
    await this.sessions.get(session)?.settled();
    return this.releases > releases;
  }

  sessionDir(session: string): string {
    if (/^\.{0,2}$|[/\0]/.test(session)) {
      throw new ServerError(Status.INVALID_ARGUMENT, `${JSON.stringify(session)} is not a session id`);
    }
    return join(this.host.settings.workDir, session);
  }

  async destroy(session: string): Promise<number> {
    const folder = this.sessionDir(session);
    await this.sessions.get(session)?.release();
    this.lastRead = undefined;
    if (!(await statIfAny(folder))) return 0;
    const sizes = await Promise.all([folder, join(folder, PRIVATE_FOLDER)].map((each) => sight(each)));
    await removeTree(rawPath(folder));
    return sizes[0].size + sizes[1].size;
  }

  async close(): Promise<void> {
    const results = await Promise.allSettled([...this.sessions.values()].map((store) => store.release()));
    await this.inspector.close();
    this.resources.sharedMemory.clear();
    for (const result of results) if (result.status === "rejected") throw result.reason;
  }

  private storeOf(session: string): SessionStore {
    const running = this.sessions.get(session);
    if (running) return running;
    if (this.lastRead?.session !== session) {
      this.lastRead = {
        session,
        store: new SessionStore(this.spaceOf(session), this.directory, { keepData: true, journal: NO_JOURNAL }),
      };
    }
    return this.lastRead.store;
  }

  private loadPeers(): Promise<Peers> {
    this.peers ??= import("../flight/peers.ts").then(({ FlightPeers }) => this.host.shared(FlightPeers));
    return this.peers;
  }

  private spaceOf(session: string): SessionSpace {
    return new SessionSpace(session, this.sessionDir(session), this.resources);
  }
}
