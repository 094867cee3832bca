import { AdoptDropsRequest, NodeAgentServiceDefinition } from "@freshet/api/node_agent";
import {
  type CopiedDrop,
  type KeepCopyRequest,
  type ReadCopyResponse,
  SecondCopyServiceDefinition,
} from "@freshet/api/second_copy";
import type { Content } from "@freshet/api/session";
import type { Host } from "@freshet/components/host";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import { checkSessionId } from "@freshet/graph/session-id";
import { ServerError, Status } from "@freshet/rpc/errors";
import type { Service } from "@freshet/rpc/service";
import type { DataPlane } from "../data/data-plane.ts";
import { bareStamp } from "../data/files/stamps.ts";
import { download } from "../data/transfer/download.ts";
import type { Incoming } from "../data/transfer/peers.ts";
import type { Runners } from "../session/runners.ts";
import { checked, Shelf } from "./shelf.ts";

const STALL_MS = 60_000;

export function secondCopyService(
  host: Host,
  plane: DataPlane,
  runners: Runners,
): Service<SecondCopyServiceDefinition> {
  const shelfOf = (session: string): Shelf => new Shelf(plane.sessionDir(checkSessionId(session)));
  return {
    definition: SecondCopyServiceDefinition,
    implementation: {
      async keepCopy(request, { signal }) {
        await keep(host, shelfOf(request.session), request, signal);
        return {};
      },

      async findCopies({ session, wanted }, { signal }) {
        const shelf = shelfOf(session);
        const found: number[] = [];
        for (const { drop, content } of wanted.map(required)) {
          if (await shelf.isWhole(drop, content, signal)) found.push(drop);
        }
        return { found };
      },

      async *readCopy({ session, copied }, { signal }) {
        const { drop, content } = required(copied);
        const shelf = shelfOf(session);
        const note = await shelf.noteOf(drop, content);
        if (!note) throw new ServerError(Status.NOT_FOUND, `${host.settings.name} has no second copy of drop ${drop}`);
        yield { isDirectory: note.isDirectory, mode: note.mode, size: note.size, checksum: note.checksum };
        for await (const chunk of shelf.read(drop, note, signal)) yield { content: chunk };
      },

      async adoptCopies({ adoption = AdoptDropsRequest.create() }, { signal }) {
        const { session, source } = adoption;
        const holder = host.settings.dial(SecondCopyServiceDefinition, source);
        const open = (drop: DropIndex, content: Content): Promise<Incoming> =>
          incoming(holder.readCopy({ session, copied: { drop, content } }, { signal }));
        return { contents: await runners.adopt(adoption, signal, open) };
      },
    },
  };
}

function required(copied: CopiedDrop | undefined): { drop: DropIndex; content: Content } {
  if (!copied?.content) throw new ServerError(Status.INVALID_ARGUMENT, "the drop's content is not given");
  return { drop: copied.drop as DropIndex, content: copied.content };
}

async function keep(host: Host, shelf: Shelf, request: KeepCopyRequest, signal: AbortSignal): Promise<void> {
  const { session, homeAddress, oid, path } = request;
  const { drop, content } = required(request.copied);
  if (await shelf.noteOf(drop, content)) return;
  const peers = host.shared((await import("../flight/peers.ts")).FlightPeers);
  const done = new AbortController();
  // A download waits for its source without limit, and a session's end waits for its copies.
  const stall = setTimeout(() => done.abort(), STALL_MS);
  async function* watched(chunks: Incoming["chunks"]): Incoming["chunks"] {
    for await (const chunk of chunks) {
      stall.refresh();
      yield chunk;
    }
  }
  try {
    const wanted = { session, drop: { index: drop, oid, name: "", home: homeAddress }, content };
    const { shape, chunks } = await download(peers, wanted, AbortSignal.any([signal, done.signal]));
    await shelf.keep(drop, content, { shape, chunks: watched(chunks) }, async () => {
      // A file's bytes have been checked against the record. Only its stamp shows that a folder is still as it completed.
      if (!shape.isDirectory) return;
      const home = host.settings.dial(NodeAgentServiceDefinition, homeAddress);
      const { findings } = await home.checkPaths({ session, paths: [{ drop, path, content }] }, { signal });
      if (bareStamp(findings[0].stamp) !== bareStamp(content.stamp ?? ""))
        throw new ServerError(Status.FAILED_PRECONDITION, `${content.location} has changed since it completed`);
    });
  } catch (error) {
    throw done.signal.aborted ? new Error(`its home has sent nothing for ${STALL_MS / 1000} seconds`) : error;
  } finally {
    clearTimeout(stall);
    // A download that nobody has read to its end would keep its connection.
    done.abort();
  }
}

async function incoming(answers: AsyncIterable<ReadCopyResponse>): Promise<Incoming> {
  const iterator = answers[Symbol.asyncIterator]();
  const note: ReadCopyResponse = (await iterator.next()).value;
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for await (const { content } of { [Symbol.asyncIterator]: () => iterator }) yield content;
  }
  return { shape: { isDirectory: note.isDirectory, mode: note.mode }, chunks: checked(chunks(), note) };
}
