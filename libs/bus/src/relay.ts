import type { DropEvents } from "@freshet/api/events";
import type { PublishRequest, RelayServiceClient, SubscribeRequest, SubscribeResponse } from "@freshet/api/relay";
import { inputError } from "@freshet/input/problems";
import { detailsOf, hasStatus, Status } from "@freshet/rpc/errors";
import { pause, retry } from "@freshet/rpc/retry";
import { streamOf } from "@freshet/rpc/streams";
import type { Logger } from "@freshet/telemetry/log";
import type { Bus, Subscription } from "./bus.ts";
import { observed } from "./observed.ts";

/** Long enough for a stack that was started alongside us. */
const PATIENCE_MS = 5_000;
const RESUBSCRIBE_MS = 250;

/** The bus of a stack that runs in one process, for an agent on another host. It needs no NATS. */
export async function connectRelayBus(relay: RelayServiceClient, log: Logger): Promise<Bus> {
  try {
    await retry(() => relay.publish(streamOf()), { patienceMs: PATIENCE_MS });
  } catch (error) {
    if (hasStatus(error, Status.UNIMPLEMENTED))
      throw inputError("this stack's agents need NATS", "Give --nats nats://host:4222, or set FRESHET_NATS.");
    throw inputError(
      `cannot join the stack: ${detailsOf(error)}`,
      "Check --scheduler, or give --nats if it uses NATS.",
    );
  }
  return observed(new RelayBus(relay, log), "relay");
}

class RelayBus implements Bus {
  private readonly relay: RelayServiceClient;
  private readonly log: Logger;
  private readonly subscriptions = new Set<Subscription>();
  private readonly outbox: Partial<PublishRequest>[] = [];
  private sending?: Promise<void>;

  constructor(relay: RelayServiceClient, log: Logger) {
    this.relay = relay;
    this.log = log;
  }

  sendDrops(agent: string, events: DropEvents): void {
    this.publish({ agent, events });
  }

  announce(session: string): void {
    this.publish({ session });
  }

  receiveDrops(agent: string, handler: (events: DropEvents) => void): Promise<Subscription> {
    return new Promise((resolve) => {
      const subscription = this.subscribe({ agent }, ({ events }) =>
        events ? handler(events) : resolve(subscription),
      );
    });
  }

  /** The handler is also called whenever the subscription begins, since an announcement may have been missed. */
  listen(session: string, handler: () => void): Subscription {
    return this.subscribe({ session }, () => handler());
  }

  async close(): Promise<void> {
    for (const subscription of this.subscriptions) subscription.close();
    await this.sending;
  }

  private publish(request: Partial<PublishRequest>): void {
    this.outbox.push(request);
    this.sending ??= this.emptyOutbox();
  }

  /** One call at a time keeps the order. What a failed call held is dropped: receivers catch up from the record. */
  private async emptyOutbox(): Promise<void> {
    while (this.outbox.length > 0) {
      await this.relay
        .publish(streamOf(this.outbox.splice(0)))
        .catch((error) => this.log.debug({ reason: detailsOf(error) }, "events were not sent"));
    }
    this.sending = undefined;
  }

  private subscribe(request: Partial<SubscribeRequest>, handler: (response: SubscribeResponse) => void): Subscription {
    const stop = new AbortController();
    const subscription = {
      close: () => {
        stop.abort();
        this.subscriptions.delete(subscription);
      },
    };
    this.subscriptions.add(subscription);
    void this.follow(request, handler, stop.signal);
    return subscription;
  }

  private async follow(
    request: Partial<SubscribeRequest>,
    handler: (response: SubscribeResponse) => void,
    signal: AbortSignal,
  ): Promise<void> {
    for (let failing = false; !signal.aborted; await pause(RESUBSCRIBE_MS, signal)) {
      try {
        for await (const response of this.relay.subscribe(request, { signal })) {
          failing = false;
          handler(response);
        }
      } catch (error) {
        if (!failing && !signal.aborted) this.log.warn({ reason: detailsOf(error) }, "lost the relay; trying on");
        failing = true;
      }
    }
  }
}
