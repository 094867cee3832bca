import { setTimeout as sleep } from "node:timers/promises";
import type { Content } from "@freshet/api/session";
import type { Contribution, DropShape, DropTicket } from "@freshet/api/transfer";
import { CHUNK_BYTES, type Chunks, skipBytes } from "@freshet/content/chunks";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import { ServerError, Status } from "@freshet/rpc/errors";
import type { DataDrop, DropDirectory } from "../data/data-plane.ts";
import type { HostDataPlane } from "../data/host-data-plane.ts";
import type { SessionStore } from "../data/session-store.ts";
import { withTrailer } from "../data/transfer/download.ts";
import { moved } from "../telemetry/metrics.ts";

const GATHERING_MS = 2;

export interface Outgoing {
  readonly shape: DropShape;
  /** Of the whole drop. Unknown for a folder, a stream and an external store. */
  readonly size?: number;
  readonly chunks: AsyncIterable<Uint8Array>;
}

/** This host's drops as others may ask for them, by whichever protocol. */
export class DropEndpoint {
  constructor(
    private readonly plane: HostDataPlane,
    private readonly directory: DropDirectory,
  ) {}

  /** For an agent, a drop that is not here may be about to be: this host may be deploying or recovering. */
  async find(
    session: string,
    drop: DropIndex | string,
    forAgent: boolean,
  ): Promise<{ drop: DataDrop; content?: Content }> {
    const found = await this.directory.find(session, drop);
    if (found) return found;
    const status = forAgent ? Status.UNAVAILABLE : Status.NOT_FOUND;
    throw new ServerError(status, `this agent holds no drop ${drop} of session ${session}`);
  }

  /** With `buffer`, a file's chunks are only good until the next is asked for. */
  async open(ticket: DropTicket, signal: AbortSignal, buffer?: () => Buffer): Promise<Outgoing> {
    const outgoing = await this.outgoing(ticket, signal, buffer);
    return { ...outgoing, chunks: moved(outgoing.chunks, "sent") };
  }

  private async outgoing(ticket: DropTicket, signal: AbortSignal, buffer?: () => Buffer): Promise<Outgoing> {
    const { session, start, forAgent, streamingConsumer } = ticket;
    if (!Number.isSafeInteger(start) || start < 0)
      throw new ServerError(Status.INVALID_ARGUMENT, "the start is no position");
    const { drop, content } = await this.find(session, ticket.drop as DropIndex, forAgent);
    if (streamingConsumer !== undefined) {
      return {
        shape: { isDirectory: false },
        chunks: paced(this.running(session).follow(drop, streamingConsumer as DropIndex, signal)),
      };
    }
    if (!content)
      throw new ServerError(forAgent ? Status.UNAVAILABLE : Status.NOT_FOUND, `${drop.oid} is not complete`);
    const { isDirectory, file, from } = await this.plane.openDrop(session, { drop, content }, signal, forAgent);
    const shape = { isDirectory, mode: file?.mode };
    if (isDirectory) return { shape, chunks: skipBytes(forAgent ? withTrailer(from(0)) : from(0), start) };
    const size = drop.node.store.kind === "external" ? undefined : (file?.size ?? content.size);
    return { shape, size, chunks: from(start, file && file.size > 0 ? buffer?.() : undefined) };
  }

  async accept(head: Contribution, chunks: (signal: AbortSignal) => Chunks): Promise<void> {
    const { drop, content } = await this.find(head.session, head.drop as DropIndex, true);
    // A drop that has completed stays as it is.
    if (!content)
      await this.running(head.session).receiver.accept(drop, head, (signal) => moved(chunks(signal), "received"));
  }

  private running(session: string): SessionStore {
    const store = this.plane.running(session);
    if (!store) throw new ServerError(Status.UNAVAILABLE, `session ${session} is not running on this agent`);
    return store;
  }
}

/** A message costs far more than its bytes, so after a small one the pipe is left a moment to gather the next. */
async function* paced(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    yield chunk;
    if (chunk.length < CHUNK_BYTES / 2) await sleep(GATHERING_MS);
  }
}
