import { NO_DEMAND } from "@freshet/graph/demand";
import { afterEach, describe, expect, it, vi } from "vitest";
import type { Size } from "./room.ts";
import { type HostSize, type Lane, Slots } from "./slots.ts";

const settle = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, 1));

type App = Partial<Size> & { name: string; seconds?: number };

/** Sessions whose apps run until they are ended. A name like "a2" stands for two cores, and "a160" adds 60 bytes. */
function host(size: number | Omit<HostSize, "memoryBytes">, ...sessions: (string | App)[][]) {
  const slots = new Slots({ memoryBytes: 100, ...(typeof size === "number" ? { cores: size } : size) });
  const running = new Map<string, { shown: string; end(): void }>();
  const laneOf = (app: App, leave: () => void): Lane => ({
    length: 1,
    sizeAt: () => ({ ...NO_DEMAND, cpus: Number(app.name[1] ?? 1), memoryBytes: Number(app.name.slice(2)), ...app }),
    secondsAt: () => app.seconds ?? 0,
    claimLimits: () => true,
    start(_, gpus) {
      leave();
      const shown = gpus.length > 0 ? `${app.name}@${gpus}` : app.name;
      return new Promise((end) => running.set(app.name, { shown, end }));
    },
  });
  for (const apps of sessions) {
    const lanes = new Map<unknown, Lane>();
    for (const app of apps)
      lanes.set(
        app,
        laneOf(typeof app === "string" ? { name: app } : app, () => lanes.delete(app)),
      );
    slots.add({ lanes: (needingCores) => (needingCores ? [...lanes.values()] : []) });
  }
  slots.fill();
  return async (ending?: string): Promise<string[]> => {
    if (ending) running.get(ending)?.end();
    if (ending) running.delete(ending);
    await settle();
    await new Promise(setImmediate);
    return [...running.values()].map(({ shown }) => shown);
  };
}

afterEach(() => vi.restoreAllMocks());

describe("slots", () => {
  it("lets nothing of unknown length overtake an app that needs more cores", async () => {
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

describe("overtaking", () => {
  const lasting = (name: string, seconds: number): App => ({ name, seconds });

  it("is for an app that ends before the wide one could start", async () => {
    const after = host(3, [lasting("a1", 100), "w3", lasting("l1", 200), lasting("e1", 5), lasting("s1", 10)]);
    expect(await after()).toEqual(["a1", "s1"]);
  });

  it("is for an app that takes only what the wide one will not need", async () => {
    const after = host(5, ["a3", "w4", "x1", "y1"]);
    expect([await after(), await after("a3")]).toEqual([
      ["a3", "x1"],
      ["x1", "w4"],
    ]);
  });

  it("does not count on an app of unknown length to go on running", async () => {
    expect(await host(2, ["a1", "w2", lasting("s1", 2)])()).toEqual(["a1"]);
  });

  it("ends when the wide app was due, however wrong the estimates are", async () => {
    const clock = vi.spyOn(performance, "now").mockReturnValue(1_000);
    const after = host(
      2,
      [lasting("a1", 100), "w2"],
      [..."pqr"].map((name) => lasting(`${name}1`, 2)),
    );
    expect([await after(), await after("p1")].flat()).toEqual(["a1", "p1", "a1", "q1"]);
    clock.mockReturnValue(101_000);
    expect([await after("a1"), await after("q1")].flat()).toEqual(["q1", "w2"]);
  });
});

describe("GPUs and named resources", () => {
  const using = (name: string, gpus: number): App => ({ name, gpus });

  it("gives each app devices of its own, and gathers fractions on one", async () => {
    const thirds = [..."abc"].map((name) => using(name, 1 / 3));
    const after = host({ cores: 9, gpus: ["4", "6", "7"] }, [...thirds, using("d", 2), using("e", 0.5)]);
    expect(await after()).toEqual(["a@4", "b@4", "c@4", "d@6,7"]);
    expect(await after("a")).toEqual(["b@4", "c@4", "d@6,7"]);
    expect(await after("b")).toEqual(["c@4", "d@6,7", "e@4"]);
  });

  it("keeps the cores busy while apps wait for a GPU, but not the GPU from them", async () => {
    const after = host({ cores: 3, gpus: ["0"] }, [using("a", 0.5), using("b", 1), using("c", 0.5), "x", "y"]);
    expect([await after(), await after("a")]).toEqual([
      ["a@0", "x", "y"],
      ["x", "y", "b@0"],
    ]);
  });

  it("counts a resource across sessions, and starves no app that needs much of it", async () => {
    const needing = (name: string, licence: number): App => ({ name, resources: { licence } });
    const after = host({ cores: 9, resources: { licence: 2 } }, [needing("a", 1), needing("c", 1)], [needing("b", 2)]);
    expect([await after(), await after("a"), await after("b")]).toEqual([["a"], ["b"], ["c"]]);
  });
});
