import { DropState } from "@freshet/api/graph";
import { NO_PATHS } from "@freshet/graph/plan";
import { StateTable } from "@freshet/graph/state-table";
import { buildTopology } from "@freshet/graph/topology";
import { sketch } from "@freshet/test/sketch";
import { CLASSES } from "@freshet/test/specs";
import { describe, expect, it } from "vitest";
import { Versions } from "../paths/versions.ts";
import { planRecovery } from "./recovery.ts";

/** Each field lists drops by their one-letter names. All but those `onGone` are on a host that continues. */
interface Facts {
  done?: string;
  running?: string;
  failed?: string;
  skipped?: string;
  expired?: string;
  empty?: string;
  lost?: string;
  onGone?: string;
  retry?: boolean;
}

function recover(text: string, facts: Facts) {
  const graph = sketch(text, { R: { n_tries: 2 } });
  for (const template of graph.templates)
    if (template.name === "z") Object.assign(template, { dropclass: CLASSES.null });
  const drops = (names = ""): number[] => [...names].map((name) => graph.oids.indexOf(name));
  const names = (list: number[]): string =>
    list
      .toSorted((a, b) => a - b)
      .map((drop) => graph.oids[drop])
      .join("");
  const table = new StateTable(graph.oids.length);
  const { COMPLETED, WRITING, ERROR, SKIPPED, EXPIRED } = DropState;
  for (const [field, state] of [
    ["done", COMPLETED],
    ["running", WRITING],
    ["failed", ERROR],
    ["skipped", SKIPPED],
    ["expired", EXPIRED],
  ] as const) {
    for (const drop of drops(facts[field]))
      table.set(drop, { drop, state, size: drops(facts.empty).includes(drop) ? 0 : 9 });
  }
  const hostOf = Int32Array.from(graph.oids, (name) => Number(facts.onGone?.includes(name) ?? false));
  const { reset, remade, needed, anchored } = planRecovery({
    graph,
    topology: buildTopology(graph),
    table,
    hostOf,
    versions: new Versions(graph, buildTopology(graph), NO_PATHS),
    findings: new Map(),
    authors: new Map(),
    acceptChanges: false,
    conditions: ["continuing", "gone"],
    running: new Set(drops(facts.running).filter((drop) => hostOf[drop] === 0)),
    lost: new Set(drops(facts.lost)),
    retryFailures: facts.retry ?? false,
  });
  return {
    reset: names(reset),
    remade: names(remade),
    needed: names(needed),
    anchored: names([...anchored.keys()].filter((drop) => anchored[drop])),
  };
}

const CHAIN = "A>a a>B B>b b>C C>c";

describe("recovery", () => {
  it("repeats nothing while the data that is needed is intact", () => {
    expect(recover(CHAIN, { done: "AaBb", lost: "a" })).toMatchObject({ reset: "", needed: "b" });
  });

  it("follows lost data up its lineage, to the first that is intact", () => {
    expect(recover(CHAIN, { done: "AaBb", onGone: "Bb" })).toMatchObject({ reset: "Bb", remade: "b", needed: "a" });
    expect(recover(CHAIN, { done: "ABb", expired: "a", lost: "b" }).reset).toBe("AaBb");
  });

  it("makes a lost result again, but not lost data that is used up", () => {
    expect(recover(CHAIN, { done: "AaBbCc", onGone: "Aac" }).reset).toBe("Cc");
  });

  it("takes empty memory to be anywhere", () => {
    expect(recover(CHAIN, { done: "AaBb", empty: "b", onGone: "Bb" })).toMatchObject({ reset: "", needed: "b" });
  });

  it("leaves a running app where it is, even if its input's host has gone", () => {
    expect(recover(CHAIN, { done: "Aa", running: "Bb", onGone: "Aa" })).toMatchObject({ reset: "", anchored: "Bb" });
  });

  it("keeps the inputs of a running app that may be tried again", () => {
    expect(recover("A>a a>R", { done: "Aa", running: "R", onGone: "Aa" })).toMatchObject({
      reset: "Aa",
      anchored: "R",
    });
  });

  it("runs every producer again when what they were writing is lost", () => {
    expect(recover("A>x B>x x>C", { done: "A", running: "Bx", onGone: "x" })).toMatchObject({
      reset: "AxB",
      remade: "x",
    });
  });

  it("does not repeat the finished producers of a Null drop, unless it carries a stream", () => {
    const facts = { done: "A", failed: "BzC", retry: true };
    expect(recover("A>z B>z z>C", facts).reset).toBe("zBC");
    expect(recover("A>z B>z z~C", facts).reset).toBe("AzBC");
  });

  it("restarts both ends of a stream if either is lost", () => {
    const stream = "A>a a~B B>b";
    expect(recover(stream, { running: "AaB", onGone: "Aa" }).reset).toBe("AaB");
    expect(recover(stream, { running: "AaB", onGone: "Bb" }).reset).toBe("AaB");
    expect(recover(stream, { running: "AaB" }).reset).toBe("");
  });

  it("gives failures another go only when asked, and never a branch that was not taken", () => {
    const facts = { done: "Ay", skipped: "nN", failed: "Bb" };
    expect(recover("A>y A>n n>N y>B B>b", facts).reset).toBe("");
    expect(recover("A>y A>n n>N y>B B>b", { ...facts, retry: true })).toMatchObject({ reset: "Bb", needed: "y" });
  });
});
