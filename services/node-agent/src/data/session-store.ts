import type { PathFinding, PathMove, RecordedPath } from "@freshet/api/node_agent";
import type { DropPath, WriteStart } from "@freshet/api/paths";
import type { Content } from "@freshet/api/session";
import type { Input } from "@freshet/components/app";
import { CONTAINER_STORE } from "@freshet/components/store";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import { NOTHING } from "@freshet/graph/paths";
import { ServerError, Status } from "@freshet/rpc/errors";
import { retry } from "@freshet/rpc/retry";
import type {
  AttemptFiles,
  AttemptRef,
  Completed,
  DataDrop,
  DropDirectory,
  Held,
  HeldStream,
  PendingOutput,
  Ports,
  SessionData,
  SessionJournal,
} from "./data-plane.ts";
import { InputLink, type LinkBackend, OutputLink, StreamingLink } from "./drop-links.ts";
import { ExternalBackend } from "./external-backend.ts";
import { GuardedFiles } from "./files/attempt-files.ts";
import { ChangedInputs } from "./files/changed-inputs.ts";
import { checkChild } from "./files/container.ts";
import { FileBackend, startsAsFolder } from "./files/file-backend.ts";
import { PartDraft, removePart } from "./files/file-drafts.ts";
import { fileSource } from "./files/file-source.ts";
import { Findings } from "./files/findings.ts";
import { InputWatch } from "./files/input-watch.ts";
import { resolveLike } from "./files/naming.ts";
import { Holds } from "./holds.ts";
import { BodyDraft } from "./memory/body-draft.ts";
import { MemoryBackend } from "./memory/memory-backend.ts";
import type { SessionSpace } from "./session-space.ts";
import { type Draft, isPathBased, type Source, type StorageBackend } from "./storage-backend.ts";
import type { Pipe } from "./streams/pipe.ts";
import { Pipes } from "./streams/pipes.ts";
import { adoptPath } from "./transfer/adoption.ts";
import { Copies } from "./transfer/copies.ts";
import { OutputReceiver } from "./transfer/output-receiver.ts";
import type { Incoming } from "./transfer/peers.ts";
import { RemoteDraft } from "./transfer/remote-draft.ts";
import { fileUrl, memoryUrl, NULL_URL } from "./urls/data-url.ts";

/** One session's data on one host. It hands each drop to the backend of its kind. */
export class SessionStore implements SessionData, LinkBackend {
  readonly dir: string;
  readonly holds = new Holds();
  readonly receiver = new OutputReceiver(this);
  /** The external drops whose URLs have been given out. */
  readonly byUrl = new Map<string, DataDrop>();
  private readonly ended = new AbortController();
  private readonly memory: MemoryBackend;
  private readonly files: FileBackend;
  private readonly external: ExternalBackend;
  private readonly pipes: Pipes;
  private readonly copies: Copies;
  private readonly findings: Findings;
  private readonly watch: InputWatch;
  private readonly changes: ChangedInputs;
  /** Drops that are to expire when their last reader has finished. */
  private readonly expiring = new Set<DropIndex>();
  /** The apps that have written to each DirectoryContainer. Its other producers are its children. */
  private readonly containerApps = new Set<DropIndex>();
  private epoch = 0;
  private releasing: Promise<void> | undefined;

  constructor(
    private readonly space: SessionSpace,
    private readonly directory: DropDirectory,
    { keepData, journal }: { keepData: boolean; journal: SessionJournal },
    private readonly onReleased: () => void = () => undefined,
  ) {
    this.dir = space.dir;
    this.memory = new MemoryBackend(space, this.holds, keepData);
    this.files = new FileBackend(space, journal);
    this.findings = new Findings(space, this.files.writes);
    this.watch = new InputWatch(space, journal);
    this.changes = new ChangedInputs(space.resources.sums);
    this.external = new ExternalBackend(space, this.ended.signal);
    this.pipes = new Pipes(space);
    this.copies = new Copies(space, this.memory);
  }

  get progress(): SessionData["progress"] {
    return this.space.progress;
  }

  temporaryPath(): string {
    return this.space.temporaryPath();
  }

  /** Lets other sessions take memory back from this one, until it is released. */
  joinBudget(): void {
    this.space.resources.budget.evictors.add(this.memory.evictOne);
  }

  fetch(drop: DataDrop, content: Content, signal: AbortSignal): Promise<void> {
    return drop.home === undefined ? Promise.resolve() : this.copies.fetch(drop, content, signal);
  }

  filesOf(inputs: readonly Completed[], outputs: readonly DataDrop[], attempt: AttemptRef): AttemptFiles {
    const reads = inputs.flatMap(({ drop, content }) => {
      const copy = drop.home === undefined ? undefined : this.copies.of(drop.index);
      const path = drop.home === undefined ? content.location : copy?.path;
      return path === undefined ? [] : { drop, content, path, isCopy: copy !== undefined && copy.kind !== "shared" };
    });
    const { space, files, watch, changes, copies } = this;
    return new GuardedFiles({ space, files, watch, changes, copies, reads, outputs, attempt });
  }

