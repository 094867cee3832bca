import type { GaugeName, MeasureName } from "./metrics.ts";

export type Attributes = Record<string, string | number | boolean | undefined>;

/** A W3C `traceparent`. Empty stands for no trace. */
export type TraceParent = string;

export interface SpanOptions {
  parent: TraceParent;
  kind?: "client" | "server" | "producer" | "consumer";
  attributes?: Attributes;
  /** Milliseconds since 1970. Default: now. */
  startedAt?: number;
}

export interface Span {
  readonly context: TraceParent;
  /** Whatever `work` starts has this span as its current one. */
  run<T>(work: () => T): T;
  /** Only the first call counts. */
  end(failure?: string, endedAt?: number): void;
}

/** A session's place in its trace, for code that knows only the session's id. */
export interface SessionTrace {
  readonly parent: TraceParent;
  eventsTraced: number;
}

export type Readings = Iterable<[value: number, attributes?: Attributes]>;

export interface Telemetry {
  current(): TraceParent;
  /** For a process that does one job: what is current wherever nothing else is. */
  fallBackOn(parent: TraceParent): void;
  within<T>(parent: TraceParent, work: () => T): T;
  startSpan(name: string, options: SpanOptions): Span;
  joinSession(session: string, parent: TraceParent): void;
  traceOf(session: string): SessionTrace | undefined;
  /** Adds to a counter or a histogram. */
  measure(name: MeasureName, value: number, attributes?: Attributes): void;
  /** `read` is called whenever metrics are collected, until the function that this gives is called. */
  observe(name: GaugeName, read: () => Readings | Promise<Readings>): () => void;
  /** Sends what is left. Never rejects. */
  close(): Promise<void>;
}

export interface Identity {
  service: string;
  instance?: string;
  /** Whether this process may open the Prometheus port. */
  scraped: boolean;
}

/** Set by `startTelemetry` if the environment asks for it. Otherwise `telemetry?.` is all that a hot path pays. */
export let telemetry: Telemetry | undefined;

export function setTelemetry(started: Telemetry): void {
  telemetry = started;
}

/** Runs `work` in a span, which fails if it does. */
export async function inSpan<T>(span: Span, work: () => Promise<T>): Promise<T> {
  try {
    return await span.run(work);
  } catch (error) {
    span.end(String(error));
    throw error;
  } finally {
    span.end();
  }
}

/** The same for a stream. A generator runs in the context of whoever asks for its next item, so each step is wrapped. */
export async function* streamInSpan<T, R>(span: Span, open: () => AsyncIterator<T, R>): AsyncGenerator<T, R> {
  let stream: AsyncIterator<T, R> | undefined;
  try {
    const opened = span.run(open);
    stream = opened;
    for (;;) {
      const step = await span.run(() => opened.next());
      if (step.done) return step.value;
      yield step.value;
    }
  } catch (error) {
    span.end(String(error));
    throw error;
  } finally {
    span.end();
    await stream?.return?.();
  }
}
