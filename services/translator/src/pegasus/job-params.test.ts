import { catalog, plan, type Spec, yamlOf } from "@freshet/test/pegasus-plan";
import { describe, expect, it } from "vitest";

describe("profiles", () => {
  const paramsWith = async (profiles: Spec["profiles"], properties = {}) =>
    (await plan([{ id: "a", profiles }], {}, { properties })).params("a");

  it("gives one retry, unless a profile or the mode says otherwise", async () => {
    const all = [
      paramsWith({}),
      paramsWith({ dagman: { retry: "0" } }),
      paramsWith({}, { "pegasus.mode": "development" }),
    ];
    expect((await Promise.all(all)).map(({ n_tries }) => n_tries)).toEqual([2, undefined, undefined]);
  });

  it("takes HTCondor's requests, and DAGMan's throttles", async () => {
    const condor = { request_cpus: "4", Request_Memory: "2 GB", request_gpus: "1" };
    const properties = { "dagman.maxjobs": "9", "dagman.Big.maxjobs": "2", "dagman.other.maxjobs": "1" };
    expect(await paramsWith({ condor, dagman: { category: "Big" } }, properties)).toMatchObject({
      num_cpus: 4,
      memory_mb: 2048,
      num_gpus: 1,
      session_limits: { "dagman.maxjobs:0": 9, "dagman.big.maxjobs:0": 2 },
    });
  });

  it("names in one warning all that could change a result and is not honoured", async () => {
    const profiles = { condor: { request_memory: "MemoryUsage * 2" }, pegasus: { nodes: "2", "clusters.size": "4" } };
    const jobs = [
      { id: "a", profiles },
      { id: "b", transformation: "inner.yml", subWorkflow: true, arguments: ["-vv", "--forward", "x"] },
    ];
    const properties = {
      "pegasus.selector.replica": "Regex",
      "pegasus.monitord.events": "false",
      "pegasus.dir.storage": "d",
    };
    const { warnings } = await plan(jobs, { "inner.yml": yamlOf([{ id: "x", profiles }]) }, { properties });
    expect(warnings.map(({ message }) => message)).toEqual([
      "these settings are ignored: --forward, condor.request_memory, pegasus.dir.storage, pegasus.nodes, pegasus.selector.replica",
    ]);
  });

  it("warns of a switch that is neither on nor off", async () => {
    const { warnings } = await plan([{ id: "a" }], {}, { properties: { "pegasus.register": '"false"' } });
    expect(warnings[0].message).toContain('pegasus.register ("false" is neither true nor false)');
  });

  it("refuses a misspelt clustering style", async () => {
    await expect(plan([{ id: "a" }], {}, { cluster: ["lable"] })).rejects.toThrow('--cluster: it cannot be "lable"');
  });

  it("stages the setup script that a job names, and refuses one that is missing", async () => {
    const jobs = [{ id: "a", profiles: { pegasus: { pegasus_lite_env_source: "setup.sh" } } }];
    const { params, waitsFor } = await plan(jobs, { "setup.sh": "" });
    expect([params("a").setup_script, waitsFor("a")]).toEqual(["./.freshet-setup", ["stage-in:.freshet-setup"]]);
    await expect(plan(jobs)).rejects.toThrow(/there is no file .*setup.sh/);
  });

  it("lays the site catalog over a hosted one, and runs anywhere without that", async () => {
    const site = (env: string) => catalog(`sites: [{name: compute, profiles: {env: {${env}}}}]`);
    const options = {
      sites: ["compute"],
      siteCatalog: site("A: own"),
      transformationCatalog: catalog('tr t { site compute { pfn "/bin/sh" } }'),
      properties: { "pegasus.catalog.site.repo.file": "hpc.yml" },
    };
    const hosted = await plan([{ id: "a" }], {}, { ...options, hostedSiteCatalog: site("A: hosted, B: hosted") });
    expect(hosted.params("a")).toMatchObject({ execution_site: "compute", environment: { A: "own", B: "hosted" } });
    expect((await plan([{ id: "a" }], {}, options)).params("a")).not.toHaveProperty("execution_site");
  });

  it("sends a container's image to the hosts of a stack, as one input of all its jobs", async () => {
    const entry = (name: string) => `tr ${name} { site label { pfn "/in/${name}" container "box" } }`;
    const transformationCatalog = catalog(
      `${entry("t")} ${entry("u")} cont box { type "singularity" image "box.sif" }`,
    );
    const jobs = [{ id: "a" }, { id: "b", transformation: "u" }];
    const { waitsFor, params } = await plan(jobs, { "box.sif": "" }, { transformationCatalog, sites: ["pool"] });
    expect([params("a").execution_site, ...["a", "b"].flatMap(waitsFor)]).toEqual([
      "pool",
      "stage-in:.freshet-image",
      "stage-in:.freshet-image",
    ]);
  });
});
