import { DropState } from "@freshet/api/graph";
import { DifferenceKind } from "@freshet/api/provenance";
import { type Change, inBatches } from "@freshet/graph/changes";
import { parametersJson } from "@freshet/graph/defining-parameters";
import type { Params, PhysicalGraph } from "@freshet/graph/graph";
import { sketch } from "@freshet/test/sketch";
import { describe, expect, it } from "vitest";
import { SessionView } from "../session-view.ts";
import { attemptsOf } from "./attempts.ts";
import { type Comparison, compareOutcomes } from "./compare.ts";
import { Outcome } from "./outcome.ts";
import { sign } from "./signatures.ts";

const { INITIALIZED, WRITING, COMPLETED, ERROR } = DropState;
const CHAIN = "A>a a>B B>b";

type Row = Omit<Change, "drop"> & { oid: string };
type Batch = [agent: string, ...rows: Row[]];

const ran = (oid: string, attempt = 1, more: Partial<Row> = {}): Row => ({
  oid,
  state: COMPLETED,
  attempt,
  startedAt: attempt,
  endedAt: attempt + 1,
  ...more,
});
const held = (oid: string, checksum: number, more: Partial<Row> = {}): Row => ({
  oid,
  state: COMPLETED,
  size: 4,
  checksum,
  ...more,
});
const reset = (...oids: string[]): Batch => ["", ...oids.map((oid) => ({ oid, state: INITIALIZED }))];

function viewOf(graph: PhysicalGraph, ...batches: Batch[]): SessionView {
  const view = new SessionView(graph);
  for (const [agent, ...rows] of batches) {
    const changes = inBatches(rows.map(({ oid, ...row }) => ({ ...row, drop: graph.oids.indexOf(oid) })));
    for (const batch of changes) view.ledger.apply(batch, agent);
  }
  return view;
}

/** Every app has run, and data has the checksum given, or 1. */
function finished(graph: PhysicalGraph, checksums: Record<string, number> = {}): SessionView {
  return viewOf(graph, [
    "x",
    ...graph.oids.map((oid) => (/^[A-Z]/.test(oid) ? ran(oid) : held(oid, checksums[oid] ?? 1))),
  ]);
}

/** Per attempt, the checksums read and written. A "!" marks one that has been superseded. */
function usesOf(view: SessionView, app: string): string[] {
  return attemptsOf(view, view.graph.oids.indexOf(app)).map(({ inputs, outputs }) =>
    [inputs, outputs]
      .map((uses) =>
        uses.map(({ content, superseded }) => `${content?.checksum ?? "-"}${superseded ? "!" : ""}`).join(" "),
      )
      .join(" > "),
  );
}

const signed = (view: SessionView) => sign(new Outcome(view));

async function compare(a: SessionView, b: SessionView): Promise<Comparison> {
  const alike = (await signed(a)).session.signature === (await signed(b)).session.signature;
  const comparison = await compareOutcomes(new Outcome(a), new Outcome(b), alike);
  expect(comparison.same, "the signatures say the same").toBe(alike);
  return comparison;
}

describe("an attempt's checksums", () => {
  it("are those of its time, when an input is later made again with other content", () => {
    const view = viewOf(
      sketch(`${CHAIN} a>C C>c`),
      ["y", ran("B"), held("b", 20), { oid: "C", state: WRITING, attempt: 1, startedAt: 1 }],
      ["x", ran("A"), held("a", 10)],
      reset("A", "a", "C"),
      ["z", ran("A", 2), held("a", 11), ran("C", 2), held("c", 30)],
    );
    expect(usesOf(view, "A")).toEqual([" > 10!", " > 11"]);
    expect(usesOf(view, "B")).toEqual(["10! > 20"]);
    expect(usesOf(view, "C")).toEqual(["10! > ", "11 > 30"]);
  });

  it("stay with an attempt that runs on through a recovery", () => {
    const started = { oid: "B", state: WRITING, attempt: 1, startedAt: 1 };
    const view = viewOf(
      sketch(CHAIN),
      ["x", ran("A"), held("a", 10), started],
      reset("A", "a"),
      ["y", ran("A", 2), held("a", 11)],
      ["x", ran("B"), held("b", 20)],
    );
    expect(usesOf(view, "B")).toEqual(["10! > 20"]);
  });

  it("are unknown where the content was lost before it was recorded", () => {
    const view = viewOf(sketch(CHAIN), ["x", ran("A")], ["y", ran("B"), held("b", 20)], reset("A"), [
      "y",
      ran("A", 2),
      held("a", 11),
    ]);
    expect([usesOf(view, "A"), usesOf(view, "B")]).toEqual([[" > -", " > 11"], ["- > 20"]]);
  });

  it("leave out an output that a second run did not replace, even one that was moved", () => {
    const view = viewOf(
      sketch("A>a A>b"),
      ["x", ran("A"), held("a", 10), held("b", 20)],
      [...reset("A", "a"), held("b", 20)],
      ["y", ran("A", 2), held("a", 10)],
    );
    expect(usesOf(view, "A")).toEqual([" > 10 20", " > 10 -"]);
  });

  it("include a failed attempt's inputs, but no input that came after the end", () => {
    const failed = ran("B", 1, { state: INITIALIZED, detail: { error: "no" } });
    const view = viewOf(sketch("a>B late>B B>b"), [
      "x",
      held("a", 10),
      failed,
      ran("B", 2),
      held("b", 20),
      held("late", 30, { endedAt: 9_000 }),
    ]);
    expect(usesOf(view, "B")).toEqual(["10 - > ", "10 - > 20"]);
  });
});

