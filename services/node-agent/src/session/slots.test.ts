import { describe, expect, it } from "vitest";
import { type Claimant, Slots } from "./slots.ts";

const settle = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, 1));

/** Sessions whose apps, named like "a2" for two cores, run until they are ended. */
function host(cores: number, ...sessions: string[][]) {
  const slots = new Slots(cores, 100);
  const running = new Map<string, () => void>();
  for (const apps of sessions) {
    const claimant: Claimant = {
      nextDemand: () =>
        apps[0] ? { cpus: Number(apps[0][1]), memoryBytes: Number(apps[0].slice(2)), site: "" } : undefined,
      startNext: () => new Promise((resolve) => running.set(apps.shift() as string, resolve)),
    };
    slots.add(claimant);
  }
  slots.fill();
  return async (ending?: string): Promise<string[]> => {
    if (ending) running.get(ending)?.();
    if (ending) running.delete(ending);
    await settle();
    return [...running.keys()];
  };
}

describe("slots", () => {
  it("lets nothing overtake an app that needs more cores", async () => {
    const after = host(2, ["a1", "b2", "c1"]);
    expect(await after()).toEqual(["a1"]);
    expect(await after("a1")).toEqual(["b2"]);
    expect(await after("b2")).toEqual(["c1"]);
  });

  it("gives sessions turns", async () => {
    const after = host(1, ["a1", "b1"], ["x1", "y1"]);
    expect([await after(), await after("a1"), await after("x1")].flat()).toEqual(["a1", "x1", "b1"]);
  });

  it("counts memory, and gives the whole host to an app that asks for more", async () => {
    const after = host(4, ["a160", "b160", "c9"]);
    expect([await after(), await after("a160"), await after("b160")]).toEqual([["a160"], ["b160"], ["c9"]]);
  });
});
