import { DropState } from "@freshet/api/graph";
import { type Change, inBatches } from "@freshet/graph/changes";
import type { Params } from "@freshet/graph/graph";
import { sketch } from "@freshet/test/sketch";
import { expect, it } from "vitest";
import { SessionView } from "../session-view.ts";
import { estimateTimeLeft, expectWeights } from "./expectations.ts";

const { WRITING, COMPLETED } = DropState;
const NOW = 100_000;
const HOST = { name: "one", cores: 2, memoryBytes: 2 ** 30, gpus: 1, resources: { licence: 1 } };

/** Drops whose names start with the same letter are siblings. */
function viewOf(text: string, weights: Record<string, number>, states: Record<string, Omit<Change, "drop">> = {}) {
  const graph = sketch(text);
  const view = new SessionView({
    ...graph,
    templates: graph.templates.map((template) => ({ ...template, name: template.name[0] })),
    weights: Float64Array.from(graph.oids, (oid) => weights[oid] ?? 0),
  });
  const rows = Object.entries(states).map(([oid, row]) => ({ ...row, drop: graph.oids.indexOf(oid) }));
  for (const changes of inBatches(rows)) view.ledger.apply(changes, "agent");
  return view;
}

const took = (seconds: number) => ({ state: COMPLETED, startedAt: 1000, endedAt: 1000 + 1000 * seconds });
const runningFor = (seconds: number) => ({ state: WRITING, startedAt: NOW - 1000 * seconds });
const FAN = "A1>a1 A2>a2 A3>a3";

it.each([
  ["placeholders", viewOf("A>a a>B", { A: 5, B: 1 }), undefined, 2],
  ["a chain", viewOf("A>a a>B", { A: 10, B: 20 }, { A: runningFor(4) }), 26, 0],
  ["a stream", viewOf("A>a a~B", { A: 10, B: 20 }), 20, 0],
  ["more work than cores", viewOf(FAN, { A1: 10, A2: 10, A3: 10 }), 15, 0],
  ["a finished sibling", viewOf(`${FAN} a3>B`, {}, { A1: took(8) }), 8, 1],
  ["a sibling that took twice its weight", viewOf(FAN, { A1: 4, A2: 30, A3: 2 }, { A1: took(8) }), 60, 0],
  ["an app that is long overdue", viewOf("A>a", { A: 10 }, { A: runningFor(21) }), undefined, 1],
])("estimates the time left on two cores from %s", (_, view, seconds, unknownApps) => {
  expect(estimateTimeLeft(view, view.graph.weights, [HOST], NOW)).toEqual({ seconds, unknownApps });
});

it.each<[Params, string, number]>([
  [{}, "", 10],
  [{}, "one", 15],
  [{ num_gpus: 1 }, "", 15],
  [{ memory_mb: 1024 }, "", 15],
  [{ resources: "licence=1" }, "", 15],
  [{ session_limits: "net=1" }, "", 30],
])("estimates the time left on two hosts for apps with %j and the pin %j", (params, node, seconds) => {
  const { graph } = viewOf(FAN, { A1: 10, A2: 10, A3: 10 });
  const view = new SessionView({
    ...graph,
    templates: graph.templates.map((template) => ({ ...template, params })),
    locations: [{ node, island: "" }],
    locationOf: graph.locationOf.map(() => 0),
  });
  expect(estimateTimeLeft(view, graph.weights, [HOST, { ...HOST, name: "two" }], NOW).seconds).toBe(seconds);
});

it("gives siblings' times and sizes only to drops with placeholders", () => {
  const { ledger } = viewOf(FAN, { A2: 5, A3: 30 }, { A1: took(8), a1: { state: COMPLETED, size: 2e8 } });
  expect([...(expectWeights(ledger, undefined) ?? [])]).toEqual([8, 2, 8, 2, 30, 2]);
  expect(expectWeights(viewOf(FAN, {}, { A1: took(0.001) }).ledger, undefined)).toBeUndefined();
});
