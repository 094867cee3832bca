import {
  type Criteria,
  type FlightData,
  type FlightDescriptor,
  FlightDescriptor_DescriptorType,
  type FlightInfo,
  type SchemaResult,
  type Ticket,
} from "@freshet/api/flight";
import type { Content } from "@freshet/api/session";
import { Contribution, ContributionEnd, DropShape, DropTicket } from "@freshet/api/transfer";
import type { Host } from "@freshet/components/host";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import { ServerError, Status } from "@freshet/rpc/errors";
import { Digest } from "@freshet/transfer/checksum";
import type { DataDrop, DropDirectory } from "../data/data-plane.ts";
import type { HostDataPlane } from "../data/host-data-plane.ts";
import { bulkPath } from "./bulk-protocol.ts";
import { BulkServer } from "./bulk-server.ts";
import { DropEndpoint } from "./drop-endpoint.ts";
import { type DropFacts, decodeAs, inMessageSizes, message, restOf } from "./messages.ts";

const { PATH, CMD } = FlightDescriptor_DescriptorType;
const THIS_CONNECTION = "arrow-flight-reuse-connection://?";
const UNKNOWN = -1;

interface Listed {
  session: string;
  drop: DataDrop;
  content?: Content;
}

/** Agents exchange bare bytes, so Arrow's library is loaded only for other clients. */
const arrow = (): Promise<typeof import("./batches.ts")> => import("./batches.ts");

export class FlightHandlers {
  private readonly endpoint: DropEndpoint;

  constructor(
    plane: HostDataPlane,
    private readonly directory: DropDirectory,
    private readonly host: Host,
  ) {
    this.endpoint = new DropEndpoint(plane, directory);
  }

  async *listFlights({ expression }: Criteria): AsyncGenerator<FlightInfo> {
    const { SCHEMA } = await arrow();
    for await (const listed of this.directory.list(Buffer.from(expression).toString() || undefined)) {
      yield await this.describe(listed, SCHEMA);
    }
  }

  async getFlightInfo(descriptor: FlightDescriptor): Promise<FlightInfo> {
    const listed = await this.find(descriptor);
    return this.describe(listed, descriptor.type === CMD ? new Uint8Array() : (await arrow()).SCHEMA);
  }

  async getSchema(descriptor: FlightDescriptor): Promise<SchemaResult> {
    await this.find(descriptor);
    return { schema: (await arrow()).SCHEMA };
  }

  async *doGet(request: Ticket, signal: AbortSignal): AsyncGenerator<FlightData> {
    const ticket = decodeAs(DropTicket, request.ticket, "ticket");
    const { shape, chunks } = await this.endpoint.open(ticket, signal);
    if (!ticket.forAgent) return yield* (await arrow()).toBatches(inMessageSizes(chunks));
    yield message({ appMetadata: DropShape.encode(shape).finish() });
    for await (const dataBody of inMessageSizes(chunks)) yield message({ dataBody });
  }

  async doPut(request: AsyncIterable<FlightData>, signal: AbortSignal): Promise<void> {
    const messages = request[Symbol.asyncIterator]();
    const first: FlightData | undefined = (await messages.next()).value;
    const descriptor = first?.flightDescriptor;
    if (!descriptor) throw new ServerError(Status.INVALID_ARGUMENT, "the first message must say which drop to write");
    if (descriptor.type === CMD) {
      const head = decodeAs(Contribution, descriptor.cmd, "command");
      return this.endpoint.accept(head, (superseded) => contributed(restOf(messages, superseded)));
    }
    // pyarrow ends its stream in the regular way even after an exception, so only a mark of its own shows it whole.
    const wantsMark = descriptor.path.length === 3 && descriptor.path[2] === "until-end";
    const { session, drop } = await this.find(
      wantsMark ? { ...descriptor, path: descriptor.path.slice(0, 2) } : descriptor,
    );
    async function* all(): AsyncGenerator<FlightData> {
      let last = first as FlightData;
      yield last;
      for await (last of restOf(messages)) yield last;
      if (wantsMark && Buffer.from(last.appMetadata).toString() !== "end") {
        throw new ServerError(
          Status.INVALID_ARGUMENT,
          'the upload does not close with the metadata "end", so it does not count',
        );
      }
      // A client that was cut off must not complete the drop with what had arrived.
      signal.throwIfAborted();
    }
    await this.directory.write(session, drop.index, (await arrow()).fromBatches(all()));
  }

  private async find({ type, cmd, path }: FlightDescriptor): Promise<Listed> {
    if (type === CMD) {
      const { session, drop, forAgent } = decodeAs(DropTicket, cmd, "command");
      return { session, ...(await this.endpoint.find(session, drop as DropIndex, forAgent)) };
    }
    if (type !== PATH || path.length !== 2) {
      throw new ServerError(Status.INVALID_ARGUMENT, "name a drop by the path [session, oid]");
    }
    return { session: path[0], ...(await this.endpoint.find(path[0], path[1], false)) };
  }

  private async describe({ session, drop, content }: Listed, schema: Uint8Array): Promise<FlightInfo> {
    const key = { session, drop: drop.index };
    const origin = await this.host.shared(BulkServer).originFor(this.endpoint);
    const uris = origin === undefined ? [] : [THIS_CONNECTION, origin + bulkPath(key)];
    const ticket = DropTicket.encode({ ...key, start: 0, forAgent: false }).finish();
    const facts: DropFacts = {
      name: drop.name,
      complete: content !== undefined,
      streaming: drop.streamingConsumers.length > 0,
      checksum: content?.checksum,
    };
    return {
      schema,
      flightDescriptor: { type: PATH, cmd: new Uint8Array(), path: [session, drop.oid] },
      endpoint: [{ ticket: { ticket }, location: uris.map((uri) => ({ uri })) }],
      totalRecords: UNKNOWN,
      totalBytes: content?.size ?? UNKNOWN,
      ordered: true,
      appMetadata: Buffer.from(JSON.stringify(facts)),
    };
  }
}

/** The bytes of a contribution. They end without an error only if its last message confirms them. */
async function* contributed(messages: AsyncIterable<FlightData>): AsyncGenerator<Uint8Array> {
  const digest = new Digest();
  for await (const { dataBody, appMetadata } of messages) {
    if (appMetadata.length > 0) {
      const { size, checksum } = decodeAs(ContributionEnd, appMetadata, "last message");
      if (size === digest.size && checksum === digest.checksum) return;
      break;
    }
    await digest.add(dataBody);
    yield dataBody;
  }
  throw new ServerError(Status.UNAVAILABLE, "the output was cut short or damaged on its way");
}
