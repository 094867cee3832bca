import type { PegasusOptions } from "@freshet/api/pegasus";
import { topologicalOrder } from "@freshet/graph/topology";
import { plan, replica, type Spec, scratch } from "@freshet/test/pegasus-plan";
import fc from "fast-check";
import { describe, expect, it } from "vitest";

describe("reuse", () => {
  const pipeline: Spec[] = [
    { id: "setup" },
    { id: "a", outputs: [scratch("x")], after: ["setup"] },
    { id: "b", inputs: ["x"], outputs: ["y"], profiles: { pegasus: { enable_for_data_reuse: "true" } } },
    { id: "c", inputs: ["y"], outputs: ["z", scratch("log")] },
  ];
  const scope = (value: string) => ({ properties: { "pegasus.data.reuse.scope": value } });

  it.each<[string, Record<string, string>, Partial<PegasusOptions>, string[]]>([
    ["nothing exists", {}, {}, []],
    ["cascades up through scratch files", { y: "" }, {}, ["a", "b"]],
    ["stops at a result that is missing", { z: "" }, {}, ["c"]],
    ["never takes a job without outputs", { y: "", z: "" }, {}, ["a", "b", "c"]],
    ["partial", { y: "", z: "" }, scope("partial"), ["a", "b"]],
    ["none", { y: "", z: "" }, scope("none"), []],
    ["--force", { y: "", z: "" }, { force: true }, []],
    ["--rerun", { y: "", z: "" }, { rerun: ["b"] }, []],
    ["--rerun of the last job", { y: "", z: "" }, { rerun: ["c"] }, ["a", "b"]],
    ["a local replica that is gone", {}, { replicas: [replica("y", "gone")] }, []],
  ])("%s", async (_, files, options, expected) => {
    expect((await plan(pipeline, files, options)).reused).toEqual(expected);
  });

  it("refuses to run again a job that is not there", async () => {
    await expect(plan(pipeline, {}, { rerun: ["d"] })).rejects.toThrow('--rerun: there is no job "d"');
  });

  it("stages in and delivers what a reused job made, and keeps the order through it", async () => {
    const { waitsFor } = await plan(pipeline, { y: "" });
    expect(["c", "stage-out:y", "reused:a"].map(waitsFor)).toEqual([
      ["reused:b", "stage-in:y"],
      ["stage-in:y"],
      ["setup"],
    ]);
  });

  it("leaves every running job an acyclic way to each of its inputs", async () => {
    const job = fc.record({ reads: fc.uniqueArray(fc.nat(7)), transfer: fc.boolean(), exists: fc.boolean() });
    const property = fc.asyncProperty(fc.array(job, { minLength: 1, maxLength: 8 }), async (jobs) => {
      const specs = jobs.map(({ reads, transfer }, n) => ({
        id: `j${n}`,
        inputs: reads.filter((other) => other < n).map((other) => `f${other}`),
        outputs: [{ lfn: `f${n}`, transfer }],
      }));
      const files = Object.fromEntries(jobs.flatMap(({ exists }, n) => (exists ? [[`f${n}`, ""]] : [])));
      const { pegasus, topology } = await plan(specs, files);
      expect(topologicalOrder(topology)).toHaveLength(topology.size);
      expect(pegasus?.outputs).toHaveLength(jobs.filter(({ transfer }) => transfer).length);
    });
    await fc.assert(property, { numRuns: 60 });
  });
});
