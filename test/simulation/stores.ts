import { type PathFinding, PathFinding_State, type RecordedPath } from "@freshet/api/node_agent";
import type { Content } from "@freshet/api/session";
import type { LinkedDrop } from "@freshet/components/app";
import type { AttemptRef, DataDrop, DataPlane, PendingOutput, SessionData } from "@freshet/node-agent/data/data-plane";
import { hasStatus, ServerError, Status } from "@freshet/rpc/errors";
import { pause, retry } from "@freshet/rpc/retry";
import { streamOf } from "@freshet/rpc/streams";
import type { Network, Process } from "./network.ts";
import { bytesOf, mix, numberIn } from "./workflow.ts";

const LINK = {} as LinkedDrop;
const unused = (): never => {
  throw new Error("the simulation does not use this");
};

/** A host's data, each drop a single number. Files are on `disk`, which outlives the process. */
export class Stores implements SessionData {
  readonly dir = "";
  readonly progress = { bytesToSum: 0, bytesSummed: 0 };
  readonly restorePath = unused;
  readonly process: Process;
  /** What each drop is said to weigh, and how much of that this host has fetched. */
  bytesPerDrop = 4;
  fetchedBytes = 0;
  private readonly disk: Map<number, number>;
  private readonly memory = new Map<number, number>();
  private readonly copies = new Map<number, number>();
  private readonly parts = new Map<number, Map<number, number>>();
  private readonly abandoned = new Set<number>();
  private readonly network: Network;
  private readonly peer: (name: string) => Stores;
  private epoch = 0;
  private open = false;

  constructor(process: Process, disk: Map<number, number>, network: Network, peer: (name: string) => Stores) {
    this.process = process;
    this.disk = disk;
    this.network = network;
    this.peer = peer;
  }

  plane(): DataPlane {
    const open = (): SessionData => {
      this.open = true;
      return this;
    };
    const read = async (_: string, drop: number) => ({
      isDirectory: false,
      chunks: streamOf([bytesOf(this.numberAt(drop))]),
    });
    return {
      open,
      read,
      inspect: unused,
      readUrl: unused,
      sessionDir: unused,
      destroy: unused,
      close: unused,
      usedMemoryBytes: 0,
    };
  }

  temporaryPath(): string {
    throw new Error("a simulated host has no disk");
  }

  async fetch(drop: DataDrop, { size, checksum }: Content, signal: AbortSignal): Promise<void> {
    if (this.copies.get(drop.index) !== checksum) this.fetchedBytes += size;
    this.copies.set(drop.index, await this.atHome(drop, signal, (home) => home.numberAt(drop.index)));
  }

  input(drop: DataDrop): ReturnType<SessionData["input"]> {
    const value = drop.home === undefined ? this.numberAt(drop.index) : this.copies.get(drop.index);
    const read = async (): Promise<Uint8Array> => bytesOf(value ?? unused());
    return { ...LINK, completed: true, size: 4, read, stream: unused, asFile: unused, release: () => undefined };
  }

  streamingInput(drop: DataDrop, _ports: unknown, { signal }: AttemptRef): ReturnType<SessionData["streamingInput"]> {
    const poll = (): Promise<number | undefined> =>
      this.atHome(drop, signal, (home) => {
        if (home.abandoned.has(drop.index)) throw new Error("the stream was abandoned");
        return home.stored(drop.index);
      });
    async function* stream(): AsyncGenerator<Uint8Array> {
      let value = await poll();
      for (; value === undefined; value = await poll()) {
        await pause(400, signal);
        signal.throwIfAborted();
      }
      yield bytesOf(value);
    }
    return { ...LINK, stream, release: () => undefined };
  }

