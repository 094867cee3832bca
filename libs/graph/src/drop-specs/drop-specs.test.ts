import type { NamedLink } from "@freshet/api/graph";
import { app, CLASSES, data, type Spec } from "@freshet/test/specs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { Json, PhysicalGraph } from "../graph.ts";
import { DropSpecError, readDropSpecs } from "./read.ts";
import { type WriteOptions, writeDropSpecs } from "./write.ts";

const read = (specs: Json[]) => readDropSpecs(specs, "g.json");
const copy = (oid: string, keys: Spec = {}) => app(oid, CLASSES.copy, keys);
const memory = (oid: string, keys: Spec = {}) => data(oid, CLASSES.memory, keys);

function linksOf({ oids, ports, links }: PhysicalGraph): string[] {
  const end = (drop: number, port: number) => [oids[drop], ports[port]].filter(Boolean).join(".");
  return [...links.source].map(
    (source, link) =>
      end(source, links.sourcePort[link]) +
      (links.streaming[link] ? "~" : ">") +
      end(links.target[link], links.targetPort[link]),
  );
}

function written(graph: PhysicalGraph, options?: WriteOptions): Spec[] {
  return JSON.parse(
    Buffer.concat(Array.from(writeDropSpecs(graph, options), (piece) => Buffer.from(piece))).toString(),
  );
}

describe("reading", () => {
  it("counts a link that either end declares once, in the app's order, with both ports", () => {
    const graph = read([
      memory("x", { consumers: [{ a: "io" }] }),
      memory("y"),
      memory("z", { streamingConsumers: ["a"] }),
      copy("a", {
        inputs: ["y", { x: "left" }, { x: "right" }],
        ports: [{ name: "first", oid: "y", direction: "input" }],
      }),
      memory("out", { producers: ["a"], parent: "box" }),
      { oid: "box", categoryType: "Container" },
    ]);
    expect(linksOf(graph)).toEqual(["y>a.first", "x.io>a.left", "x>a.right", "z~a", "a>out", "out>box"]);
  });

  it("shares a template between equal specs only", () => {
    const own = { iid: "0-1", rank: [0, 1], node: "n", weight: 3, reprodata: {} };
    const graph = read([
      copy("a", { x: [1] }),
      copy("b", { x: [1], ...own }),
      copy("c", { x: [2] }),
      copy("d", { y: 1 }),
      copy("e", { z: 1 }),
    ]);
    expect([...graph.templateOf]).toEqual([0, 0, 1, 2, 3]);
    expect(graph).toMatchObject({ locations: [{ node: "n", island: "" }], iids: { 1: "0-1" }, weights: { 1: 3 } });
  });

  it("reads older keys and class names, between a name and reproducibility data", () => {
    const { templates } = read([
      "old.graph",
      { oid: "a", type: "app", app: "dfms.apps.simple.SleepApp", nm: "nap" },
      { oid: "b", type: "plain", storage: "memory" },
      data("c", "dlg.drop.FileDROP"),
      { rmode: "0" },
    ]);
    expect(templates.map(({ dropclass }) => dropclass)).toEqual([CLASSES.sleep, CLASSES.memory, CLASSES.file]);
    expect(templates[0].name).toBe("nap");
  });

  it("tells apps from data by the class, or else by the links", () => {
    const { oids, templates, templateOf } = read([
      { oid: "store", dropclass: "mine.Store" },
      { oid: "lone", dropclass: "mine.App" },
      { oid: "own", dropclass: "mine.App", outputs: ["store"] },
      { oid: "bash", dropclass: CLASSES.bash, app: "an argument" },
      { oid: "file", dropclass: "dlg.drop.FileDROP" },
      { oid: "memory", storage: "Memory" },
    ]);
    expect(oids.filter((_, drop) => templates[templateOf[drop]].isApp)).toEqual(["own", "bash", "lone"]);
    expect(templates[templateOf[oids.indexOf("bash")]].params).toEqual({ app: "an argument" });
    expect(oids).toHaveLength(6);
  });

  it("lists every problem at once", () => {
    const specs = [
      copy("a", { inputs: ["d", "gone"], outputs: ["d"] }),
      memory("d"),
      memory("d"),
      memory("n\0"),
      { oid: "q" },
    ];
    expect(() => read(specs)).toThrow(
      /same oid.*entry 4: it has no usable oid.*"q": it is neither.*names "gone".*cycle: "[ad]" -> "[ad]" -> "[ad]"/s,
    );
  });

  it("hands over the links that leave one part of a graph", () => {
    const outsideLinks: NamedLink[] = [];
    readDropSpecs([copy("a", { streamingInputs: [{ far: "in" }] })], "", { outsideLinks });
    expect(outsideLinks).toEqual([{ source: "far", target: "a", sourcePort: "", targetPort: "in", streaming: true }]);
  });

  it("reads any list, or gives clear problems", () => {
    const key = fc.constantFrom(
      "oid",
      "name",
      "iid",
      "node",
      "island",
      "categoryType",
      "inputs",
      "consumers",
      "parent",
      "ports",
    );
    const value = fc.oneof(
      fc.constantFrom("a", "b", "Data", ["a"], [{ b: 1 }], { toString: 1 }, [{ name: "x", oid: { toString: 1 } }]),
      fc.jsonValue({ maxDepth: 2 }),
    );
    const spec = fc.tuple(
      fc.constantFrom(copy("a"), memory("b"), memory("c")),
      fc.dictionary(key, value, { maxKeys: 3 }),
    );
    fc.assert(
      fc.property(fc.array(spec, { maxLength: 3 }), (specs) => {
        try {
          expect(
            written(read(specs.map(([base, changes]) => ({ ...base, ...changes }) as Json))).length,
          ).toBeLessThanOrEqual(specs.length);
        } catch (error) {
          if (!(error instanceof DropSpecError)) throw error;
        }
      }),
      { numRuns: 1000 },
    );
  });
});

