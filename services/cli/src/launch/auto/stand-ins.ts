import { InputError } from "@freshet/input/problems";
import type { Logger } from "@freshet/telemetry/log";
import { startService } from "../../serving/serve.ts";
import { Closers } from "../../stack/closers.ts";
import { listeningAddress } from "../allocation.ts";
import type { LaunchFlags } from "../flags.ts";
import type { Endpoints } from "../order.ts";

/**
 * Agents in this process, each on the work folder and under the name of one whose job has ended. Their time is over
 * from the start, so they run no app. They keep its data readable, and hand it to the agents of later jobs.
 */
export class StandIns {
  private readonly running = new Map<string, Closers>();
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly flags: LaunchFlags,
    private readonly endpoints: Endpoints,
    private readonly log: Logger,
  ) {}

  has(name: string): boolean {
    return this.running.has(name);
  }

  /** Makes these the stand-ins, as far as their folders are free. `names` is asked when earlier calls are done. */
  keep(names: () => string[]): Promise<void> {
    const done = this.turn.then(async () => {
      const wanted = new Set(names());
      const surplus = [...this.running].filter(([name]) => !wanted.has(name));
      for (const [name] of surplus) this.running.delete(name);
      await Promise.all(surplus.map(([, closers]) => closers.close()));
      await Promise.all([...wanted].filter((name) => !this.has(name)).map((name) => this.start(name)));
    });
    this.turn = Promise.allSettled([done]);
    return done;
  }

  close(): Promise<void> {
    return this.keep(() => []);
  }

  private async start(name: string): Promise<void> {
    const { flags, endpoints } = this;
    const log = this.log.child({ service: name });
    const closers = new Closers();
    const place = { name, host: listeningAddress(flags.interface), port: 0, island: "", site: "*" };
    const settings = { ...flags, ...endpoints, ...place, cores: 0, gpus: "0", term: { endsAt: 0 } };
    try {
      await closers.guard(async () => (await startService("node-agent", settings, log, closers)).ready);
      this.running.set(name, closers);
    } catch (err) {
      // The folder's lock outlasts an agent that was killed by up to a minute.
      log[err instanceof InputError ? "debug" : "warn"]({ err }, "cannot stand in for the agent yet");
    }
  }
}
