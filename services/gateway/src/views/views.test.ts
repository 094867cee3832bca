import { Agent } from "@freshet/api/session";
import { readDropSpecs } from "@freshet/graph/drop-specs/read";
import type { PhysicalGraph } from "@freshet/graph/graph";
import { buildTopology } from "@freshet/graph/topology";
import { bash, file, type Spec } from "@freshet/test/specs";
import { describe, expect, it } from "vitest";
import { countStates, outlineOf, shapeOf } from "./outline.ts";
import { sortBy } from "./sorting.ts";
import { type ActualTimes, type PlannedGraph, timelineOf } from "./timeline.ts";
import { hostLoads } from "./usage.ts";

/** Drops that `spans` leaves out have not started. */
function timesOf({ oids }: PhysicalGraph, spans: Record<string, number[]>): ActualTimes {
  return {
    origin: 1_000,
    deployedAt: 1_000,
    epoch: 1,
    states: oids.map((oid) => (spans[oid] ? "completed" : "waiting")),
    start: Float64Array.from(oids, (oid) => spans[oid]?.[0] ?? Number.NaN),
    end: Float64Array.from(oids, (oid) => spans[oid]?.[1] ?? 0),
  };
}

function planned(specs: Spec[], spans: Record<string, number[]>): PlannedGraph {
  const graph = readDropSpecs(specs, "");
  const { start, end } = timesOf(graph, spans);
  const summary = { algorithm: "heft", hosts: ["a"], makespan: Math.max(...end), lowerBound: 0, dataMoved: 0 };
  const placement = { ...summary, start, end, priority: start, hostOf: new Int32Array(start.length) };
  return { graph, topology: buildTopology(graph), placement };
}

describe("a timeline", () => {
  const join = planned(
    [
      ...["left", "right"].flatMap((side) => [bash(side, "", { outputs: [`${side}.out`] }), file(`${side}.out`)]),
      bash("join", "", { inputs: ["left.out", "right.out"] }),
    ],
    { left: [0, 5], right: [0, 2], join: [5, 6] },
  );

  it("finds the critical path of the plan and that of the run, which may differ", () => {
    const actual = timesOf(join.graph, { left: [0, 1], right: [0, 7], join: [8, 10] });
    const { hosts, critical, to } = timelineOf(join, actual, {});
    const onPath = [hosts[0].planned, hosts[0].actual].map((track) =>
      track?.bars.filter((bar) => bar.critical).map(({ name }) => name),
    );
    expect(onPath).toEqual([
      ["left", "join"],
      ["right", "join"],
    ]);
    expect([critical, to, hosts[0].actual?.lanes]).toEqual([{ apps: 2, seconds: 9 }, 10, 2]);
  });

  it("leaves out what has not started, and what is outside its span", () => {
    const actual = timesOf(join.graph, { left: [0, 1], right: [0, 7] });
    const [host] = timelineOf(join, actual, { only: "actual", from: 2, to: 9 }).hosts;
    expect([host.planned, host.actual?.bars.map(({ name }) => name)]).toEqual([undefined, ["right"]]);
  });

  it("starts a recovery's plan when it was made, without the apps that were over", () => {
    const again = planned([bash("over", ""), bash("left", "")], { over: [0, 0], left: [0, 2] });
    again.placement.createdAt = 61_000;
    const { hosts, replanned } = timelineOf(again, { ...timesOf(again.graph, { over: [0, 1] }), epoch: 2 }, {});
    expect([replanned, hosts[0].planned?.bars]).toMatchObject([true, [{ name: "left", from: 60, to: 62 }]]);
  });

  it("shows the load of apps that are too many, and bars again when zoomed in", () => {
    const oids = Array.from({ length: 4_000 }, (_, app) => `app${app}`);
    const spans = Object.fromEntries(oids.map((oid, app) => [oid, [app >> 2, (app >> 2) + 1]]));
    const many = planned(
      oids.map((oid) => bash(oid, "")),
      spans,
    );
    expect(new Set(timelineOf(many, undefined, {}).hosts[0].planned?.load)).toEqual(new Set([4]));
    expect(timelineOf(many, undefined, { from: 10.1, to: 11.9 }).hosts[0].planned?.bars).toHaveLength(8);
  });
});

