// biome-ignore-all lint/suspicious/noTemplateCurlyInString: Pegasus's variables are written so
import { catalog, plan, replica } from "@freshet/test/pegasus-plan";
import { describe, expect, it } from "vitest";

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
