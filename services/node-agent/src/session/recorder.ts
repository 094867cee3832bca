import { randomUUID } from "node:crypto";
import { DropState } from "@freshet/api/graph";
import { DropChanges } from "@freshet/api/session";
import type { WorkCatalogServiceClient } from "@freshet/api/work_catalog";
import type { Bus } from "@freshet/bus/bus";
import { appendChange, isFull } from "@freshet/graph/changes";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import { detailsOf } from "@freshet/rpc/errors";
import { retry } from "@freshet/rpc/retry";
import type { Logger } from "@freshet/telemetry/log";
import { shorten } from "./reasons.ts";
import type { IndexedChange } from "./share-table.ts";

const FLUSH_AFTER_MS = 250;
const MOST_NOTICES_PER_BATCH = 50;
/** Well below the silence after which an agent is given up. */
const TRUSTED_MS = 2_000;
const RETRY_AFTER_MS = 500;
/** While the catalog is away, no app starts once this many batches wait. */
const MOST_WAITING_BATCHES = 16;

export interface RecorderDependencies {
  session: string;
  agent: string;
  catalog: WorkCatalogServiceClient;
  bus: Bus;
  log: Logger;
  /** Called when there is room again after `isBehind`. */
  onProgress(): void;
}

interface Batch {
  batchId: string;
  changes: DropChanges;
  endReached: boolean;
}

/**
 * Sends a share's state changes to the work catalog in batches, so that no drop waits for the database.
 *
 * Only one batch is in flight, and it keeps its id when it is sent again. Batches that overtook each other would leave
 * an older state on record, and the id lets the catalog ignore a repeat whose first answer was lost.
 */
export class Recorder {
  private readonly deps: RecorderDependencies;
  private epoch = 0;
  private readonly closed = new AbortController();
  private readonly waiting: Batch[] = [];
  private open = DropChanges.create();
  /** Changes to WRITING wait here until a flush. Most drops have ended by then, and only their end is recorded. */
  private readonly starts = new Map<DropIndex, IndexedChange>();
  private endReached = false;
  private mustAsk = false;
  /** Of the latest batch that the record took. The time of sending counts, since an answer may wait out a stall. */
  private accepted = { epoch: 0, sentAt: 0 };
  private timer?: NodeJS.Timeout;
  private sending?: Promise<void>;
  /** The epoch that the catalog has refused; what waits is sent again if a later one is joined. */
  private fencedIn?: number;

  constructor(deps: RecorderDependencies) {
    this.deps = deps;
  }

  get isBehind(): boolean {
    return this.waiting.length >= MOST_WAITING_BATCHES || this.fencedIn === this.epoch;
  }

  joinEpoch(epoch: number): void {
    this.epoch = epoch;
  }

  add(change: IndexedChange): void {
    if (change.state === DropState.WRITING) this.starts.set(change.drop, change);
    else {
      this.starts.delete(change.drop);
      this.append(change);
    }
    this.timer ??= setTimeout(() => void this.flush(), FLUSH_AFTER_MS);
  }

  /** Tells the session's user. Notices beyond a batch's limit only go to the log. */
  notify(text: string): void {
    this.deps.log.warn(text);
    if (this.open.notices.length < MOST_NOTICES_PER_BATCH) this.open.notices.push(shorten(text));
    this.timer ??= setTimeout(() => void this.flush(), FLUSH_AFTER_MS);
  }

  /** Whether this agent is still in the session. The record is asked, unless it has accepted a batch a moment ago. */
  async confirm(): Promise<boolean> {
    while (this.fencedIn !== this.epoch && !this.closed.signal.aborted) {
      if (this.accepted.epoch === this.epoch && Date.now() - this.accepted.sentAt < TRUSTED_MS) return true;
      this.mustAsk = true;
      await this.flush();
    }
    return false;
  }

  noteEndReached(): void {
    this.endReached = true;
  }

  /** Resolves with true once everything so far is committed, or with false if this epoch is over. */
  async flush(): Promise<boolean> {
    clearTimeout(this.timer);
    this.timer = undefined;
    for (const change of this.starts.values()) this.append(change);
    this.starts.clear();
    // The open batch is not closed while another is being sent. Otherwise each flush during an outage of the catalog
    // would queue a tiny batch, and `isBehind` would stop the apps after a few seconds.
    while (this.sending) await this.sending;
    if (this.open.drops.length + this.open.notices.length > 0 || this.endReached || this.mustAsk) this.seal();
    await this.send();
    return this.fencedIn !== this.epoch && !this.closed.signal.aborted;
  }

  close(): void {
    clearTimeout(this.timer);
    this.closed.abort();
  }

  private append(change: IndexedChange): void {
    appendChange(this.open, change);
    if (!isFull(this.open)) return;
    this.seal();
    void this.send();
  }

  private seal(): void {
    this.waiting.push({ batchId: randomUUID(), changes: this.open, endReached: this.endReached });
    this.open = DropChanges.create();
    this.endReached = false;
    this.mustAsk = false;
  }

  private send(): Promise<void> {
    this.sending ??= this.sendAll().finally(() => {
      this.sending = undefined;
    });
    return this.sending;
  }

  private async sendAll(): Promise<void> {
    const { session, agent, catalog, bus, log } = this.deps;
    const { signal } = this.closed;
    const sendOldest = async (): Promise<{ epoch: number; sentAt: number; accepted: boolean }> => {
      // A new epoch may be joined between two tries, and the batch then belongs to that one.
      const { epoch } = this;
      const sentAt = Date.now();
      const { accepted } = await catalog.recordChanges({ session, agent, epoch, ...this.waiting[0] }, { signal });
      return { epoch, sentAt, accepted };
    };
    const onWait = (error: unknown): void => log.warn({ reason: detailsOf(error) }, "cannot record changes; trying on");
    while (this.waiting.length > 0 && this.fencedIn !== this.epoch && !signal.aborted) {
      try {
        const { epoch, sentAt, accepted } = await retry(sendOldest, {
          signal,
          onWait,
          pauseAfter: () => RETRY_AFTER_MS,
        });
        if (accepted) {
          this.accepted = { epoch, sentAt };
          this.waiting.shift();
          bus.announce(session);
          this.deps.onProgress();
        } else this.fencedIn = epoch;
      } catch (error) {
        if (!signal.aborted) log.warn({ reason: detailsOf(error) }, "could not announce recorded changes");
      }
    }
  }
}
