import { GraphBuilder } from "@freshet/graph/builder";
import type { Params } from "@freshet/graph/graph";
import { InputError } from "@freshet/input/problems";
import { Jobs } from "@freshet/test/workflow-shapes";
import { describe, expect, it } from "vitest";
import { plan } from "./main.ts";
import type { PlanningHost, PlanningRequest } from "./planner.ts";

function host(name: string, cores = 2, rest: Partial<PlanningHost> = {}): PlanningHost {
  return { name, island: "", site: "*", cores, memoryBytes: 0, ...rest };
}

function planOn(jobs: Jobs, hosts: PlanningHost[], rest: Partial<PlanningRequest> = {}) {
  return plan({ graph: jobs.build(), hosts, options: { algorithm: "heft" }, ...rest });
}

function pinned(...nodes: string[]): Jobs {
  const jobs = new Jobs();
  for (const node of nodes) jobs.add("work", 1, [], { node });
  return jobs;
}

const ofApps = (column: Int32Array | Float64Array): number[] => [...column].filter((_, drop) => drop % 2 === 0);

describe("prediction", () => {
  it("starts the longest path first, and lets nothing pass a top app that waits for cores", async () => {
    const jobs = new Jobs();
    jobs.add("short", 1);
    jobs.add("wide", 5, [], { params: { num_cpus: 2 } });
    jobs.add("long", 9);
    const { start, makespan, lowerBound } = await planOn(jobs, [host("a")]);
    expect({ start: ofApps(start), makespan, lowerBound }).toEqual({ start: [14, 9, 0], makespan: 15, lowerBound: 10 });
  });

  it("runs the reader of a stream beside its writer, on no core", async () => {
    const jobs = new Jobs();
    jobs.add("after", 1, [jobs.add("read", 1, [], { streams: [jobs.add("write", 4)] })]);
    const { start, end, lowerBound } = await planOn(jobs, [host("a", 1)]);
    expect([ofApps(start), ofApps(end), lowerBound]).toEqual([[0, 0, 4], [4, 4, 5], 5]);
  });

  it("moves data once to each host that reads it", async () => {
    const jobs = new Jobs();
    const source = jobs.add("source", 1, [], { node: "a", transfer: 7 });
    for (const node of ["a", "b", "b"]) jobs.add("reader", 1, [source], { node });
    const { start, dataMoved } = await planOn(jobs, [host("a"), host("b")]);
    expect([ofApps(start), dataMoved]).toEqual([[0, 1, 8, 8], 7]);
  });

  it("puts data with its first producer, or else its first consumer", async () => {
    const builder = new GraphBuilder();
    const [app, data] = [true, false].map((isApp) =>
      builder.addTemplate({ isApp, dropclass: "", name: "", params: {} }),
    );
    const [input, output] = ["input", "output", "alone"].map((oid) => builder.addDrop(oid, data, { weight: 3 }));
    for (const node of ["b", "a"]) {
      const drop = builder.addDrop(node, app, { weight: 1, location: { node, island: "" } });
      builder.addLink(input, drop);
      builder.addLink(drop, output);
    }
    const { hostOf, makespan } = await planOn(new Jobs(), [host("a"), host("b")], { graph: builder.build() });
    expect([[...hostOf], makespan]).toEqual([[1, 1, 0, 1, 0], 7]);
  });
});

describe("pins", () => {
  const hosts = [host("a"), host("b:8001"), host("c")];

  it("reads names with and without ports, and numbers", async () => {
    const { hostOf } = await planOn(pinned("c:8000:5555:6666", "b", "b:8001:1:2", "#2", "#0"), hosts);
    expect(ofApps(hostOf)).toEqual([2, 1, 1, 2, 0]);
  });

  it("merges surplus partitions, and keeps localhost together", async () => {
    const nodes = ["#0", "#9", "localhost:8000"];
    const hostOf = ofApps((await planOn(pinned(...nodes, ...nodes), hosts)).hostOf);
    expect(hostOf.slice(3)).toEqual(hostOf.slice(0, 3));
    expect(new Set(hostOf).size).toBe(3);
  });

  it("refuses an unknown host, unless the graph is shrunk onto a single one", async () => {
    await expect(planOn(pinned("z"), hosts)).rejects.toThrow('pinned to "z", but the hosts are a, b:8001, c');
    await expect(planOn(pinned("z"), [host("a")])).rejects.toThrow(InputError);
    expect((await planOn(pinned("z"), [host("a")], { shrinkToFit: true })).makespan).toBe(1);
  });

  it("lets fixed hosts override locations and the deadline", async () => {
    const rest = { fixed: Int32Array.of(2, 1, -1, -1), options: { algorithm: "heft", deadline: 0.1 } };
    expect([...(await planOn(pinned("z", "z"), hosts, rest)).hostOf]).toEqual([2, 1, 0, 0]);
  });
});

