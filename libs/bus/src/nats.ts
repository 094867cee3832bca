import { DropEvents, SessionChanged } from "@freshet/api/events";
import { messageOf } from "@freshet/input/problems";
import type { Logger } from "@freshet/telemetry/log";
import { Events, type JetStreamManager, type NatsConnection } from "nats";
import type { Bus, Subscription } from "./bus.ts";
import { connectNats, type NatsOptions } from "./nats-connection.ts";
import { NatsReceiver } from "./nats-receiver.ts";
import { DROPS_SUBJECTS, ensureStream, isPassing, refusalOf } from "./nats-stream.ts";
import { observed } from "./observed.ts";

const JETSTREAM_TIMEOUT_MS = 3_000;

// Names are users' text, and a dot or a space would change a subject's meaning.
const token = (name: string): string => Buffer.from(name).toString("base64url");
const dropsSubject = (agent: string): string => DROPS_SUBJECTS.replace("*", token(agent));
const sessionSubject = (session: string): string => `freshet.sessions.${token(session)}`;

export async function connectNatsBus(options: NatsOptions, log: Logger): Promise<Bus> {
  const connection = await connectNats(options);
  const manager = await connection.jetstreamManager({ checkAPI: false, timeout: JETSTREAM_TIMEOUT_MS });
  try {
    await ensureStream(manager);
  } catch (error) {
    if (!isPassing(error)) {
      await connection.close();
      throw refusalOf(error);
    }
    log.warn({ reason: messageOf(error) }, "JetStream is not available just now, so events are not kept for replay");
  }
  return observed(new NatsBus(connection, manager, log), "nats");
}

class NatsBus implements Bus {
  private readonly connection: NatsConnection;
  private readonly manager: JetStreamManager;
  private readonly log: Logger;
  private readonly receivers = new Set<NatsReceiver>();
  private connected = true;

  constructor(connection: NatsConnection, manager: JetStreamManager, log: Logger) {
    this.connection = connection;
    this.manager = manager;
    this.log = log;
    void this.followStatus();
  }

  sendDrops(agent: string, events: DropEvents): void {
    this.publish(dropsSubject(agent), DropEvents.encode(events).finish());
  }

  announce(session: string): void {
    this.publish(sessionSubject(session), SessionChanged.encode({ session }).finish());
  }

  listen(session: string, handler: () => void): Subscription {
    const subscription = this.connection.subscribe(sessionSubject(session), { callback: () => handler() });
    return { close: () => subscription.unsubscribe() };
  }

  async receiveDrops(agent: string, handler: (events: DropEvents) => void): Promise<Subscription> {
    const { connection, manager, log } = this;
    const subject = dropsSubject(agent);
    const receiver = new NatsReceiver({
      connection,
      manager,
      log,
      subject,
      handler: (payload) => handler(DropEvents.decode(payload)),
    });
    this.receivers.add(receiver);
    // The answer comes after the server has taken the subscription.
    await receiver.setMark();
    return {
      close: () => {
        this.receivers.delete(receiver);
        receiver.close();
      },
    };
  }

  async close(): Promise<void> {
    for (const receiver of this.receivers) receiver.close();
    await this.connection.close();
  }

  /** Nothing is buffered while NATS is away: receivers catch up from the record. */
  private publish(subject: string, payload: Uint8Array): void {
    if (!this.connected || this.connection.isClosed()) return;
    try {
      this.connection.publish(subject, payload);
    } catch (error) {
      this.log.warn({ err: error, subject }, "an event was not sent");
    }
  }

  private async followStatus(): Promise<void> {
    for await (const { type, data, permissionContext } of this.connection.status()) {
      if (type === Events.Error) this.log.warn({ reason: data, ...permissionContext }, "NATS has refused something");
      if (type !== Events.Disconnect && type !== Events.Reconnect) continue;
      this.connected = type === Events.Reconnect;
      this.log.warn(this.connected ? "NATS is back" : "lost the connection to NATS");
      for (const receiver of this.receivers) receiver.connectionChanged(this.connected);
    }
  }
}
