import type { Counts } from "@freshet/input/counts";
import { describe, expect, it } from "vitest";
import { LimitKeeper } from "./limit-keeper.ts";

/** Each call replaces all of an agent's claims, which are given by id. */
function keeperOf(limits: Counts, holders: string[] = []) {
  const keeper = new LimitKeeper({ limits, holders });
  let latest = 0;
  return (agent: string, wanted: Record<number, Counts>, { held = false, serial = ++latest } = {}) => {
    const claims = Object.entries(wanted).map(([id, amounts]) => ({ id: Number(id), amounts, held }));
    return keeper.claim({ agent, serial, claims }, new AbortController().signal);
  };
}

describe("the keeper of a session's limits", () => {
  it("wakes a waiting agent when another gives back", async () => {
    const call = keeperOf({ net: 1 });
    expect([await call("a", { 0: { net: 1 } }), await call("b", { 0: { net: 1 } })]).toEqual([[0], []]);
    const waiting = call("b", { 0: { net: 1 } }, { serial: 2 });
    expect(await call("a", { 1: { net: 1 } })).toEqual([]);
    expect(await waiting).toEqual([0]);
  });

  it("grants nothing before it knows what is held from the epoch before", async () => {
    const call = keeperOf({ net: 2 }, ["old"]);
    const two = { 0: { net: 1 }, 1: { net: 1 } };
    expect(await call("a", two)).toEqual([]);
    await call("old", { 0: { net: 1 } }, { held: true });
    expect(await call("a", two)).toEqual([0]);
  });

  it("takes nothing back because of a late call", async () => {
    const call = keeperOf({ net: 1 });
    await call("a", { 0: { net: 1 } }, { serial: 5 });
    const late = call("a", { 0: { net: 1 }, 7: { net: 1 } }, { serial: 4 });
    expect([await late, await call("b", { 0: { net: 1 } })]).toEqual([[0], []]);
  });

  it("starves no claim on two resources, and holds up none that needs neither", async () => {
    const call = keeperOf({ x: 1, y: 1, z: 1 });
    const both = { 0: { x: 1, y: 1 } };
    await call("a", { 0: { x: 1 } });
    await call("both", both);
    expect(await call("b", { 0: { y: 1 }, 1: { z: 1 } })).toEqual([0, 1]);
    expect(await call("a", { 1: { x: 1 } })).toEqual([]);
    expect(await call("b", { 2: { y: 1 } })).toEqual([]);
    expect(await call("both", both)).toEqual([0]);
  });
});
