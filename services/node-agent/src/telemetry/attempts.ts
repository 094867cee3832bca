import { type Telemetry, type TraceParent, telemetry } from "@freshet/telemetry/telemetry";
import type { Attempt } from "../session/attempt.ts";
import type { Share } from "../session/share.ts";

const DEFAULT_APPS = 1_000;
const MOST_FAILURES = 500;
const SLOW_MS = 10_000;
/** Multiples of it spread evenly, whatever the period with which a graph's nodes repeat. */
const GOLDEN_RATIO = 0.6180339887498949;

/** Undefined when telemetry is off. Call it within the call that starts the share, whose span the apps hang from. */
export function observeAttempts(share: Share): AttemptObserver | undefined {
  return telemetry && new AttemptObserver(telemetry, share);
}

/** An attempt's span is made when it has ended, from its times. So a failed or slow one can always have one. */
export class AttemptObserver {
  private readonly parent: TraceParent;
  private readonly agent: string;
  private readonly ratio: number;
  private failures = 0;

  constructor(
    private readonly telemetry: Telemetry,
    share: Share,
  ) {
    const { session, options, hosts } = share.parts;
    const own = share.dropsWhere((drop) => share.own[drop] === 1);
    this.parent = telemetry.current() || (options.traceParent ?? "");
    this.agent = hosts[share.hostOf[own[0]]]?.name ?? "";
    telemetry.joinSession(session, this.parent);
    const apps = own.filter((drop) => share.nodeOf(drop).isApp).length;
    const wanted = Number(process.env.FRESHET_TRACED_APPS || DEFAULT_APPS);
    this.ratio = Math.min(1, (wanted >= 0 ? wanted : DEFAULT_APPS) / apps);
  }

  ended(attempt: Attempt): void {
    const { telemetry, parent, agent } = this;
    const { startedAt, endedAt, detail } = attempt;
    const error = detail?.error;
    const outcome = error ? "failed" : "succeeded";
    telemetry.measure("freshet.app.duration_seconds", (endedAt - startedAt) / 1000, { agent, outcome });
    const sampled = (attempt.app * GOLDEN_RATIO) % 1 < this.ratio;
    const notable = endedAt - startedAt >= SLOW_MS || (error && this.failures++ < MOST_FAILURES);
    if (parent === "" || !(sampled || notable)) return;
    const attributes = {
      "freshet.session": attempt.session,
      "freshet.drop": attempt.oid,
      "freshet.dropclass": attempt.dropclass,
      "freshet.attempt": attempt.attempt,
      "freshet.agent": agent,
      "freshet.sample_ratio": this.ratio,
      "process.exit.code": detail?.exitCode,
    };
    telemetry.startSpan(attempt.name, { parent, attributes, startedAt }).end(error, endedAt);
  }
}
