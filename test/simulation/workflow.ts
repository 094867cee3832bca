import { DropState } from "@freshet/api/graph";
import type { AppContext } from "@freshet/components/app";
import { GraphBuilder } from "@freshet/graph/builder";
import { isApp, type PhysicalGraph, templateOf } from "@freshet/graph/graph";
import { buildTopology, neighbours } from "@freshet/graph/topology";
import { pause } from "@freshet/rpc/retry";
import type { Random } from "../support/random.ts";

export const TRIES = 2;
export const CLASSES = { app: "sim.App", memory: "sim.Memory", file: "sim.File" };

/** Some apps share a resource of this size across the session. */
export const NET_LIMIT = 2;

/** Every value is a 32-bit hash of all that went into it, so one wrong or missing input shows in every result below. */
export function mix(values: readonly number[]): number {
  return values.reduce((hash, value) => (Math.imul(hash ^ value, 0x01000193) + 1) >>> 0, 0x811c9dc5);
}

export function bytesOf(value: number): Uint8Array {
  return new Uint8Array(Uint32Array.of(value).buffer);
}

export function numberIn(bytes: Uint8Array): number {
  return Buffer.from(bytes).readUInt32LE();
}

/** A few apps of every kind: slow, flaky, failing, branching, streaming, and sharing an output. */
export function randomWorkflow(random: Random): PhysicalGraph {
  const builder = new GraphBuilder();
  const data: number[] = [];
  const consumed = new Set<number>();
  const streams = random.percent(40);
  for (let count = 4 + random.below(12), app = 0; app < count; app++) {
    const params = {
      number: app,
      ms: random.pick([0, 50, 500, 3_000, 12_000]),
      // A stream is not retried, so a graph has one or the other.
      fails: random.percent(2) ? "always" : !streams && random.percent(15) ? "first" : "never",
      skipsLast: random.percent(5),
      n_tries: TRIES,
      session_limits: !streams && app % 3 > 0 ? `net=${NET_LIMIT}` : "",
    };
    const drop = builder.addDrop(
      `app${app}`,
      builder.addTemplate({ isApp: true, dropclass: CLASSES.app, name: "", params }),
    );
    const inputs = new Set(
      Array.from({ length: data.length > 0 ? random.below(4) : 0 }, () => random.pick(data.slice(-6))),
    );
    for (const input of inputs) {
      consumed.add(input);
      builder.addLink(input, drop, { streaming: streams && inputs.size === 1 && random.percent(50) });
    }
    const shared = data.filter((other) => !consumed.has(other));
    if (shared.length > 0 && random.percent(20)) builder.addLink(drop, random.pick(shared));
    for (let outputs = 1 + random.below(2); outputs > 0; outputs--) {
      const dropclass = random.pick([CLASSES.memory, CLASSES.file]);
      const template = builder.addTemplate({
        isApp: false,
        dropclass,
        name: "",
        params: { expireAfterUse: random.percent(25) },
      });
      data.push(builder.addDrop(`data${data.length}`, template));
      builder.addLink(drop, data[data.length - 1]);
    }
  }
  return builder.build();
}

export async function runApp(context: AppContext, slowness: number): Promise<void> {
  const { params, attempt, inputs, streamingInputs, outputs, signal } = context;
  const values = [Number(params.number)];
  for (const input of inputs) values.push(numberIn(await input.read()));
  for (const input of streamingInputs) for await (const chunk of input.stream()) values.push(numberIn(chunk));
  await pause(slowness * Number(params.ms), signal);
  if (params.fails === "always" || (params.fails === "first" && attempt === 1))
    throw new Error("it failed, as planned");
  for (const output of outputs) await output.write(bytesOf(mix(values)));
  if (params.skipsLast) outputs.at(-1)?.skip();
}

export interface Expected {
  /** What it may end as. */
  states: DropState[];
  value: number;
}

/** What a run without faults gives, worked out without the engine. */
export function expectedOutcome(graph: PhysicalGraph): Expected[] {
  const { COMPLETED, ERROR, SKIPPED } = DropState;
  const { upstream, downstream } = buildTopology(graph);
  const known: Expected[] = [];
  function outcomeOf(drop: number): Expected {
    known[drop] ??= work(drop);
    return known[drop];
  }
  function work(drop: number): Expected {
    const above = [...neighbours(upstream, drop)];
    const untaken = (app: number): boolean =>
      templateOf(graph, app).params.skipsLast === true && neighbours(downstream, app).at(-1) === drop;
    const arriving = above.map((other) =>
      outcomeOf(other).states.map((state) => (state === COMPLETED && untaken(other) ? SKIPPED : state)),
    );
    const may = (state: DropState): boolean => arriving.some((states) => states.includes(state));
    const must = (state: DropState): boolean => arriving.some((states) => states.length === 1 && states[0] === state);
    const { number, fails } = templateOf(graph, drop).params;
    const values = above.map((other) => outcomeOf(other).value);
    const value = mix(isApp(graph, drop) ? [Number(number), ...values] : values);
    if (must(ERROR)) return { states: [ERROR], value };
    if (!may(ERROR) && !may(SKIPPED)) return { states: [fails === "always" ? ERROR : COMPLETED], value };
    // A consumer that has begun to read a stream fails if the stream is then skipped.
    const streams = upstream.link
      .subarray(upstream.start[drop], upstream.start[drop + 1])
      .some((link) => graph.links.streaming[link]);
    return { states: may(ERROR) || streams ? [SKIPPED, ERROR] : [SKIPPED], value };
  }
  return graph.oids.map((_, drop) => outcomeOf(drop));
}
