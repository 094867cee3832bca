import type { PlanningOptions } from "@freshet/api/planning";
import { demandOf } from "@freshet/graph/demand";
import { isApp, type PhysicalGraph, templateOf } from "@freshet/graph/graph";
import type { Placement } from "@freshet/graph/plan";
import { hasMetis } from "@freshet/test/metis";
import { Jobs, layers, mosaic, pipelines } from "@freshet/test/workflow-shapes";
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { outlineOf } from "../outline.ts";
import type { PlanningHost } from "../planner.ts";
import { solve } from "../solve.ts";
import { ALGORITHMS } from "./registry.ts";

function hostsOf(...cores: number[]): PlanningHost[] {
  return cores.map((count, index) => ({ name: `h${index}`, island: "", site: "*", cores: count, memoryBytes: 0 }));
}

async function place(
  graph: PhysicalGraph,
  hosts: PlanningHost[],
  given: Partial<PlanningOptions> = {},
): Promise<Placement> {
  const options = { algorithm: "", ...given };
  return (await solve(outlineOf({ graph, hosts, options }), options, () => {})).placement;
}

const rarely = <T>(value: fc.Arbitrary<T>): fc.Arbitrary<T | undefined> =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: 5 }, value);

const jobLists = fc.array(
  fc.record({
    seconds: fc.nat(20),
    transfer: fc.nat(20),
    inputs: fc.array(fc.nat(99), { maxLength: 3 }),
    cpus: fc.nat(4),
    memory: fc.nat(8),
    site: rarely(fc.constant("north")),
    pinned: rarely(fc.constant("h0")),
    force: rarely(fc.constantFrom("x", "y")),
    stream: rarely(fc.nat(99)),
  }),
  { maxLength: 14, size: "max" },
);

/** The first host can take any app. */
const hostLists = fc
  .array(fc.record({ cores: fc.integer({ min: 1, max: 6 }), memory: fc.integer({ min: 1, max: 12 }) }), {
    maxLength: 4,
  })
  .map((rest) =>
    [{ cores: 4, memory: 8 }, ...rest].map(({ cores, memory }, index) => ({
      ...hostsOf(cores)[0],
      name: `h${index}`,
      site: index % 2 === 0 ? "north" : "south",
      memoryBytes: memory * 2 ** 20,
    })),
  );

function expectFeasible(graph: PhysicalGraph, hosts: PlanningHost[], placement: Placement): void {
  const { hostOf, start, end } = placement;
  const { source, target, streaming } = graph.links;
  expect(hostOf).toHaveLength(graph.oids.length);
  expect(hostOf.every((host) => host >= 0 && host < hosts.length)).toBe(true);
  expect(placement.makespan).toBe(Math.max(0, ...end));
  expect(placement.makespan).toBeGreaterThanOrEqual(placement.lowerBound - 1e-9);
  for (let link = 0; link < source.length; link++) {
    const [from, to] = [source[link], target[link]];
    if (isApp(graph, from) || streaming[link]) expect(hostOf[to]).toBe(hostOf[from]);
    const transfer = hostOf[from] === hostOf[to] ? 0 : graph.weights[from];
    expect(streaming[link] ? end[to] : start[to]).toBeGreaterThanOrEqual(end[from] + transfer);
  }
  const apps = [...hostOf.keys()].filter((drop) => isApp(graph, drop));
  const paramsOf = (app: number) => templateOf(graph, app).params;
  const holders = apps.filter((app) => !target.some((drop, link) => drop === app && streaming[link]));
  for (const app of apps) {
    const host = hosts[hostOf[app]];
    const running = holders.filter(
      (other) => hostOf[other] === hostOf[app] && start[other] <= start[app] && start[app] < end[other],
    );
    const demands = running.map((other) => demandOf(paramsOf(other)));
    expect(demands.reduce((sum, { cpus }) => sum + cpus, 0)).toBeLessThanOrEqual(host.cores);
    expect(demands.reduce((sum, { memoryBytes }) => sum + memoryBytes, 0)).toBeLessThanOrEqual(host.memoryBytes);
    expect(["", host.site]).toContain(demandOf(paramsOf(app)).site);
    expect([undefined, host.name]).toContain(graph.locations[graph.locationOf[app]]?.node);
    const force = paramsOf(app).exclusive_force;
    if (force) expect(hostOf[app]).toBe(hostOf[apps.filter((other) => paramsOf(other).exclusive_force === force)[0]]);
  }
}

