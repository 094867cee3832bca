import { plan, type Spec, scratch } from "@freshet/test/pegasus-plan";
import { describe, expect, it } from "vitest";

describe("order", () => {
  it("follows files as well as declared dependencies", async () => {
    const { waitsFor } = await plan([
      { id: "c", inputs: ["f"], after: ["b"] },
      { id: "a", outputs: ["f"] },
      { id: "b" },
    ]);
    expect(waitsFor("c")).toEqual(["a", "b"]);
  });

  it("gives each chain its own version of a name that both use", async () => {
    const chain = (n: number): Spec[] => [
      { id: `w${n}`, outputs: [scratch("tmp")] },
      { id: `m${n}`, after: [`w${n}`] },
      { id: `r${n}`, inputs: ["tmp"], after: [`m${n}`] },
    ];
    const { waitsFor } = await plan([...chain(1), ...chain(2)]);
    expect([waitsFor("r1"), waitsFor("r2")]).toEqual([
      ["m1", "w1"],
      ["m2", "w2"],
    ]);
  });

  it("passes an inout file along, and delivers only its last version", async () => {
    const edit = (id: string): Spec => ({ id, inputs: ["db"], outputs: ["db"] });
    const { waitsFor, reused, pegasus } = await plan([edit("a"), edit("b"), { id: "c", inputs: ["db"] }], { db: "" });
    expect(["a", "b", "stage-out:db"].map(waitsFor)).toEqual([["stage-in:db"], ["a"], ["b"]]);
    expect([waitsFor("c"), reused, pegasus?.outputs.length]).toEqual([["a", "b"], [], 1]);
  });

  it("gives the original to a job that is declared before the one that rewrites it", async () => {
    const { waitsFor } = await plan(
      [
        { id: "a", inputs: ["f"] },
        { id: "b", outputs: ["f"], after: ["a"] },
      ],
      { f: "" },
    );
    expect(waitsFor("a")).toEqual(["stage-in:f"]);
  });

  it("names a cycle", async () => {
    await expect(
      plan([
        { id: "a", after: ["b"] },
        { id: "b", after: ["a"] },
      ]),
    ).rejects.toThrow(/cycle: b, a/);
    const implied = [
      { id: "a", inputs: ["y"], outputs: ["x"] },
      { id: "b", inputs: ["x"], outputs: ["y"] },
    ];
    await expect(plan(implied)).rejects.toThrow(/cycle: b, a/);
  });
});
