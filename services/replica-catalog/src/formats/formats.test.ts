import type { Replica } from "@freshet/api/replica_catalog";
import { InputError } from "@freshet/input/problems";
import { collect, streamOf } from "@freshet/rpc/streams";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseCatalog } from "../backends/file.ts";
import { latestOf } from "../replica.ts";
import { loadFormat } from "./choose-format.ts";

const variable = (name: string): string => `\${${name}}`;
const source = { file: "catalog", variables: { DATA: "/my data" } };
const read = async (content: string | Uint8Array): Promise<Replica[]> => (await parseCatalog(content, source)).entries;
const replica = (lfn: string, pfn: string, site = "", attributes = {}): Replica => ({ lfn, pfn, site, attributes });

async function problemsOf(content: string): Promise<string[]> {
  const error = await read(content).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return (error as InputError).problems.map(({ place, message }) => `${place}: ${message}`);
}

const TEXT = `# Inputs

"night 1.ms"  file://${variable("DATA")}/n1.ms  site="local" checksum.type=sha256 checksum.value="ab12"
007\thttps://archive/get?id=7\tpool=far  # by request
`;

const YAML = `# Inputs
x-pegasus: {apiLang: python}
pegasus: 5.0
replicas:
  - lfn: night 1.ms
    pfns: [{site: local, pfn: "file://${variable("DATA")}/n1.ms"}]
    checksum: {sha256: ab12}
  - lfn: 007
    pfns:
      - {site: far, pfn: "https://archive/get?id=7"}
  - {lfn: nowhere, pfns: []}
`;