describe("signatures", () => {
  it("do not depend on hosts, times, retries, paths, oids or the order of drops", async () => {
    const one = finished(sketch("A>a C>c", { a: { filepath: "/one/a" }, A: { command: "x", num_cpus: 1 } }));
    const graph = sketch("C>c A>a", { a: { filepath: "/two/a" }, A: { num_cpus: 8, command: "x" } });
    const other = viewOf(
      { ...graph, oids: graph.oids.map((oid) => `${oid}2`) },
      ["y", ran("A2", 1, { state: INITIALIZED, detail: { error: "no" } }), ran("C2", 7), held("c2", 1)],
      ["z", ran("A2", 2, { detail: { command: "x > /two/a" } }), held("a2", 1, { detail: { location: "/two/a" } })],
    );
    expect((await signed(other)).session).toEqual((await signed(one)).session);
    expect((await compare(one, other)).same).toBe(true);
  });

  it("change for a drop and all below it, and tell method from data", async () => {
    const before = await signed(finished(sketch(CHAIN)));
    const changed = async (view: SessionView, part: "recompute" | "reproduce"): Promise<boolean[]> => {
      const after = await signed(view);
      return [
        ...[0, 1, 2, 3].map((drop) => after.of(drop)[part] !== before.of(drop)[part]),
        after.session[part] !== before.session[part],
      ];
    };
    const otherData = finished(sketch(CHAIN), { a: 2 });
    const otherMethod = finished(sketch(CHAIN, { B: { command: "y" } }));
    expect(await changed(otherData, "reproduce")).toEqual([false, true, true, true, true]);
    expect(await changed(otherData, "recompute")).not.toContain(true);
    expect(await changed(otherMethod, "recompute")).toEqual([false, false, true, true, true]);
    expect(await changed(otherMethod, "reproduce")).not.toContain(true);
  });

  it("stay as earlier releases made them", async () => {
    const { session } = await signed(finished(sketch(CHAIN, { B: { command: "wc" } })));
    expect(session.signature).toMatchInlineSnapshot(
      `"eb6dfc13eb099347a8cd9af3a613f1353378a65d5b0fdf53f16e0edd6b966964"`,
    );
  });

  it("cover arguments by value, and Pegasus's programs by name", () => {
    const json = (dropclass: string, params: Params): string =>
      parametersJson({ isApp: true, name: "", dropclass, params });
    const applicationArgs = { n: { value: 2, description: "x", positional: true }, folder: { value: "f" } };
    expect(json("app", { n: 2, applicationArgs, env: { b: 1, a: 2 } })).toBe(
      '{"env":{"a":2,"b":1},"folder":"f","n":2,"n (position)":0}',
    );
    expect(json("freshet.pegasus.Job", { executable: "/opt/bin/wc", folder: "/home/me" })).toBe('{"executable":"wc"}');
  });
});

describe("a comparison", () => {
  const base = (): SessionView => finished(sketch(CHAIN));

  it("names the drop furthest upstream, whatever its place in the graph's list", async () => {
    const graph = sketch("B>b a>B A>a");
    const comparison = await compare(finished(graph), finished(graph, { a: 255, b: 3 }));
    const differences = [{ kind: DifferenceKind.CONTENT, first: "crc32c:00000001:4", second: "crc32c:000000ff:4" }];
    expect(comparison).toMatchObject({ originCount: 1, differingCount: 2, origins: [{ name: "a", differences }] });
  });

  it.each<[string, () => SessionView, string, object]>([
    [
      "parameter",
      () => finished(sketch(CHAIN, { B: { n: 2 } })),
      "B",
      { kind: DifferenceKind.PARAMETER, subject: "n", first: "", second: "2" },
    ],
    [
      "state",
      () => viewOf(sketch(CHAIN), ["x", ran("A", 1, { state: ERROR })]),
      "A",
      { first: "FINISHED", second: "ERROR" },
    ],
    ["link", () => finished(sketch("A>a a~B B>b")), "B", { first: "from a", second: "a stream from a" }],
    ["further drop", () => finished(sketch(`${CHAIN} b>C C>c`)), "C", { kind: DifferenceKind.PRESENCE, first: "" }],
    ["missing drop", () => finished(sketch("A>a a>B")), "b", { kind: DifferenceKind.PRESENCE, second: "" }],
    [
      "stale input",
      () =>
        viewOf(sketch(CHAIN), ["x", ran("A"), held("a", 9), ran("B"), held("b", 1)], reset("A", "a"), [
          "x",
          ran("A", 2),
          held("a", 1),
        ]),
      "B",
      { kind: DifferenceKind.INPUT, subject: "a", second: "crc32c:00000009:4" },
    ],
  ])("finds a %s", async (_, other, name, difference) => {
    expect(await compare(base(), other())).toMatchObject({
      originCount: 1,
      origins: [{ name, differences: [difference] }],
    });
  });

  it("pairs drops by position where only their oids differ", async () => {
    const graph = sketch(CHAIN);
    const renamed = finished({ ...graph, oids: graph.oids.map((oid) => `${oid}2`) }, { b2: 5 });
    expect((await compare(base(), renamed)).origins).toMatchObject([{ firstOid: "b", secondOid: "b2" }]);
  });
});