describe.each(Object.keys(ALGORITHMS))("%s", (algorithm) => {
  const test = it.skipIf(algorithm === "metis" && !hasMetis());

  test("places each drop once, within the hosts' limits and the graph's constraints", async () => {
    const property = fc.asyncProperty(jobLists, hostLists, async (list, hosts) => {
      const jobs = new Jobs();
      for (const [index, { seconds, transfer, inputs, cpus, memory, site, pinned, force, stream }] of list.entries()) {
        const earlier = (picks: number[]): number[] => (index === 0 ? [] : picks.map((pick) => 2 * (pick % index)));
        const params = { num_cpus: cpus, memory_mb: memory, execution_site: site, exclusive_force: force };
        const streams = earlier(stream === undefined ? [] : [stream]);
        jobs.add("app", seconds, earlier(inputs), { params, transfer, node: pinned, streams });
      }
      const graph = jobs.build();
      expectFeasible(graph, hosts, await place(graph, hosts, { algorithm, topEdges: 2, swarmSize: 4 }));
    });
    await fc.assert(property, { numRuns: 40 });
  });

  test("gives the same plan for the same seed", async () => {
    const once = () => place(mosaic(4), hostsOf(2, 2, 1), { algorithm, seed: 7, topEdges: 2 });
    expect(await once()).toEqual(await once());
  });
});

it.each([
  ["mosaic", mosaic(9)],
  ["pipelines", pipelines(13, 3)],
  ["layers", layers(9, 5)],
])("auto beats heft and mysarkar on %s", async (_, graph) => {
  const makespanBy = async (algorithm: string) => (await place(graph, hostsOf(2, 2, 2), { algorithm })).makespan;
  expect(await makespanBy("auto")).toBeLessThan(Math.min(await makespanBy("heft"), await makespanBy("mysarkar")));
});

it.each(["pso", "sa", "mcts"])(
  "%s improves on edge zeroing, and with a deadline saves partitions",
  async (algorithm) => {
    const [graph, hosts] = [layers(5, 4), hostsOf(2, 2)];
    const solved = (options: PlanningOptions) => solve(outlineOf({ graph, hosts, options }), options, () => {});
    const plain = (await solved({ algorithm: "mysarkar" })).solution;
    expect((await solved({ algorithm })).solution.makespan).toBeLessThan(plain.makespan);
    const { solution } = await solved({ algorithm, deadline: 2 * plain.makespan });
    expect(solution.partitions).toBeLessThan(plain.partitions ?? 0);
    expect(solution.makespan).toBeLessThanOrEqual(2 * plain.makespan);
  },
);

it("min_num_parts uses the fewest hosts that meet the deadline", async () => {
  const jobs = new Jobs();
  for (let job = 0; job < 12; job++) jobs.add("work", 10);
  const hostsUsed = async (deadline?: number) =>
    new Set((await place(jobs.build(), hostsOf(...Array(8).fill(2)), { algorithm: "min_num_parts", deadline })).hostOf)
      .size;
  expect([await hostsUsed(60), await hostsUsed(30), await hostsUsed(29), await hostsUsed()]).toEqual([1, 2, 3, 6]);
});

it.for(["auto", "heft", "dsc", "mysarkar", "metis"])(
  "%s loads unequal hosts by their cores",
  async (algorithm, { skip }) => {
    skip(algorithm === "metis" && !hasMetis());
    const jobs = new Jobs();
    for (let job = 0; job < 80; job++) jobs.add("work", 10);
    expect((await place(jobs.build(), hostsOf(1, 2, 5), { algorithm })).makespan).toBeLessThanOrEqual(
      algorithm === "metis" ? 110 : 100,
    );
  },
);

it("spreads a graph without weights evenly, and keeps its chains together", async () => {
  const jobs = new Jobs();
  const root = jobs.add("split", 0);
  const chains = Array.from({ length: 30 }, () => {
    const chain = [jobs.add("a", 0, [root])];
    for (let stage = 0; stage < 3; stage++) chain.push(jobs.add("b", 0, [chain[stage]]));
    return chain;
  });
  jobs.add(
    "join",
    0,
    chains.map((chain) => chain[3]),
  );
  const { hostOf } = await place(jobs.build(), hostsOf(4, 4, 4));
  expect(chains.filter((chain) => chain.some((app) => hostOf[app] !== hostOf[chain[0]]))).toEqual([]);
  expect([0, 1, 2].map((host) => chains.filter((chain) => hostOf[chain[0]] === host).length)).toEqual([10, 10, 10]);
});

it("says how to get libmetis", async ({ onTestFinished }) => {
  vi.stubEnv("FRESHET_METIS_LIBRARY", "/missing/libmetis.so");
  onTestFinished(() => void vi.unstubAllEnvs());
  await expect(place(mosaic(4), hostsOf(2, 2), { algorithm: "metis" })).rejects.toThrow(
    /needs libmetis 5[\s\S]*libmetis5 on Debian/,
  );
});
