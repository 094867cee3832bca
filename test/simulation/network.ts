import type { DropEvents } from "@freshet/api/events";
import type { Bus } from "@freshet/bus/bus";
import { Listeners } from "@freshet/bus/listeners";
import { ClientError, Status } from "@freshet/rpc/errors";
import { inProcess } from "@freshet/rpc/in-process";
import { pause } from "@freshet/rpc/retry";
import type { CallOptions, ClientOf, Definition, Service } from "@freshet/rpc/service";
import { collect } from "@freshet/rpc/streams";
import { silentLogger } from "@freshet/telemetry/log";
import type { Random } from "../support/random.ts";

/** One start of one service. */
export interface Process {
  readonly name: string;
  dead: boolean;
}

type Call = (request: unknown, options?: CallOptions) => Promise<unknown> | AsyncIterable<unknown>;

const HANG_MS = 30_000;
const ABORTED = new DOMException("The call was aborted", "AbortError");
const UNAVAILABLE = new ClientError("", Status.UNAVAILABLE, "unreachable");

/** Calls and events between processes. While it is `stormy`, it loses, repeats, delays and reorders them. */
export class Network {
  stormy = false;
  /** Processes that are cut off from all others, and pairs that are cut off from each other. */
  readonly cuts = new Set<string>();
  /** Called as each call is made, with the name of its method and the process that it goes to. */
  onCall?: (method: string, from: Process, to: string) => void;
  private readonly random: Random;
  private readonly servers = new Map<string, { process: Process; calls: Record<string, Call> }>();
  private readonly agents = new Listeners<[DropEvents, Process]>();
  private readonly sessions = new Listeners<[Process]>();

  constructor(random: Random) {
    this.random = random;
  }

  serve(process: Process, service: Service): void {
    this.servers.set(process.name, { process, calls: inProcess(service, silentLogger) as Record<string, Call> });
  }

  /** `target` names the process that each call goes to. */
  client<D extends Definition>(definition: D, from: Process, target: () => string): ClientOf<D> {
    const methods = Object.entries(definition.methods).map(([name, { responseStream }]) => {
      const call = (request: unknown, { signal }: CallOptions = {}): Promise<unknown> => {
        const to = target();
        this.onCall?.(name, from, to);
        const server = this.servers.get(to);
        return this.exchange(from, server?.process, signal, () => {
          const response = server?.calls[name](request, { signal });
          return responseStream ? collect(response as AsyncIterable<unknown>) : response;
        });
      };
      async function* stream(request: unknown, options?: CallOptions): AsyncGenerator<unknown> {
        yield* (await call(request, options)) as unknown[];
      }
      return [name, responseStream ? stream : call];
    });
    return Object.fromEntries(methods);
  }

  /** A request and its response. Either may be lost, so a call that fails may still have been carried out. */
  exchange<T>(
    from: Process,
    to: Process | undefined,
    signal: AbortSignal | undefined,
    work: () => T | Promise<T>,
  ): Promise<T> {
    return new Promise((resolve, reject) => {
      const abort = (): void => reject(ABORTED);
      if (signal?.aborted) return abort();
      signal?.addEventListener("abort", abort);
      const carry = async (): Promise<T> => {
        await this.hop(from, to, signal);
        const [outcome] = await Promise.allSettled([(async () => work())()]);
        await this.hop(from, to, signal);
        if (outcome.status === "rejected") throw outcome.reason;
        return outcome.value;
      };
      void carry()
        .then(resolve, reject)
        .then(() => signal?.removeEventListener("abort", abort));
    });
  }

  bus(process: Process): Bus {
    const send = (deliver: () => void): void => {
      const copies = this.stormy ? this.random.pick([0, 1, 1, 1, 1, 2]) : 1;
      for (let copy = 0; copy < copies; copy++) setTimeout(deliver, this.latency());
    };
    const hears = (sender: Process): boolean => this.linked(sender, process) && !this.cuts.has("bus");
    return {
      sendDrops: (agent, events) => send(() => this.agents.call(agent, events, process)),
      announce: (session) => send(() => this.sessions.call(session, process)),
      receiveDrops: async (agent, handler) => ({
        close: this.agents.add(agent, (events, sender) => hears(sender) && handler(events)),
      }),
      listen: (session, handler) => ({ close: this.sessions.add(session, (sender) => hears(sender) && handler()) }),
      close: async () => undefined,
    };
  }

  private async hop(from: Process, to: Process | undefined, signal: AbortSignal | undefined): Promise<void> {
    await pause(this.latency());
    // The dead make no further move.
    if (from.dead) return new Promise(() => undefined);
    if (!to || to.dead || (this.stormy && this.random.percent(2))) throw UNAVAILABLE;
    // As over TCP, a message waits for a cut to heal, until the connection is given up.
    for (const start = Date.now(); !this.linked(from, to); await pause(500)) {
      if (to.dead || from.dead || signal?.aborted || Date.now() - start > HANG_MS) throw UNAVAILABLE;
    }
  }

  private linked(a: Process, b: Process): boolean {
    const { cuts } = this;
    return (
      !a.dead && !b.dead && ![a.name, b.name, `${a.name} ${b.name}`, `${b.name} ${a.name}`].some((cut) => cuts.has(cut))
    );
  }

  private latency(): number {
    return 1 + this.random.below(this.stormy && this.random.percent(5) ? 1_500 : 20);
  }
}