  input(drop: DataDrop, content: Content | undefined, ports: Ports, attempt: AttemptRef): Input & Held {
    const link = new InputLink(this, drop, ports, attempt);
    link.content = content;
    if (content && (content.size > 0 || this.backendOf(drop) !== this.memory)) {
      link.source = this.source(drop, content);
      link.isHolding = true;
      this.holds.take(drop.index);
    }
    return link;
  }

  streamingInput(drop: DataDrop, ports: Ports, attempt: AttemptRef): HeldStream {
    const link = new StreamingLink(this, drop, ports, attempt);
    link.isHolding = true;
    this.holds.take(drop.index);
    return link;
  }

  output(drop: DataDrop, ports: Ports, attempt: AttemptRef, discard: boolean): PendingOutput {
    const link = new OutputLink(this, drop, ports, attempt);
    link.discard = discard;
    if (isPathBased(drop)) link.open();
    return link;
  }

  seal(drop: DataDrop): Promise<Content> {
    this.receiver.forget(drop.index);
    const sealing = drop.node.store === CONTAINER_STORE ? this.sealContainer(drop) : this.backendOf(drop).seal(drop);
    if (drop.streamingConsumers.length === 0) return sealing;
    return sealing.then((content) => {
      this.endStream(drop, content);
      return content;
    });
  }

  async abandon(drop: DataDrop): Promise<void> {
    if (drop.home === undefined) this.pipes.fail(drop);
    await this.receiver.forget(drop.index);
    return this.backendOf(drop).forget(drop.index);
  }

  dismiss(drop: DataDrop, consumer: DropIndex): void {
    if (drop.home === undefined) this.pipes.dismiss(drop, consumer);
  }

  usedUp(drop: DropIndex): void {
    this.memory.usedUp(drop);
    if (!this.external.hasDownload(drop) && !this.copies.of(drop)) return;
    this.holds.afterLastReader(drop, () => {
      this.space.inBackground(Promise.all([this.external.removeDownload(drop), this.copies.usedUp(drop)]));
    });
  }

  async expire(drop: DataDrop, content: Content): Promise<void> {
    if (!this.holds.has(drop.index)) {
      return drop.home === undefined ? this.backendOf(drop).expire(drop, content) : this.reset(drop.index);
    }
    this.expiring.add(drop.index);
    this.holds.afterLastReader(drop.index, () => {
      if (this.expiring.delete(drop.index)) this.space.inBackground(this.expire(drop, content));
    });
  }

  async verify(drop: DataDrop, content: Content): Promise<boolean> {
    const isIntact = await (drop.node.store.kind === "external" ? this.external : this.memory).verify(drop, content);
    if (isIntact) this.endStream(drop, content);
    return isIntact;
  }

  checkPath(recorded: RecordedPath, asStandIn: boolean, signal: AbortSignal): Promise<PathFinding> {
    return this.findings.check(recorded, asStandIn, signal);
  }

  async restorePath(recorded: RecordedPath): Promise<string | undefined> {
    const drop = recorded.drop as DropIndex;
    const [path, start] = [recorded.path as DropPath, recorded.start as WriteStart];
    const location = (!start.undone && start.location) || resolveLike(path, start.location, this.space);
    this.files.writes.forget(drop);
    await this.copies.removeName(location);
    return this.files.writes.restore(drop, path, { ...start, location, before: start.undone ? NOTHING : start.before });
  }

  async adoptPath(
    drop: DataDrop,
    move: PathMove,
    signal: AbortSignal,
    openCopy?: () => Promise<Incoming>,
  ): Promise<Content> {
    const { space, files, findings, copies } = this;
    await this.resetExceptCopy(drop.index);
    return adoptPath({ space, files, findings, copies }, drop, move, signal, openCopy);
  }

  resumeWrites(starts: ReadonlyMap<DropIndex, WriteStart>): void {
    this.files.writes.resumeFrom(starts);
  }

  stopSealing(drop: DropIndex): void {
    this.files.stopSealing(drop);
  }

  async reset(drop: DropIndex): Promise<void> {
    await Promise.all([this.resetExceptCopy(drop), this.copies.forget(drop)]);
  }

  private async resetExceptCopy(drop: DropIndex): Promise<void> {
    this.expiring.delete(drop);
    this.watch.forget(drop);
    this.changes.forget(drop);
    this.pipes.reset(drop);
    await this.receiver.forget(drop);
    await Promise.all([this.memory, this.files, this.external].map((backend) => backend.forget(drop)));
  }

  fence(epoch: number): void {
    this.epoch = Math.max(this.epoch, epoch);
  }

