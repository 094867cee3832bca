import { expect, it } from "vitest";
import { type Circumstances, Patience } from "./patience.ts";
import { Setback } from "./setback.ts";

const ALONE = { crowded: false, served: 0 };

/** The pauses until it gives up, with chance at its longest. */
function pauses(setback: Setback, circumstances: (count: number) => Circumstances = () => ALONE): number[] {
  const patience = new Patience(60_000, () => 1);
  const all: number[] = [];
  for (;;) {
    const pause = patience.pauseAfter(setback, circumstances(all.length));
    if (pause === undefined) return all;
    all.push(pause);
  }
}

it("backs off from a busy server until its patience is spent", () => {
  expect(pauses(new Setback("busy", ""))).toEqual([250, 500, 1000, 2000, 4000, 8000, ...Array(5).fill(10_000)]);
});

it("tries five times after a fault, unless our other transfers may be the cause", () => {
  expect(pauses(new Setback("dropped", ""))).toEqual([250, 500, 1000, 2000]);
  expect(pauses(new Setback("dropped", ""), () => ({ crowded: true, served: 0 }))).toHaveLength(11);
});

it("waits longer, but not for ever, while the server serves our other transfers", () => {
  expect(pauses(new Setback("busy", ""), (served) => ({ crowded: true, served }))).toHaveLength(64);
});

it("comes back when it is asked to, unless that is much too late", () => {
  expect(pauses(new Setback("busy", "", 120_000))).toEqual([120_000]);
  expect(pauses(new Setback("busy", "", 3_600_000))).toEqual([]);
});
