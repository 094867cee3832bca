import { format } from "node:util";
import { VERSION } from "@freshet/installation/paths";
import {
  type Context,
  context,
  DiagLogLevel,
  diag,
  isSpanContextValid,
  metrics,
  type ObservableResult,
  ROOT_CONTEXT,
  SpanKind,
  SpanStatusCode,
  trace,
} from "@opentelemetry/api";
import { core, NodeSDK, resources } from "@opentelemetry/sdk-node";
import { createLogger, type Logger } from "./log.ts";
import { GAUGES, type GaugeName, MEASURES, type MeasureName, type Metric } from "./metrics.ts";
import type {
  Attributes,
  Identity,
  Readings,
  SessionTrace,
  Span,
  SpanOptions,
  Telemetry,
  TraceParent,
} from "./telemetry.ts";

const KINDS = {
  client: SpanKind.CLIENT,
  server: SpanKind.SERVER,
  producer: SpanKind.PRODUCER,
  consumer: SpanKind.CONSUMER,
};
const MOST_SESSIONS = 4_096;
const QUIET_MS = 60_000;

export function startSdk({ service, instance }: Identity, variables: Record<string, string>): Telemetry {
  const log = createLogger().child({ service: instance ?? service });
  if (!process.env.OTEL_LOG_LEVEL) diag.setLogger(sparingLogger(log), DiagLogLevel.WARN);
  const identity = {
    "service.name": service,
    "service.version": VERSION,
    "service.instance.id": instance,
    "process.pid": process.pid,
  };
  const resource = resources.defaultResource().merge(resources.resourceFromAttributes(identity));
  return withVariables(variables, () => {
    const sdk = new NodeSDK({ resource });
    sdk.start();
    return new SdkTelemetry(sdk);
  });
}

/** The SDK takes these settings from the environment alone. Apps and other services must still inherit the user's. */
function withVariables<T>(variables: Record<string, string>, work: () => T): T {
  const before = Object.keys(variables).map((name) => [name, process.env[name]] as const);
  Object.assign(process.env, variables);
  try {
    return work();
  } finally {
    for (const [name, value] of before) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  }
}

/** A collector that is down fails every export, and once a minute is enough to hear of it. */
function sparingLogger(log: Logger): Parameters<typeof diag.setLogger>[0] {
  let lastAt = 0;
  const warn = (...parts: unknown[]): void => {
    const [reason] = format(...parts).split("\n");
    // The SDK also warns of each signal that is switched off.
    if (reason.includes('EXPORTER contains "none"') || Date.now() - lastAt < QUIET_MS) return;
    lastAt = Date.now();
    log.warn({ reason }, "telemetry is not exported as asked");
  };
  return { error: warn, warn, info: warn, debug: warn, verbose: warn };
}

function contextOf(parent: TraceParent): Context {
  const parsed = core.parseTraceParent(parent);
  return parsed ? trace.setSpanContext(ROOT_CONTEXT, parsed) : ROOT_CONTEXT;
}

function traceParentOf(within: Context): TraceParent {
  const span = trace.getSpanContext(within);
  if (!span || !isSpanContextValid(span)) return "";
  return `00-${span.traceId}-${span.spanId}-${span.traceFlags.toString(16).padStart(2, "0")}`;
}

class SdkTelemetry implements Telemetry {
  private readonly tracer = trace.getTracer("freshet", VERSION);
  private readonly meter = metrics.getMeter("freshet", VERSION);
  private readonly instruments = new Map<MeasureName, (value: number, attributes?: Attributes) => void>();
  /** The least recently used first. */
  private readonly sessions = new Map<string, SessionTrace>();
  private fallback: TraceParent = "";

  constructor(private readonly sdk: NodeSDK) {}

  current(): TraceParent {
    return traceParentOf(context.active()) || this.fallback;
  }

  fallBackOn(parent: TraceParent): void {
    this.fallback = parent;
  }

  within<T>(parent: TraceParent, work: () => T): T {
    return context.with(contextOf(parent), work);
  }

  startSpan(name: string, { parent, kind, attributes, startedAt }: SpanOptions): Span {
    const options = { kind: kind && KINDS[kind], attributes, startTime: startedAt };
    const span = this.tracer.startSpan(name, options, contextOf(parent));
    const inside = trace.setSpan(ROOT_CONTEXT, span);
    return {
      context: traceParentOf(inside),
      run: (work) => context.with(inside, work),
      end(failure, endedAt) {
        if (!span.isRecording()) return;
        if (failure) span.setStatus({ code: SpanStatusCode.ERROR, message: failure });
        span.end(endedAt);
      },
    };
  }

  joinSession(session: string, parent: TraceParent): void {
    if (this.traceOf(session)?.parent !== parent) this.sessions.set(session, { parent, eventsTraced: 0 });
    if (this.sessions.size > MOST_SESSIONS) this.sessions.delete(this.sessions.keys().next().value as string);
  }

  traceOf(session: string): SessionTrace | undefined {
    const found = this.sessions.get(session);
    if (found && this.sessions.delete(session)) this.sessions.set(session, found);
    return found;
  }

  measure(name: MeasureName, value: number, attributes?: Attributes): void {
    const add = this.instruments.get(name) ?? this.createInstrument(name);
    add(value, attributes);
  }

  observe(name: GaugeName, read: () => Readings | Promise<Readings>): () => void {
    const gauge = this.meter.createObservableGauge(name, GAUGES[name]);
    const collect = async (result: ObservableResult): Promise<void> => {
      for (const [value, attributes] of await read()) result.observe(value, attributes);
    };
    gauge.addCallback(collect);
    return () => gauge.removeCallback(collect);
  }

  close(): Promise<void> {
    return this.sdk.shutdown().catch((error) => diag.error(String(error)));
  }

  private createInstrument(name: MeasureName): (value: number, attributes?: Attributes) => void {
    const { buckets, ...options }: Metric = MEASURES[name];
    const instrument = buckets
      ? this.meter.createHistogram(name, { ...options, advice: { explicitBucketBoundaries: buckets } })
      : this.meter.createCounter(name, options);
    const add = "record" in instrument ? instrument.record.bind(instrument) : instrument.add.bind(instrument);
    this.instruments.set(name, add);
    return add;
  }
}
