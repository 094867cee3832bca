import type { DropEvent } from "@freshet/components/drop-event";
import type { Host, Resource } from "@freshet/components/host";
import { messageOf } from "@freshet/input/problems";
import { PluginThread } from "./thread.ts";

const MOST_WAITING = 1_000_000;
const LAST_EVENTS_MS = 10_000;

/** Tells plug-ins' listeners of events, in order and in one thread. No drop ever waits for them. */
export class Listeners implements Resource {
  private readonly files: string[] = [];
  private readonly givenUp = new AbortController();
  private waiting: DropEvent[] = [];
  private lost = 0;
  private thread: PluginThread | undefined;
  private delivery: Promise<void> | undefined;

  constructor(private readonly host: Host) {}

  add(file: string): void {
    this.files.push(file);
  }

  readonly tell = (event: DropEvent): void => {
    if (this.waiting.length < MOST_WAITING) this.waiting.push(event);
    else this.lost++;
    this.delivery ??= this.deliver();
  };

  async close(): Promise<void> {
    const timer = setTimeout(() => this.givenUp.abort(new Error("the agent has stopped")), LAST_EVENTS_MS);
    await this.delivery;
    clearTimeout(timer);
    this.thread?.end();
  }

  private async deliver(): Promise<void> {
    const { log } = this.host.settings;
    const { signal } = this.givenUp;
    const print = (_: string, text: Buffer): boolean => process.stderr.write(text);
    while (this.waiting.length > 0) {
      const events = this.waiting;
      this.waiting = [];
      for (const file of this.files) {
        if (!this.thread?.alive) this.thread = new PluginThread();
        await this.thread
          .perform({ kind: "listen", file, events }, { signal, print })
          .catch((error) => log.warn(`the listeners of ${file} may have missed events: ${messageOf(error)}`));
      }
      if (this.lost > 0) log.warn(`the listeners are too slow, and have missed ${this.lost} events`);
      this.lost = 0;
    }
    this.delivery = undefined;
  }
}
