import { SessionState } from "@freshet/api/session";
import { detailsOf, ServerError, Status } from "@freshet/rpc/errors";
import { pause, sharedController, withDeadline } from "@freshet/rpc/retry";
import { Loads } from "../balance/loads.ts";
import type { Admitted } from "./admission.ts";
import type { SchedulerDependencies } from "./dependencies.ts";
import { Driver } from "./driver.ts";
import type { Fleet } from "./fleet.ts";
import { Lease } from "./lease.ts";

const DEFAULT_MAX_SESSIONS = 1_000;
const RENEW_MS = 1_000;
const CALL_MS = 3_000;

/** What a scheduler does about sessions that were running before it started. */
export type Inheritance =
  /** One of several: take them over once their lease has run out. */
  | "when-lapsed"
  /** The only one: take them over at once. */
  | "at-once"
  /** The only one, started for a single command: mark them as interrupted, and leave it to the user to resume them. */
  | "interrupt";

/** The sessions that one scheduler drives, and its leases on them. */
export class Drivers {
  readonly holder: string;
  private readonly deps: SchedulerDependencies;
  private readonly fleet: Fleet;
  private readonly loads: Loads;
  private readonly running = new Map<string, { stop: AbortController; ended: Promise<void> }>();
  /** One entry for each request, since the same session may be asked for twice at once. */
  private readonly starting = new Set<{ session: string }>();
  private readonly closed = new AbortController();
  private claiming?: Promise<void>;

  constructor(holder: string, deps: SchedulerDependencies, fleet: Fleet) {
    this.holder = holder;
    this.deps = deps;
    this.fleet = fleet;
    this.loads = new Loads(fleet, deps.log);
  }

  async start(inheritance: Inheritance): Promise<void> {
    const { catalog } = this.deps;
    if (inheritance !== "when-lapsed") {
      const { sessions } = await catalog.claimSessions({ holder: this.holder, sole: true });
      const error = "it was interrupted: the process that ran it has ended";
      for (const session of inheritance === "interrupt" ? sessions : []) {
        await catalog.updateSession({ session, state: SessionState.FAILED, error });
      }
    }
    this.claiming = this.claimUntilClosed();
  }

  /**
   * Runs `start` if there is room for one more session. Its place is reserved meanwhile, or requests that arrive
   * together would all find the same place free. Sessions taken over from another scheduler skip this check, so that
   * the limit never leaves a running session without a driver.
   */
  async withRoom<T>(session: string, start: () => Promise<T>): Promise<T> {
    const { maxSessions = DEFAULT_MAX_SESSIONS } = this.deps;
    const others = new Set([...this.running.keys(), ...Array.from(this.starting, (place) => place.session)]);
    if (!others.has(session) && others.size >= maxSessions) {
      const remedy = "wait for one to end, or raise --max-sessions";
      throw new ServerError(
        Status.RESOURCE_EXHAUSTED,
        `${maxSessions} sessions are running, which is the limit; ${remedy}`,
      );
    }
    const place = { session };
    this.starting.add(place);
    try {
      return await start();
    } finally {
      this.starting.delete(place);
    }
  }

  /**
   * Runs `claim`, which gives us the lease, and drives the session. An earlier driver of it here is stopped first: both
   * would hold the same lease, so the catalog could not keep the old one from ending the resumed session.
   */
  async take<T>(session: string, claim: () => Promise<T>, admitted?: Admitted): Promise<T> {
    const claimed = await claim();
    const earlier = this.running.get(session);
    earlier?.stop.abort();
    await earlier?.ended;
    this.drive(session, admitted);
    return claimed;
  }

  /** Stops driving, and lets another scheduler have the sessions at once. They go on running meanwhile. */
  async close(): Promise<void> {
    this.closed.abort();
    const drivers = [...this.running.values()];
    for (const { stop } of drivers) stop.abort();
    await Promise.all([this.claiming, ...drivers.map(({ ended }) => ended)]);
    if (drivers.length === 0) return;
    await this.claim(true).catch((error) =>
      this.deps.log.warn({ reason: detailsOf(error) }, "could not hand sessions over"),
    );
  }

  private drive(session: string, admitted?: Admitted): void {
    if (this.running.has(session) || this.closed.signal.aborted) return;
    const { deps, fleet, loads } = this;
    const stop = sharedController();
    const lease = new Lease(deps.catalog, session, this.holder);
    const driver = new Driver(
      { ...deps, fleet, loads, lease, signal: stop.signal, log: deps.log.child({ session }) },
      admitted,
    );
    const ended = driver.run().then(() => void this.running.delete(session));
    this.running.set(session, { stop, ended });
  }

  private async claimUntilClosed(): Promise<void> {
    const { signal } = this.closed;
    for (let failing = false; !signal.aborted; await pause(RENEW_MS, signal)) {
      try {
        for (const session of await this.claim(false)) this.drive(session);
        failing = false;
      } catch (error) {
        if (!failing) this.deps.log.warn({ reason: detailsOf(error) }, "cannot renew leases; trying on");
        failing = true;
      }
    }
  }

  private async claim(resign: boolean): Promise<string[]> {
    const request = { holder: this.holder, resign };
    return (await withDeadline(CALL_MS, (signal) => this.deps.catalog.claimSessions(request, { signal }))).sessions;
  }
}