describe("refusals", () => {
  const hosts = [
    host("small", 2, { memoryBytes: 2 ** 30, site: "x" }),
    host("large", 4, { memoryBytes: 2 ** 29, site: "x" }),
  ];

  it("names every kind of app that fits nowhere, with the figures", async () => {
    const jobs = new Jobs();
    jobs.add("wide", 1, [], { params: { num_cpus: 6 } });
    jobs.add("fat", 1, [], { params: { num_cpus: 3, memory_mb: 600 } });
    expect((await planOn(jobs, hosts, { shrinkToFit: true })).makespan).toBe(2);
    jobs.add("far", 1, [], { params: { execution_site: "y" } });
    await expect(planOn(jobs, hosts)).rejects.toThrow(
      /"wide".*6 cores.*large, has 4\n.*\n.*"fat".*600 MiB.*512 MiB\n.*\n.*"far".*site "y"/,
    );
  });

  it.each([
    [{ deadline: 9 }, "the deadline is 9 s, but the critical path takes 10 s"],
    [{ deadline: 11 }, "the work takes at least 15 s on 6 cores"],
    [{ deadline: 16 }, "the best plan that auto found takes 20 s"],
    [{ algorithm: "mysarkar", maxMemoryBytes: 2 ** 20 }, "an app needs 2 MiB, but a partition has 1 MiB"],
    [{ algorithm: "constructor" }, 'there is no algorithm "constructor"'],
    [{ timeBudget: Number.NaN }, "the time budget is NaN"],
  ])("refuses %o", async (options, message) => {
    const jobs = new Jobs();
    for (let job = 0; job < 9; job++) jobs.add("work", 10, [], { params: { memory_mb: 2 } });
    const failure = await planOn(jobs, hosts, { options: { algorithm: "", ...options } }).catch((error) => error);
    expect(failure).toBeInstanceOf(InputError);
    expect(failure.message).toContain(message);
  });
});

describe("GPUs and named resources", () => {
  function asking(count: number, params: Params): Jobs {
    const jobs = new Jobs();
    for (let job = 0; job < count; job++) jobs.add("work", 10, [], { params });
    return jobs;
  }
  const hosts = [host("plain", 64), ...["a", "b"].map((name) => host(name, 8, { gpus: 1, resources: { disk: 2 } }))];

  it.each<[Params, number]>([
    [{ num_gpus: 1 }, 40],
    [{ num_gpus: 0.25 }, 10],
    [{ num_cpus: 0, resources: "disk=1" }, 20],
    [{ session_limits: "net=2" }, 40],
    [{ num_gpus: 0.5, session_limits: "net=4", resources: "net=4" }, 80],
  ])("spread eight apps that ask for %j over %i s", async (params, seconds) => {
    for (const algorithm of ["heft", "auto"]) {
      const { makespan, lowerBound } = await planOn(asking(8, params), hosts, { options: { algorithm } });
      expect([makespan, lowerBound]).toEqual([seconds, seconds]);
    }
  });

  it("make no difference to the partitions of a graph that asks for none", async () => {
    const { hostOf } = await planOn(pinned("#1", "#0"), [host("a", 2, { gpus: 1 }), host("b")]);
    expect(ofApps(hostOf)).toEqual([1, 0]);
  });

  it("let other apps have the cores while one waits", async () => {
    const jobs = asking(2, { num_gpus: 1 });
    jobs.add("other", 1);
    expect(ofApps((await planOn(jobs, [host("a", 2, { gpus: 1 })])).start)).toEqual([0, 10, 0]);
  });

  it("set no limit on imagined hosts, or in a simulated run", async () => {
    const jobs = asking(2, { num_gpus: 4, resources: "tape=1" });
    await expect(planOn(jobs, [host("a")])).rejects.toThrow("it needs 4 GPUs, but there is none on a");
    expect((await planOn(jobs, [host("a")], { hostsAreImagined: true })).makespan).toBe(10);
    expect((await planOn(jobs, [host("a")], { shrinkToFit: true })).makespan).toBe(10);
  });

  it("are refused to the reader of a stream", async () => {
    const builder = new GraphBuilder();
    const add = (oid: string, isApp: boolean, params: Params = {}): number =>
      builder.addDrop(oid, builder.addTemplate({ isApp, dropclass: "", name: oid, params }));
    const [writer, pipe, reader] = [add("writer", true), add("pipe", false), add("reader", true, { num_gpus: 1 })];
    builder.addLink(writer, pipe);
    builder.addLink(pipe, reader, { streaming: true });
    await expect(plan({ graph: builder.build(), hosts, options: { algorithm: "" } })).rejects.toThrow("reads a stream");
  });
});
