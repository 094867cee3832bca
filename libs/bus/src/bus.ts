import type { DropEvents } from "@freshet/api/events";

export interface Subscription {
  close(): void;
}

/** Carries events. Any of them may be lost or repeated, so none may be the only trace of a change. */
export interface Bus {
  /** Sends to one agent, without waiting. */
  sendDrops(agent: string, events: DropEvents): void;
  /** Events that are sent once this has resolved reach `handler` in order, but for those that a lost connection delays. */
  receiveDrops(agent: string, handler: (events: DropEvents) => void): Promise<Subscription>;
  /** Tells whoever is listening just now that a session's record has changed. */
  announce(session: string): void;
  listen(session: string, handler: () => void): Subscription;
  close(): Promise<void>;
}
