import { Adag } from "@freshet/pegasus/adag";
import { plan, type Spec, scratch, yamlOf } from "@freshet/test/pegasus-plan";
import { describe, expect, it } from "vitest";

describe("sub-workflows", () => {
  const sub = (id: string, rest: Partial<Spec> = {}): Spec => ({
    id,
    transformation: "inner.yml",
    subWorkflow: true,
    ...rest,
  });
  const inner = yamlOf([
    { id: "x", inputs: ["f"], outputs: [scratch("tmp")] },
    { id: "y", inputs: ["tmp"], after: ["x"] },
  ]);

  it("plans their jobs with the rest, and keeps their scratch files apart", async () => {
    const jobs = [{ id: "a", outputs: ["f"] }, sub("one", { after: ["a"] }), sub("two"), { id: "z", after: ["one"] }];
    const { waitsFor } = await plan(jobs, { "inner.yml": inner });
    expect(["one/x", "one/y", "two/y", "z"].map(waitsFor)).toEqual([["a"], ["one/x"], ["two/x"], ["one/y"]]);
  });

  const reading = (location?: string): string => {
    const adag = new Adag("inner");
    adag.addJob({ id: "x", transformation: "t", inputs: ["f"] });
    if (location) adag.addReplica("f", location);
    return adag.toYaml();
  };

  it("gives each the file that it lists or has in its input folder, and otherwise the outer one", async () => {
    const jobs = [
      sub("listed", { transformation: "listed.yml" }),
      sub("folder", { transformation: "listed.yml", arguments: ["--input-dir", "in"] }),
      sub("plain"),
      { id: "outer", inputs: ["f"] },
    ];
    const files = { "listed.yml": reading("own"), "inner.yml": reading(), own: "", "in/f": "", f: "" };
    const { waitsFor, params, folder } = await plan(jobs, files);
    const copies = ["listed/x", "folder/x", "plain/x", "outer"].map((id) => params(waitsFor(id)[0]).replicas);
    expect(copies).toEqual(["own", "in/f", "f", "f"].map((name) => [{ location: `${folder}/${name}` }]));
  });

  it("does not put the outer file in the place of one that is missing", async () => {
    await expect(plan([sub("a")], { "inner.yml": reading("gone"), f: "" })).rejects.toThrow(/there is no file .*gone/);
  });

  it("prefers its own replica to an outer job's file, unless its job declares that", async () => {
    const jobs = [{ id: "a", outputs: ["f"] }, sub("own", { after: ["a"] }), sub("handed", { inputs: ["f"] })];
    const { waitsFor } = await plan(jobs, { "inner.yml": reading("own"), own: "" });
    expect(["own/x", "handed/x"].map(waitsFor)).toEqual([["a", "stage-in:f"], ["a"]]);
  });

  it("does not give the outer workflow an inner file in the place of its own input", async () => {
    const files = { "inner.yml": yamlOf([{ id: "x", outputs: [scratch("f")] }]), f: "" };
    const { waitsFor } = await plan([sub("one"), { id: "z", inputs: ["f"] }], files);
    expect(waitsFor("z")).toEqual(["stage-in:f"]);
  });

  it("keeps two runs apart, also where their files pass between deeper workflows", async () => {
    const files = {
      "inner.yml": yamlOf([
        sub("w", { transformation: "w.yml", outputs: [scratch("f")] }),
        sub("r", { transformation: "r.yml" }),
      ]),
      "w.yml": yamlOf([{ id: "x", outputs: [scratch("f")] }]),
      "r.yml": reading(),
    };
    const { waitsFor } = await plan([sub("one"), sub("two")], files);
    expect(["one/r/x", "two/r/x"].map(waitsFor)).toEqual([["one/w/x"], ["two/w/x"]]);
  });

  it("does not take one replica for the results of two runs", async () => {
    const jobs = ["one", "two"].map((id) => sub(id, { arguments: ["--output-dir", id] }));
    const { reused } = await plan(jobs, { "inner.yml": yamlOf([{ id: "x", outputs: ["out"] }]), out: "" });
    expect(reused).toEqual([]);
  });

  it("leaves one that a job writes to be planned during the run", async () => {
    const { params, waitsFor } = await plan(
      [{ id: "a", outputs: [scratch("inner.yml")] }, sub("one")],
      { "inner.yml": inner },
      { force: true },
    );
    expect([waitsFor("one"), params("one").sub_workflow]).toEqual([["a"], expect.anything()]);
  });

  it("hands its job's variables down, and names the profiles that are lost with that job", async () => {
    const profiles = { env: { TIDE: "ebb" }, dagman: { pre: "/bin/true", retry: "2" }, condor: { rank: "Mips" } };
    const { params, warnings } = await plan([sub("one", { profiles })], { "inner.yml": inner, f: "" });
    expect([params("one/x").environment, warnings.map(({ message }) => message)]).toEqual([
      { TIDE: "ebb" },
      ["these settings are ignored: condor.rank, dagman.pre (of a sub-workflow)"],
    ]);
  });

  it("refuses one that includes itself", async () => {
    await expect(plan([sub("a")], { "inner.yml": yamlOf([sub("a")]) })).rejects.toThrow(/nested more than 32 deep/);
  });
});
