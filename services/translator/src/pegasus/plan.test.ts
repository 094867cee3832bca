// biome-ignore-all lint/suspicious/noTemplateCurlyInString: Pegasus's variables are written so
import { mkdirSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { dirname, join } from "node:path";
import type { PegasusOptions } from "@freshet/api/pegasus";
import { TranslateOptions } from "@freshet/api/translator";
import { indexByOid, templateOf } from "@freshet/graph/graph";
import { buildTopology, neighbours, topologicalOrder } from "@freshet/graph/topology";
import { Adag, type JobSpec } from "@freshet/pegasus/adag";
import { scratchDir } from "@freshet/test/scratch";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Source } from "../source.ts";
import { translate } from "../translate.ts";

type Spec = Omit<JobSpec, "transformation"> & { transformation?: string; after?: string[] };

const scratch = (lfn: string) => ({ lfn, transfer: false });
const catalog = (text: string) => ({ path: "catalog", content: Buffer.from(text) });
const TOOL = catalog('tr t { site local { pfn "/bin/sh" } }');

function yamlOf(specs: Spec[]): string {
  const adag = new Adag("test");
  for (const { after = [], ...spec } of specs) {
    adag.addJob({ transformation: "t", ...spec });
    for (const parent of after) adag.addChild(spec.id, parent);
  }
  return adag.toYaml();
}

/** Plans a workflow in a folder with these files, each of which is a replica under its own name. */
async function plan(
  workflow: Spec[] | string,
  files: Record<string, string> = {},
  options: Partial<PegasusOptions> = {},
) {
  const folder = scratchDir();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  const replicas = [...Object.keys(files).map((lfn) => ({ lfn, pfn: lfn })), ...(options.replicas ?? [])];
  const pegasus = { plan: true, folder, host: hostname(), transformationCatalog: TOOL, ...options, replicas };
  const text = typeof workflow === "string" ? workflow : yamlOf(workflow);
  const result = await translate(
    new Source("wf.yml", Buffer.from(text)),
    TranslateOptions.fromPartial({ file: "wf.yml", pegasus }),
  );
  const { graph } = result;
  const topology = buildTopology(graph);
  const at = (oid: string): number => indexByOid(graph).get(oid) ?? expect.unreachable(`there is no drop ${oid}`);
  const above = (oid: string): string[] => [...neighbours(topology.upstream, at(oid))].map((drop) => graph.oids[drop]);
  return {
    ...result,
    folder,
    topology,
    reused: result.pegasus?.jobs.filter(({ action }) => action === "reuse").map(({ id }) => id),
    params: (oid: string) => templateOf(graph, at(oid)).params,
    /** The apps that an app directly waits for. */
    waitsFor: (oid: string) => [...new Set(above(oid).flatMap(above))].sort(),
  };
}