  output(drop: DataDrop, _ports: unknown, attempt: AttemptRef, discard: boolean): PendingOutput {
    let value = 0;
    const contribute = async (): Promise<void> => {
      const { epoch } = attempt;
      try {
        await this.atHome(drop, attempt.signal, (home) => home.receive(drop.index, attempt.app, value, epoch));
      } catch (error) {
        if (!hasStatus(error, Status.ABORTED) || attempt.epoch === epoch) throw error;
        await contribute();
      }
    };
    const output = {
      ...LINK,
      skipped: false,
      skip: () => void Object.assign(output, { skipped: true }),
      async write(bytes: Uint8Array) {
        if (bytes.length > 0) value = numberIn(bytes);
      },
      commit: async () => (discard ? undefined : contribute()),
      abort: async () => undefined,
      asFile: unused,
    };
    return output;
  }

  async seal({ index, producers, node }: DataDrop): Promise<Content> {
    const parts = producers.map((producer) => this.parts.get(index)?.get(producer) ?? 0);
    // A drop that is adopted from another host is its own producer.
    const checksum = producers[0] === index ? parts[0] : mix(parts);
    await pause(30);
    const isFile = node.store.kind === "file";
    if (!this.process.dead) (isFile ? this.disk : this.memory).set(index, checksum);
    return { size: this.bytesPerDrop, checksum, location: isFile ? `/${index}` : "" };
  }

  async verify({ index }: DataDrop, { checksum }: Content): Promise<boolean> {
    return this.stored(index) === checksum;
  }

  async checkPath({ drop, content }: RecordedPath): Promise<PathFinding> {
    const state = this.disk.get(drop) === content?.checksum ? PathFinding_State.INTACT : PathFinding_State.UNSPECIFIED;
    return { state, canRestore: false, stamp: "", changedAt: 0 };
  }

  async adoptPath(drop: DataDrop, _move: unknown, signal: AbortSignal): Promise<Content> {
    const { index } = drop;
    const checksum =
      drop.home === this.process.name
        ? this.numberAt(index)
        : await this.atHome(drop, signal, (home) => home.numberAt(index));
    if (!this.process.dead) this.disk.set(index, checksum);
    return { size: 4, checksum, location: `/${index}` };
  }

  /** Named paths are beyond a fake. The tests in test/files use real ones. */
  filesOf(): ReturnType<SessionData["filesOf"]> {
    const nothing = async (): Promise<void> => undefined;
    return { begin: nothing, beforeCommit: nothing, beforeAbort: async () => undefined, end: nothing };
  }

  resumeWrites(): void {}

  stopSealing(): void {}

  async abandon({ index }: DataDrop): Promise<void> {
    this.abandoned.add(index);
  }

  expire({ index }: DataDrop): Promise<void> {
    return this.reset(index);
  }

  async reset(index: number): Promise<void> {
    if (this.process.dead) return;
    for (const held of [this.disk, this.memory, this.copies, this.parts, this.abandoned]) held.delete(index);
  }

  fence(epoch: number): void {
    this.epoch = epoch;
  }

  async release(): Promise<void> {
    this.open = false;
    for (const held of [this.memory, this.copies, this.parts, this.abandoned]) held.clear();
  }

  dismiss(): void {}

  usedUp(): void {}

  private stored(index: number): number | undefined {
    return this.memory.get(index) ?? this.disk.get(index);
  }

  private numberAt(index: number): number {
    const value = this.stored(index);
    if (value === undefined) throw new ServerError(Status.NOT_FOUND, `drop ${index} is not on ${this.process.name}`);
    return value;
  }

  private receive(drop: number, producer: number, value: number, epoch: number): void {
    if (!this.open) throw new ServerError(Status.FAILED_PRECONDITION, "the session is not running here");
    if (epoch < this.epoch) throw new ServerError(Status.ABORTED, "the attempt has been superseded");
    this.parts.set(drop, (this.parts.get(drop) ?? new Map()).set(producer, value));
  }

  private async atHome<T>({ home }: DataDrop, signal: AbortSignal, work: (home: Stores) => T): Promise<T> {
    if (home === undefined) return work(this);
    const ask = (): Promise<T> => {
      const peer = this.peer(home);
      return this.network.exchange(this.process, peer.process, signal, () => work(peer));
    };
    return retry(ask, { signal });
  }
}
