import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { StoredDrop } from "@freshet/components/store";
import type { SumProgress, Sums } from "@freshet/content/sums";
import type { Logger } from "@freshet/telemetry/log";
import { cannotWrite, PRIVATE_FOLDER, remove } from "./bytes/disk.ts";
import type { DataDrop } from "./data-plane.ts";
import type { SessionFolder } from "./files/naming.ts";
import type { Budget } from "./memory/budget.ts";
import type { SharedMemory } from "./memory/shared-memory.ts";
import type { Peers } from "./transfer/peers.ts";

/** Shared memory with less room than this, as in a container, is not offered for output of unknown size. */
const ROOMY_BYTES = 2 ** 30;

/** What all sessions of an agent share. */
export interface HostResources {
  readonly agent: string;
  readonly budget: Budget;
  readonly sharedMemory: SharedMemory;
  readonly sums: Sums;
  readonly log: Logger;
  peers(): Promise<Peers>;
}

export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

/** A drop as its store sees it. */
export function storedDrop({ oid, name, node }: DataDrop, { session, dir }: SessionFolder): StoredDrop {
  return { session, sessionDir: dir, oid, name, values: node.values, params: node.params };
}

/** Where one session puts bytes on this host. What `temporaryPath` and `sharedPath` name goes with `clear`. */
export class SessionSpace {
  readonly progress: SumProgress = { bytesToSum: 0, bytesSummed: 0 };
  private names = 0;
  private temporary: string | undefined;
  private shared: string | undefined;

  constructor(
    readonly session: string,
    readonly dir: string,
    readonly resources: HostResources,
  ) {}

  privatePath(...parts: string[]): string {
    return join(this.dir, PRIVATE_FOLDER, ...parts);
  }

  temporaryPath(): string {
    if (this.temporary === undefined) {
      const folder = this.privatePath("tmp");
      rmSync(folder, { recursive: true, force: true });
      makeFolder(folder);
      this.temporary = folder;
    }
    return join(this.temporary, String(this.names++));
  }

  /** A path in shared memory, if that has room for so many bytes. */
  sharedPath(bytes: number | "unknown"): string | undefined {
    const { sharedMemory, budget } = this.resources;
    const needed = bytes === "unknown" ? Math.min(ROOMY_BYTES, budget.limit) : bytes;
    if (sharedMemory.freeBytes() < needed) return undefined;
    this.shared ??= sharedMemory.folderFor(this.session);
    return this.shared && join(this.shared, String(this.names++));
  }

  stored(drop: DataDrop): StoredDrop {
    return storedDrop(drop, this);
  }

  /** For tidying up that nobody waits for. */
  inBackground(work: Promise<unknown>): void {
    work.catch((error) => this.resources.log.warn({ err: error, session: this.session }, "could not remove data"));
  }

  async clear(): Promise<void> {
    if (this.shared) await remove(this.shared);
    if (this.temporary) await remove(this.temporary);
  }
}