const replica = (lfn: string, pfn: string, site = "local", attributes = {}) => ({ lfn, pfn, site, attributes });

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
    ["a local replica that is gone", {}, { replicas: [replica("y", "gone")] }, []],
  ])("%s", async (_, files, options, expected) => {
    expect((await plan(pipeline, files, options)).reused).toEqual(expected);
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
    const properties = { "pegasus.selector.replica": "Regex", "pegasus.monitord.events": "false" };
    const { warnings } = await plan(jobs, { "inner.yml": yamlOf([{ id: "x", profiles }]) }, { properties });
    expect(warnings.map(({ message }) => message)).toEqual([
      "these settings are ignored: --forward, condor.request_memory, pegasus.nodes, pegasus.selector.replica",
    ]);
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

describe("staging", () => {
  it.each<[string, Record<string, string>, string]>([
    ["Fixed", { "mapper.fixed.url": "s3://b/all/" }, "s3://b/all/d/f"],
    ["Flat", { deep: "true" }, "/out/run/7/d/f"],
    ["Hashed", {}, "/out/00/d/f"],
    ["Replica", {}, "/mapped/f.dat"],
  ])("delivers with the %s output mapper", async (mapper, more, destination) => {
    const pairs = Object.entries({ mapper, ...more }).map(([key, value]) => [`pegasus.dir.storage.${key}`, value]);
    const outputMap = [replica("d/(.*)", "file:///mapped/[1].dat", "local", { regex: "true" })];
    const options = { properties: Object.fromEntries(pairs), outputDir: "/out", relativeDir: "run/7", outputMap };
    const { pegasus } = await plan([{ id: "a", outputs: ["d/f"] }], {}, options);
    expect(pegasus?.outputs.map((output) => output.destination)).toEqual([destination]);
  });

  it("hands transfers the credentials that a site's profiles name", async () => {
    const siteCatalog = catalog(
      "sites: [{name: local, profiles: {env: {PEGASUS_CREDENTIALS: /c}}}, {name: far, profiles: {pegasus: {SSH_PRIVATE_KEY: /k}}}]",
    );
    const replicas = [replica("f", "scp://127.0.0.1/f", "far")];
    const { params } = await plan([{ id: "a", inputs: ["f"] }], {}, { siteCatalog, replicas });
    expect(params("stage-in:f").replicas).toEqual([
      { location: "scp://127.0.0.1/f", credentials_file: "/c", ssh_key: "/k" },
    ]);
  });

  it("lists replicas best first, with their checksums", async () => {
    const replicas = [
      replica("f", "https://example.org/f", "web", { "checksum.type": "sha256", "checksum.value": "ab" }),
      replica("f", "gsiftp://example.org/f"),
      replica("f", "file:///far/f", "hpc"),
      replica("f", "my%20f"),
      replica("g(\\d)", "https://example.org/[1]/[0]", "web", { regex: "true" }),
    ];
    const { params, folder } = await plan([{ id: "a", inputs: ["f", "g7"] }], { "my f": "" }, { replicas });
    expect([params("stage-in:f").replicas, params("stage-in:g7").replicas]).toEqual([
      [{ location: `${folder}/my f` }, { location: "/far/f" }, { location: "https://example.org/f", sha256: "ab" }],
      [{ location: "https://example.org/7/g7" }],
    ]);
  });

  it("reads a replica's pattern as Java does", async () => {
    const replicas = [replica("(?i)\\Qa+b\\E(-old)?\\.(.*)", "https://example.org/[2][1]", "web", { regex: "true" })];
    const { params } = await plan([{ id: "a", inputs: ["A+B.fits"] }], {}, { replicas });
    expect(params("stage-in:A+B.fits").replicas).toEqual([{ location: "https://example.org/fits" }]);
  });

  it.each([
    ["\\Aa+", "\\A is not supported"],
    ["(a+)+b", "matching a pattern took more than 2 s"],
  ])("refuses the pattern %s", async (pattern, message) => {
    const replicas = [replica(pattern, "https://example.org/[0]", "web", { regex: "true" })];
    await expect(plan([{ id: "a", inputs: ["a".repeat(60)] }], {}, { replicas })).rejects.toThrow(message);
  });

  it("does not judge the user's files from another host", async () => {
    const { params } = await plan(
      [{ id: "a", inputs: ["f"] }],
      {},
      { host: "laptop", replicas: [replica("f", "/home/f")] },
    );
    expect(params("stage-in:f")).toMatchObject({ replicas: [{ location: "/home/f" }], execution_site: "local" });
  });

  it("delivers to every output site", async () => {
    const site = (name: string, url: string) =>
      `- {name: ${name}, directories: [{type: sharedStorage, path: /mnt, fileServers: [{url: "${url}"}]}]}\n`;
    const siteCatalog = catalog(
      `sites:\n${site("s3", "s3://b/out/")}${site("hpc", "gsiftp://h/o")}${site("other", "${UNSET}")}`,
    );
    const deliver = (...outputSites: string[]) =>
      plan([{ id: "a", outputs: ["d/f"] }], {}, { siteCatalog, outputSites });
    const { pegasus, folder } = await deliver("local", "s3", "hpc");
    expect(pegasus?.outputs.map(({ destination }) => destination).sort()).toEqual([
      "/mnt/d/f",
      `${folder}/wf-output/d/f`,
      "s3://b/out/d/f",
    ]);
    await expect(deliver("other")).rejects.toThrow(/site "other": the variable UNSET is not set/);
  });

  it("reports all that stands in the way at once, and only warns of it in a simulation", async () => {
    const jobs = [
      {
        id: "a",
        inputs: ["absent", "gone", { lfn: "extra", optional: true }],
        outputs: ["../up"],
        arguments: ["${UNSET}"],
      },
      { id: "b", transformation: "unknown", inputs: ["db"], outputs: ["db"] },
      { id: "c", transformation: "lost" },
    ];
    const options = {
      replicas: [replica("gone", "gone")],
      outputDir: ".",
      transformationCatalog: catalog('tr t { site local { pfn "/bin/sh" } } tr lost { site local { pfn "/no/such" } }'),
    };
    const error = await plan(jobs, { db: "" }, options).catch((thrown) => thrown);
    expect(error.problems.map(({ message }: { message: string }) => message)).toEqual(
      [
        /variable UNSET is not set/,
        /"\.\.\/up" cannot be a logical file name/,
        /unknown is not in the transformation catalog/,
        /there is no file \/no\/such/,
        /"db" would overwrite the input/,
        /"absent" is in no replica catalog/,
        /"gone" has no usable replica/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
    expect((await plan(jobs, { db: "" }, { ...options, simulate: true })).warnings).toHaveLength(1);
  });

  it("stages the logical files of a DALiuGE graph", async () => {
    const file = (oid: string, lfn: string) => ({
      oid,
      categoryType: "Data",
      dropclass: "dlg.data.drops.file.FileDROP",
      filepath: `lfn:${lfn}`,
    });
    const copy = {
      oid: "copy",
      categoryType: "Application",
      dropclass: "dlg.apps.simple.CopyApp",
      inputs: ["in"],
      outputs: ["out"],
    };
    const { waitsFor, params } = await plan(JSON.stringify([file("in", "raw"), copy, file("out", "done")]), {
      raw: "",
    });
    expect([waitsFor("copy"), waitsFor("stage-out:done"), params("in").filepath]).toEqual([
      ["stage-in:raw"],
      ["copy"],
      undefined,
    ]);
  });
});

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

  it("refuses one that includes itself", async () => {
    await expect(plan([sub("a")], { "inner.yml": yamlOf([sub("a")]) })).rejects.toThrow(/nested more than 32 deep/);
  });
});