describe.each([
  ["text", TEXT],
  ["yaml", YAML],
] as const)("a catalog in %s", (name, text) => {
  it.each([
    ["plainly", Buffer.from(text)],
    ["with a byte-order mark and CRLF", Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`)],
    ["with CR alone", Buffer.from(text.replaceAll("\n", "\r"))],
    ["as UTF-16", Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["as big-endian UTF-16 without a mark", Buffer.from(text, "utf16le").swap16()],
  ])("reads when saved %s", async (_, bytes) => {
    expect(await read(bytes)).toEqual([
      replica("night 1.ms", "file:///my data/n1.ms", "local", { "checksum.type": "sha256", "checksum.value": "ab12" }),
      replica("007", "https://archive/get?id=7", "far"),
    ]);
  });

  const pieces = [..." \t\"'\\#=:{}[]-%&*$é\u2028\u0085\uFEFF“", "a", "pegasus", "site", "---", variable("DATA")];
  const word = fc
    .array(fc.constantFrom(...pieces, ...(name === "yaml" ? "\r\n" : "")), { minLength: 1, maxLength: 5 })
    .map((parts) => parts.join(""));
  const attributes = fc.dictionary(
    fc.constantFrom("size", "checksum.type", "checksum.value"),
    fc.oneof(word, fc.constant("sha256")),
    { noNullPrototype: true },
  );
  const replicas = fc.array(fc.record({ lfn: word, pfn: word, site: word, attributes }, { noNullPrototype: true }), {
    maxLength: 4,
  });

  it("reads back whatever it wrote or added", async () => {
    const format = await loadFormat(name);
    await fc.assert(
      fc.asyncProperty(replicas, replicas, async (first, more) => {
        const written = (await collect(format.write(streamOf([first])))).join("");
        expect(await read(written)).toEqual(latestOf(first));
        expect(await read(format.edit(written, source, (entry) => entry, more))).toEqual(latestOf([...first, ...more]));
      }),
    );
  });

  it("meets damage with entries or a clear error", async () => {
    const edit = fc.tuple(
      fc.nat(text.length),
      fc.nat(6),
      fc.constantFrom(...pieces, "\n", "\0", "*a", "&a ", "!!x ", "? "),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(edit, { maxLength: 5 }), async (edits) => {
        const damaged = edits.reduce((now, [at, cut, piece]) => now.slice(0, at) + piece + now.slice(at + cut), text);
        await read(damaged).catch((error) => expect(error).toBeInstanceOf(InputError));
      }),
      { numRuns: 300 },
    );
  });
});

describe("the text format", () => {
  it.each([
    [String.raw`"a \"b\" \\c" /x`, replica('a "b" \\c', "/x")],
    [String.raw`"run\d+" /x/[0] regex=TRUE`, replica("run\\d+", "/x/[0]", "", { regex: "true" })],
    [
      "my file.txt\t/my data/file.txt\tsite=local size=1",
      replica("my file.txt", "/my data/file.txt", "local", { size: "1" }),
    ],
    ["a /x pool='old' site = new", replica("a", "/x", "new")],
    [`a /\\${variable("UNSET")}`, replica("a", `/${variable("UNSET")}`)],
    ["pegasus.html /x", replica("pegasus.html", "/x")],
  ])("reads %s", async (line, entry) => {
    expect(await read(line)).toEqual([entry]);
  });

  it("names every bad line", async () => {
    const lines = [
      "good /good",
      "alone",
      'a site="x"',
      "my file /x",
      '"open /x',
      `a ${variable("UNSET")}`,
      "a /x site=“x”",
    ];
    expect(await problemsOf(lines.join("\r\n"))).toEqual([
      'line 2: "alone" has no physical name',
      'line 3: "a" has no physical name',
      'line 4: "/x" is not an attribute',
      "line 5: a quote is not closed",
      "line 6: the variable UNSET is not set",
      'line 7: "“x”" has curly quotes',
    ]);
  });
});

describe("the YAML format", () => {
  it("names every bad entry", async () => {
    const text = "replicas:\n  - lfn: a\n    pfn: /x\n  - pfns: [{site: x}]\n  - {lfn: b, regex: maybe, pfns: [/x]}\n";
    expect(await problemsOf(text)).toEqual([
      'line 3: an entry has the unknown key "pfn"',
      "line 2: there is no list of pfns",
      "line 4: lfn is missing",
      'line 5: regex is "maybe"',
      "line 5: an item of pfns is not a mapping",
    ]);
  });

  it("refuses another kind of catalog", async () => {
    expect(await problemsOf("pegasus: '5.0'\nsites: []\n")).toEqual(["line 1: there is no list of replicas"]);
  });

  it("bounds what aliases expand to", async () => {
    const text = `x-copy: &c {pfn: /x}\nx-entry: &e {lfn: a, pfns: [${"*c,".repeat(1000)}]}\nreplicas: [${"*e,".repeat(1000)}]`;
    expect(await problemsOf(text)).toEqual([expect.stringContaining("aliases expand to too many")]);
  });
});

it("reads a variable in YAML's braces, as a workflow's own catalog does, and keeps it through an edit", async () => {
  const entry = `  - {lfn: "\\${variable("A")}", pfns: [{site: local, pfn: ${variable("DATA")}/a}]}`;
  const text = `# Under ${variable("DATA")}\nreplicas:\n${entry}\n`;
  const expected = replica(variable("A"), "/my data/a", "local");
  expect(await read(text)).toEqual([expected]);
  const added = replica(variable("B"), "/b");
  const edited = (await loadFormat("yaml")).edit(text, source, (kept) => kept, [added]);
  expect(await read(edited)).toEqual([expected, added]);
  expect(edited).toContain(`# Under ${variable("DATA")}`);
  expect(edited).toContain(`pfn: ${variable("DATA")}/a`);
});

describe("merge keys", () => {
  const text = `x-near: &near.by {site: near, pfn: /default}
replicas:
  - &first
    lfn: a
    pfns: [{<<: *near.by, pfn: /a}, {<<: [{site: far}, *near.by]}]
    metadata: {<<: {size: 1}, band: L}
  - {<<: *first, lfn: b}
`;
  const copiesOf = (lfn: string): Replica[] =>
    [replica(lfn, "/a", "near"), replica(lfn, "/default", "far")].map((copy) => ({
      ...copy,
      attributes: { size: "1", band: "L" },
    }));

  it("are read as in a workflow: own keys first, then the merged mappings in order", async () => {
    expect(await read(text)).toEqual([...copiesOf("a"), ...copiesOf("b")]);
  });

  it("survive an edit, which is refused if it would reach another entry through them", async () => {
    const { edit } = await loadFormat("yaml");
    const without = (lfn: string) => (copy: Replica) => (copy.lfn === lfn && copy.site === "far" ? undefined : copy);
    const edited = edit(text, source, without("b"), []);
    expect(await read(edited)).toEqual([...copiesOf("a"), copiesOf("b")[0]]);
    expect(edited).toContain("<<: *near.by");
    expect(() => edit(text, source, without("a"), [])).toThrow("share an anchor");
  });
});