describe("writing", () => {
  it("gives back what was read, whatever its texts", () => {
    const text = fc.string({ unit: "binary", minLength: 1 }).filter((each) => !each.includes("\0"));
    fc.assert(
      fc.property(fc.uniqueArray(text, { minLength: 4, maxLength: 4 }), text, ([a, x, y, box], word) => {
        const graph = read([
          copy(a, {
            inputs: [{ [x]: word }],
            outputs: [y],
            command: word.repeat(20),
            node: word,
            island: "i",
            weight: 1.5,
          }),
          memory(x, { name: word }),
          memory(y),
          { oid: box, categoryType: "Container", children: [x, y] },
        ]);
        expect(read(written(graph))).toEqual(graph);
        expect(written(graph, { indent: true })).toEqual(written(graph));
      }),
      { numRuns: 30 },
    );
  });

  it("writes a graph of many pieces, also into reused memory", () => {
    const inputs = Array.from({ length: 12_000 }, (_, index) => `${"long name ".repeat(10)}${index}`);
    const specs = written(read([...inputs.map((oid) => memory(oid)), copy("a", { inputs })]), { reuse: true });
    expect(specs.map(({ oid }) => oid)).toEqual([...inputs, "a"]);
    expect(specs.at(-1)?.inputs).toEqual(inputs);
  });

  it("puts a drop between two linked apps, and writes the link as it was", () => {
    const graph = read([copy("a", { outputs: [{ b: "done" }] }), copy("b")]);
    expect(graph.oids).toEqual(["a", "b", "a->b"]);
    expect(written(graph)).toMatchObject([{ outputs: [{ b: "done" }] }, { inputs: ["a"] }]);
  });

  it("gives a Branch its ports and a library its rank", () => {
    const branch = app("b", "dlg.apps.simple.Branch", { outputs: [{ yes: "true" }] });
    const specs = written(read([branch, memory("yes"), app("c", "dlg.apps.dynlib.DynlibApp", { iid: "0-3" })]));
    expect(specs).toMatchObject([{ ports: [{ name: "true", oid: "yes", direction: "output" }] }, {}, { rank: [0, 3] }]);
  });
});

it("fills $Store.key from the EnvironmentVariables drop of that name", () => {
  const store = data("Env", "dlg.data.drops.environmentvar_drop.EnvironmentVarDROP", { band: "L", beams: 0 });
  const keys = { command: "image $Env.band.ms $Env.other $HOME.bak", applicationArgs: { n: { value: "$Env.beams" } } };
  expect(read([store, copy("a", keys)]).templates[1].params).toEqual({
    command: "image L.ms $Env.other $HOME.bak",
    applicationArgs: { n: { value: 0 } },
  });
});
