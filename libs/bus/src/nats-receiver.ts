import { messageOf } from "@freshet/input/problems";
import type { Logger } from "@freshet/telemetry/log";
import {
  AckPolicy,
  createInbox,
  DeliverPolicy,
  type JetStreamManager,
  type NatsConnection,
  nanos,
  type Subscription,
} from "nats";
import { ensureStream, LONGEST_GAP_MS } from "./nats-stream.ts";

const MARK_INTERVAL_MS = 5_000;
const REPLAY_MS = 10_000;

/** A place in the stream up to which everything has been heard. */
interface Mark {
  /** Tells a stream from an earlier one of its name. */
  created: string;
  sequence: number;
  /** How many messages had been heard by then. */
  heard: number;
  time: number;
}

interface ReceiverOptions {
  connection: NatsConnection;
  manager: JetStreamManager;
  log: Logger;
  subject: string;
  handler(payload: Uint8Array): void;
}

/**
 * Hears a subject directly, which needs no leader and no storage, so it goes on whichever server is lost. The stream
 * serves only to replay what was sent while this connection was down.
 */
export class NatsReceiver {
  private readonly options: ReceiverOptions;
  private readonly subscription: Subscription;
  private readonly timer = setInterval(() => void this.setMark(), MARK_INTERVAL_MS).unref();
  private mark?: Mark;
  private heard = 0;
  private connected = true;
  private failing = false;

  constructor(options: ReceiverOptions) {
    this.options = options;
    this.subscription = this.subscribe(options.subject, (payload) => {
      this.heard++;
      options.handler(payload);
    });
  }

  /** Also makes the stream again, if a server has come back without it. */
  async setMark(): Promise<void> {
    if (!this.connected) return;
    const { heard } = this;
    try {
      const { created, state } = await ensureStream(this.options.manager);
      this.mark = { created, sequence: state.last_seq, heard, time: Date.now() };
      this.failing = false;
    } catch (error) {
      if (!this.failing) this.warn(error, "the event stream is away, so a gap would be filled from the record");
      this.failing = true;
    }
  }

  connectionChanged(connected: boolean): void {
    this.connected = connected;
    if (connected) this.replay().catch((error) => this.warn(error, "missed events will be read from the record"));
  }

  close(): void {
    clearInterval(this.timer);
    this.subscription.unsubscribe();
  }

  private async replay(): Promise<void> {
    const { manager, subject, handler } = this.options;
    const { mark, heard } = this;
    // An operator's stream may keep events for long, and old ones may be of an earlier session of the same name.
    if (!mark || Date.now() - mark.time > LONGEST_GAP_MS) return;
    const { created, config, state } = await ensureStream(manager);
    // Another gap must not bring these events again.
    this.mark = { created, sequence: state.last_seq, heard: this.heard, time: Date.now() };
    const isSameStream = created === mark.created;
    let repeats = isSameStream ? heard - mark.heard : 0;
    const inbox = createInbox();
    const replayed = this.subscribe(inbox, (payload) => {
      if (repeats > 0) repeats--;
      else if (!this.subscription.isClosed()) handler(payload);
    });
    // The server removes the consumer once nobody listens to it.
    setTimeout(() => replayed.unsubscribe(), REPLAY_MS).unref();
    await manager.consumers.add(config.name, {
      filter_subject: subject,
      deliver_subject: inbox,
      deliver_policy: DeliverPolicy.StartSequence,
      opt_start_seq: isSameStream ? mark.sequence + 1 : 1,
      ack_policy: AckPolicy.None,
      inactive_threshold: nanos(REPLAY_MS),
    });
  }

  private subscribe(subject: string, handler: (payload: Uint8Array) => void): Subscription {
    const { connection, log } = this.options;
    return connection.subscribe(subject, {
      callback: (failure, message) => {
        try {
          if (failure) throw failure;
          handler(message.data);
        } catch (error) {
          log.error({ err: error }, "could not handle an event");
        }
      },
    });
  }

  private warn(error: unknown, text: string): void {
    if (!this.subscription.isClosed()) this.options.log.warn({ reason: messageOf(error) }, text);
  }
}
