import { chmod } from "node:fs/promises";
import type { Contribution } from "@freshet/api/transfer";
import type { Chunks } from "@freshet/content/chunks";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import { ServerError, Status } from "@freshet/rpc/errors";
import { statIfAny } from "../bytes/disk.ts";
import type { AttemptRef, DataDrop, PendingOutput, SessionData } from "../data-plane.ts";
import { isPathBased } from "../storage-backend.ts";
import { unpack } from "./archive.ts";
import { fingerprint } from "./remote-draft.ts";

const NO_PORTS = { port: "", dropPort: "" };

/** What the receiver needs of the session's store. */
interface Destination extends Pick<SessionData, "output"> {
  checkEpoch(attempt: Pick<AttemptRef, "epoch">): void;
  pathOf(drop: DataDrop): string | undefined;
}

interface Arrival {
  readonly attempt: number;
  readonly stop: AbortController;
  /** Settles when it is over, and tells whether it was committed. */
  readonly outcome: Promise<boolean>;
  /** Kept where a later attempt would have to take its bytes out of a stream. */
  output?: PendingOutput;
}

/**
 * Receives the output of apps on other hosts. One app's uploads to a drop are handled one at a time, and that of its
 * latest attempt counts. Otherwise a slow upload of a failed attempt could replace the output of its retry.
 */
export class OutputReceiver {
  private readonly latest = new Map<DropIndex, Map<DropIndex, Arrival | undefined>>();

  constructor(private readonly store: Destination) {}

  /** `chunks` throws unless it was sent in full, and stops when its signal aborts. */
  async accept(drop: DataDrop, head: Contribution, chunks: (signal: AbortSignal) => Chunks): Promise<void> {
    const stop = new AbortController();
    const { attempt, epoch } = head;
    const app = head.app as DropIndex;
    this.store.checkEpoch({ epoch });
    // An attempt can outlive its epoch. Once admitted, it is stopped only by a later attempt or by a reset of the drop.
    const sender: AttemptRef = { app, attempt, epoch: Infinity, signal: stop.signal, isRemote: true };
    const byApp =
      this.latest.get(drop.index) ??
      new Map<DropIndex, Arrival | undefined>(drop.producers.map((producer) => [producer, undefined]));
    if (!byApp.has(app)) throw new ServerError(Status.INVALID_ARGUMENT, `app ${app} is not a producer of ${drop.oid}`);
    const earlier = byApp.get(app);
    if (earlier && earlier.attempt > attempt) {
      throw new ServerError(Status.FAILED_PRECONDITION, "a later attempt has written the drop");
    }
    earlier?.stop.abort();
    const receiving = (async () => {
      const wasCommitted = await earlier?.outcome;
      // This attempt's output is committed already, and was sent again because the answer was lost.
      if (wasCommitted && earlier?.attempt === attempt) return earlier.output;
      await earlier?.output?.abort();
      if (head.fingerprint !== "" && this.isHere(drop, head)) return undefined;
      const output = this.store.output(drop, NO_PORTS, sender, false);
      await fill(output, head, chunks(stop.signal));
      return drop.streamingConsumers.length > 0 ? output : undefined;
    })();
    const outcome = receiving.then(
      (output) => {
        arrival.output = output;
        return true;
      },
      () => false,
    );
    const arrival: Arrival = { attempt, stop, outcome };
    this.latest.set(drop.index, byApp.set(app, arrival));
    await receiving;
  }

  /** Stops whatever is on its way to the drop. */
  forget(drop: DropIndex): Promise<unknown> | undefined {
    const byApp = this.latest.get(drop);
    if (!byApp) return undefined;
    const arrivals = [...byApp.values()].filter((arrival) => arrival !== undefined);
    this.latest.delete(drop);
    for (const { stop } of arrivals) stop.abort();
    return Promise.all(arrivals.map(({ outcome }) => outcome));
  }

  async close(): Promise<void> {
    await Promise.all([...this.latest.keys()].map((drop) => this.forget(drop)));
  }

  private isHere(drop: DataDrop, head: Contribution): boolean {
    return isPathBased(drop) && fingerprint(this.store.pathOf(drop) as string) === head.fingerprint;
  }
}

async function fill(output: PendingOutput, { shape }: Contribution, chunks: Chunks): Promise<void> {
  try {
    if (shape?.isDirectory && output.path !== undefined) {
      await unpack(chunks, output.path);
    } else {
      if (shape) await output.write(new Uint8Array());
      for await (const chunk of chunks) await output.write(chunk);
    }
    await output.commit();
  } catch (error) {
    await output.abort();
    throw error;
  }
  const { path } = output;
  if (path === undefined || shape?.mode === undefined) return;
  const stats = await statIfAny(path);
  if (stats?.isFile() && (stats.mode & 0o7777) !== shape.mode) await chmod(path, shape.mode & 0o7777);
}
