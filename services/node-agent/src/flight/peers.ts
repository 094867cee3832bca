import { type FlightData, type FlightInfo, FlightServiceDefinition } from "@freshet/api/flight";
import { Contribution, ContributionEnd, DropShape, DropTicket } from "@freshet/api/transfer";
import type { Host, Resource } from "@freshet/components/host";
import type { Chunks } from "@freshet/content/chunks";
import { ServerError, Status } from "@freshet/rpc/errors";
import type { ClientOf } from "@freshet/rpc/service";
import { collect } from "@freshet/rpc/streams";
import { Digest } from "@freshet/transfer/checksum";
import type { DropKey, Incoming, Peers, Wanted } from "../data/transfer/peers.ts";
import { BulkClient } from "./bulk-client.ts";
import { command, type DropFacts, inMessageSizes, message, restOf } from "./messages.ts";

/** How long Flight carries everything from a peer whose bulk port is out of reach, as behind a firewall. */
const WITHOUT_BULK_MS = 60_000;

/** Reaches other agents by Arrow Flight, and by their bulk ports where it can. */
export class FlightPeers implements Peers, Resource {
  private readonly bulk: BulkClient;
  /** Each peer's bulk port, or the time until which to do without. */
  private readonly routes = new Map<string, URL | number>();

  constructor(private readonly host: Host) {
    this.bulk = new BulkClient(host.settings.security);
  }

  async get(home: string, wanted: Wanted, signal: AbortSignal): Promise<Incoming> {
    const known = this.routes.get(home) ?? 0;
    if (known instanceof URL) {
      const incoming = await this.bulk.get(known, wanted, signal);
      if (!(incoming instanceof Error)) return incoming;
    }
    // A port that used to answer may have moved, since the peer may have restarted.
    if (known instanceof URL || known < Date.now()) {
      const origin = await this.discover(home, wanted, signal);
      const incoming = origin ? await this.bulk.get(origin, wanted, signal) : new Error("it has none");
      this.routes.set(home, origin && !(incoming instanceof Error) ? origin : Date.now() + WITHOUT_BULK_MS);
      if (!(incoming instanceof Error)) return incoming;
      this.host.settings.log.warn({ peer: home, reason: incoming.message }, "cannot use a peer's bulk port");
    }
    return this.doGet(home, { ...wanted, forAgent: true }, signal);
  }

  follow(home: string, key: DropKey, streamingConsumer: number, signal: AbortSignal): Promise<Incoming> {
    return this.doGet(home, { ...key, start: 0, forAgent: true, streamingConsumer }, signal);
  }

  async hasStreamingConsumers(home: string, key: DropKey, signal: AbortSignal): Promise<boolean> {
    const { appMetadata } = await this.describe(home, key, signal);
    return (JSON.parse(Buffer.from(appMetadata).toString()) as DropFacts).streaming;
  }

  async put(home: string, contribution: Contribution, chunks: Chunks, signal: AbortSignal): Promise<void> {
    async function* messages(): AsyncGenerator<FlightData> {
      yield message({ flightDescriptor: command(Contribution.encode(contribution).finish()) });
      const digest = new Digest();
      for await (const dataBody of inMessageSizes(chunks)) {
        digest.add(dataBody);
        yield message({ dataBody });
      }
      yield message({ appMetadata: ContributionEnd.encode(digest).finish() });
    }
    await collect(this.client(home).doPut(messages(), { signal }));
  }

  close(): void {
    this.bulk.close();
  }

  private async doGet(home: string, request: DropTicket, signal: AbortSignal): Promise<Incoming> {
    const ticket = DropTicket.encode(request).finish();
    const messages = this.client(home).doGet({ ticket }, { signal })[Symbol.asyncIterator]();
    const first = await messages.next();
    if (first.done) throw new ServerError(Status.INTERNAL, `${home} sent nothing`);
    async function* chunks(): AsyncGenerator<Uint8Array> {
      try {
        for await (const { dataBody } of restOf(messages)) yield dataBody;
      } finally {
        await messages.return?.();
      }
    }
    return { shape: DropShape.decode(first.value.appMetadata), chunks: chunks() };
  }

  private async discover(home: string, key: DropKey, signal: AbortSignal): Promise<URL | undefined> {
    const { endpoint } = await this.describe(home, key, signal);
    const uri = endpoint[0]?.location.find(({ uri }) => uri.startsWith(`${this.bulk.protocol}//`))?.uri;
    return uri === undefined ? undefined : new URL(uri);
  }

  private describe(home: string, key: DropKey, signal: AbortSignal): Promise<FlightInfo> {
    const ticket = DropTicket.encode({ ...key, start: 0, forAgent: true }).finish();
    return this.client(home).getFlightInfo(command(ticket), { signal });
  }

  private client(home: string): ClientOf<typeof FlightServiceDefinition> {
    return this.host.settings.dial(FlightServiceDefinition, home);
  }
}