  release(isFinished = false): Promise<void> {
    this.releasing ??= (async () => {
      this.ended.abort();
      this.files.stopSealing();
      this.files.writes.close();
      this.pipes.close();
      await Promise.all([this.receiver.close(), this.copies.close()]);
      try {
        await this.memory.release();
        if (isFinished) await this.files.writes.backups.discardAll();
      } finally {
        this.space.resources.budget.evictors.delete(this.memory.evictOne);
        this.onReleased();
        await this.space.clear();
      }
    })();
    return this.releasing;
  }

  /** Resolves once no release is under way. If one fails, whoever asked for it is told. */
  async settled(): Promise<void> {
    await Promise.allSettled([this.releasing]);
  }

  urlOf(drop: DataDrop, path: string | undefined): string {
    const { kind } = drop.node.store;
    if (kind === "null") return NULL_URL;
    if (kind === "file" || kind === "directory") return fileUrl(path ?? "");
    if (kind === "external") {
      const url = this.external.url(drop);
      this.byUrl.set(url, drop);
      return url;
    }
    const { session, resources } = this.space;
    return memoryUrl(kind === "memory" ? "mem" : "shm", drop.home ?? resources.agent, session, drop.oid);
  }

  pathOf(drop: DataDrop): string | undefined {
    return isPathBased(drop) ? this.files.locationOf(drop) : undefined;
  }

  source(drop: DataDrop, content: Content): Source {
    if (drop.home !== undefined && isPathBased(drop)) {
      const copy = this.copies.of(drop.index)?.path;
      if (copy === undefined) throw new Error(`${drop.name || drop.oid} has not been fetched from ${drop.home}`);
      return fileSource(drop, copy);
    }
    return this.backendOf(drop).source(drop, content);
  }

  async *follow(drop: DataDrop, consumer: DropIndex, signal: AbortSignal): AsyncGenerator<Uint8Array> {
    const { home } = drop;
    if (home !== undefined) {
      const peers = await this.space.resources.peers();
      const key = { session: this.space.session, drop: drop.index };
      return yield* (await retry(() => peers.follow(home, key, consumer, signal), { signal })).chunks;
    }
    if (!this.pipes.has(drop.index)) {
      // Without a pipe, the drop may have completed already, before a restart or before its pipe was cleared away. A
      // new pipe would never end, so the stored content is read instead.
      const content = (await this.directory.find(this.space.session, drop.index))?.content;
      if (content && !this.pipes.has(drop.index)) return yield* this.source(drop, content).stream(0, signal);
    }
    yield* this.pipes.read(drop, consumer, signal);
  }

  releaseHold(drop: DropIndex): void {
    this.holds.release(drop);
  }

  draft(drop: DataDrop, attempt: AttemptRef, discard: boolean): Draft {
    const path = this.pathOf(drop);
    if (discard) {
      if (path === undefined) return new BodyDraft(this.space, { tier: "nowhere" }, (body) => body?.dispose());
      return new PartDraft(this.space, { path, asFolder: startsAsFolder(drop) }, removePart);
    }
    if (drop.home !== undefined && !drop.path?.spread) return new RemoteDraft(this.space, drop, attempt, path);
    if (path === undefined) return this.backendOf(drop).draft(drop, attempt);
    this.checkEpoch(attempt);
    if (drop.node.store === CONTAINER_STORE) this.containerApps.add(attempt.app);
    return this.files.draft(drop, attempt);
  }

  commitNothing(drop: DataDrop, attempt: AttemptRef): boolean {
    if (attempt.epoch < this.epoch || (drop.home !== undefined && attempt.attempt > 1)) return false;
    this.withdraw(drop, attempt);
    return true;
  }

  withdraw(drop: DataDrop, attempt: AttemptRef): void {
    if (attempt.epoch >= this.epoch) this.backendOf(drop).withdraw(drop.index, attempt.app);
  }

  pipeOf(drop: DataDrop): Pipe | undefined {
    return drop.home === undefined ? this.pipes.of(drop) : undefined;
  }

  checkEpoch(attempt: Pick<AttemptRef, "epoch">): void {
    if (this.releasing) throw new ServerError(Status.FAILED_PRECONDITION, "the session has ended");
    if (attempt.epoch < this.epoch) {
      throw new ServerError(Status.ABORTED, "the attempt has been superseded, so its output is refused");
    }
  }

  private backendOf(drop: DataDrop): StorageBackend {
    if (isPathBased(drop)) return this.files;
    return drop.node.store.kind === "external" ? this.external : this.memory;
  }

  private endStream(drop: DataDrop, content: Content): void {
    this.pipes.end(drop, (start) => this.source(drop, content).stream(start, undefined));
  }

  private async sealContainer(drop: DataDrop): Promise<Content> {
    const path = this.files.locationOf(drop);
    for (const producer of drop.producers.filter((app) => !this.containerApps.has(app))) {
      const child = await this.directory.find(this.space.session, producer);
      if (!child) throw new Error("one of its children is on another host. Give them all the container's node");
      checkChild(path, child.drop, child.content?.location ?? this.pathOf(child.drop));
    }
    return this.files.seal(drop);
  }
}