it("gives a host's load as the cores that its running apps asked for", () => {
  const spans = { wide: [0, 1], narrow: [0.5, 2] };
  const run = planned([bash("wide", "", { num_cpus: 4 }), bash("narrow", ""), bash("unstarted", "")], spans);
  const [{ cores, load }] = hostLoads(run, timesOf(run.graph, spans), [Agent.create({ name: "a", cores: 8 })]);
  expect([cores, ...[0.1, 0.4, 0.9].map((share) => load[share * load.length])]).toEqual([8, 4, 5, 1]);
});

it("sorts numbers within names by their value, and what has no key last in both directions", () => {
  const names = ["tile10", undefined, "tile9", "Bias"];
  expect(sortBy(names, (name) => name)).toEqual(["Bias", "tile9", "tile10", undefined]);
  expect(sortBy(names, (name) => name, true)).toEqual(["tile10", "tile9", "Bias", undefined]);
});

describe("an outline", () => {
  function boxesOf(specs: Spec[]): { boxes: string[]; links: string[] } {
    const shape = shapeOf(readDropSpecs(specs, ""));
    const { groups, links } = outlineOf(shape, countStates(shape));
    return {
      boxes: groups.map(({ name, counts }) => `${counts.waiting} ${name}`),
      links: links.map(({ source, target }) => `${groups[source].name} > ${groups[target].name}`),
    };
  }
  const step = (app: string, name: string, input: string, output: string): Spec[] => [
    bash(app, "", { name, inputs: [input], outputs: [output] }),
    file(output),
  ];

  it("counts the drops of a logical node together, but not those that are merely alike", () => {
    const specs = [file("raw"), ...step("a", "image", "raw", "left"), ...step("b", "image", "raw", "right")];
    expect(boxesOf(specs).boxes).toEqual(["1 raw", "2 image", "1 left", "1 right"]);
  });

  it("puts apps of one name in one box, with the files that they use alike", () => {
    const job = (part: string): Spec[] => [
      file(part),
      bash(`count-${part}`, `wc ${part}`, { name: "count", inputs: ["rules", part], outputs: [`${part}.sum`] }),
      file(`${part}.sum`),
    ];
    expect(boxesOf([file("rules"), ...job("north"), ...job("south")])).toEqual({
      boxes: ["1 rules", "2 for count", "2 count", "2 from count"],
      links: ["rules > count", "for count > count", "count > from count"],
    });
  });

  it("keeps apart the nodes of one name that were drawn in EAGLE", () => {
    const drawn = ["a", "b"].map((key) => bash(key, "", { name: "copy", lg_key: key }));
    expect(boxesOf(drawn).boxes).toEqual(["1 copy", "1 copy"]);
  });

  it("merges the apps of a large graph by their names, and files by the apps that make them", () => {
    const tile = (n: number): Spec[] => [
      ...step(`p${n}`, `project_${n}`, "raw", `tile_${n}.fits`),
      ...step(`f${n}`, "fit", `tile_${n}.fits`, `${n.toString(36)}.txt`),
    ];
    expect(boxesOf([file("raw"), ...Array.from({ length: 500 }, (_, n) => tile(n)).flat()])).toEqual({
      boxes: ["1 raw", "500 project_#", "500 tile_#.fits", "500 fit", "500 from fit"],
      links: ["raw > project_#", "project_# > tile_#.fits", "tile_#.fits > fit", "fit > from fit"],
    });
  });

  it("stays small whatever the names are", () => {
    const names = Array.from({ length: 500 }, (_, n) => String.fromCodePoint(0x4e00 + n));
    expect(boxesOf(names.map((name) => bash(name, ""))).boxes).toEqual(["500 BashShellApp"]);
  });
});

describe("the boxes of a Scatter with items", () => {
  it("are one for each drawn node, although every copy has a command of its own", () => {
    const copies = ["a", "b", "c"].map((item) => bash(item, `wc ${item}`, { name: "count", lg_key: "1" }));
    const namesake = bash("other", "wc d", { name: "count", lg_key: "2" });
    const { groupOf, merged } = shapeOf(readDropSpecs([...copies, namesake], ""));
    expect([[...groupOf], merged]).toEqual([[0, 0, 0, 1], false]);
  });
});
