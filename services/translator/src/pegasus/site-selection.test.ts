import { catalog, plan } from "@freshet/test/pegasus-plan";
import { describe, expect, it } from "vitest";

describe("sites and programs", () => {
  const jobs = [{ id: "a" }, { id: "b" }];
  const siteCatalog = catalog(`<sitecatalog><site handle="arm" arch="aarch64"/><site handle="pool" arch="amd64">
    <profile namespace="env" key="A">site</profile><profile namespace="env" key="B">site</profile>
    <profile namespace="condor" key="universe">vanilla</profile></site></sitecatalog>`);
  const at = (site: string, rest = "") => `site ${site} { pfn "/bin/sh" arch "x86_64" ${rest} }`;

  it("takes turns among the sites that suit, and keeps to --sites", async () => {
    const options = {
      siteCatalog,
      transformationCatalog: catalog(`tr t { ${["local", "arm", "pool", "hpc"].map((site) => at(site)).join(" ")} }`),
    };
    const sites = async (given: string[]) =>
      (await plan(jobs, {}, { ...options, sites: given })).pegasus?.jobs.map(({ site }) => site);
    expect([await sites([]), await sites(["local"])]).toEqual([
      ["pool", "hpc"],
      ["local", "local"],
    ]);
    await expect(sites(["arm"])).rejects.toThrow(/is for x86_64, but the site arm is aarch64/);
    await expect(sites(["moon"])).rejects.toThrow(/installed at local, arm, pool and 1 more, and not at moon/);
  });

  it("ranks profiles as Pegasus does, and warns once of those that mean nothing", async () => {
    const profiles = {
      env: { B: "job", C: "job" },
      pegasus: { cores: "3", memory: "2 GB", maxwalltime: "2" },
      globus: { queue: "q" },
    };
    const { params, warnings } = await plan(
      [
        { id: "a", profiles },
        { id: "b", profiles },
      ],
      {},
      {
        siteCatalog,
        transformationCatalog: catalog(`tr t { ${at("pool", 'profile env "A" "tc"')} }`),
        properties: { "env.C": "property", "env.D": "property", "dagman.retry": "2" },
      },
    );
    const environment = { A: "tc", B: "site", C: "job", D: "property" };
    expect(params("a")).toMatchObject({ environment, num_cpus: 3, memory_mb: 2048, timeout: 120, n_tries: 3 });
    expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining("condor.universe, globus.queue")]);
  });

  it("stages a program and its helpers once", async () => {
    const entry = (name: string, rest = "") =>
      `- {name: ${name}, ${rest} sites: [{name: local, pfn: ${name}.sh, type: stageable}]}\n`;
    const transformationCatalog = catalog(`transformations:\n${entry("t", "requires: [lib],")}${entry("lib")}`);
    const { params, waitsFor } = await plan(
      jobs,
      { "t.sh": "", "lib.sh": "" },
      { transformationCatalog, sites: ["pool"] },
    );
    expect(params("b")).toMatchObject({ executable: "./t", programs: ["lib", "t"], execution_site: "pool" });
    expect(jobs.map(({ id }) => waitsFor(id))).toEqual(jobs.map(() => ["stage-in:lib", "stage-in:t"]));
  });
});
