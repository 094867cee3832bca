// biome-ignore-all lint/suspicious/noTemplateCurlyInString: Pegasus's variables are written so
import { readFileSync } from "node:fs";
import { decodeText } from "@freshet/input/text";
import { describe, expect, it } from "vitest";
import { Reading } from "../syntax/reading.ts";
import { decodeProperties, readProperties } from "./properties.ts";
import { readSiteCatalog } from "./sites.ts";
import { readTransformationCatalog } from "./transformations.ts";

const fixture = (name: string): string => readFileSync(new URL(`../fixtures/${name}`, import.meta.url), "utf8");
const sites = (text: string) => readSiteCatalog(text, new Reading("sites", { DATA: "/data" }));
const transformations = (text: string) => readTransformationCatalog(text, new Reading("tc", { DATA: "/data" }));

/** The same text as editors on other systems save it. */
function asSaved(text: string): string[] {
  const windows = `\uFEFF${text.replaceAll("\n", "\r\n")}`;
  const files = [
    Buffer.from(text),
    Buffer.from(windows),
    Buffer.from(windows, "utf16le"),
    Buffer.from(`\n\n${text}\n`),
  ];
  return files.map((bytes) => decodeText(bytes, "saved"));
}

describe("the site catalog", () => {
  it.each(["sites.xml", "sites.yml"])("reads %s however it was saved", (name) => {
    const servers = [{ operation: "all", url: "file:///data/my results" }];
    const directories = [{ type: "localStorage", path: "/data/my results", servers }];
    for (const text of asSaved(fixture(name))) {
      expect(sites(text)).toMatchObject([
        { name: "local", arch: "x86_64", os: "linux", directories, profiles: { env: { PATH: "/usr/bin" } } },
      ]);
    }
  });

  it("reads version 3", () => {
    const [site] = sites(`<sitecatalog version="3.0"><site handle="hpc" arch="x86" os="LINUX">
      <grid type="gt2" contact="hpc/jobmanager" scheduler="PBS"/>
      <head-fs><storage><shared>
        <file-server protocol="gsiftp" url="gsiftp://hpc" mount-point="/out"/><internal-mount-point mount-point="/mnt/out"/>
      </shared></storage></head-fs><replica-catalog type="LRC" url="rlsn://hpc"/></site></sitecatalog>`);
    expect(site.directories).toEqual([
      { type: "sharedStorage", path: "/mnt/out", servers: [{ url: "gsiftp://hpc/out", operation: "all" }] },
    ]);
  });

  it("names every bad line", () => {
    const text = fixture("sites.yml").replace("x86_64", "z80").replace("path:", "pth:");
    expect(() => sites(text)).toThrow(/line 4: arch cannot be "z80".*line 8: "pth" is not known/s);
    expect(() => sites(fixture("sites.xml").replace("local-storage", "attic"))).toThrow(/line 4: type of <directory>/);
  });

  it("keeps a variable's value as text, and notes one that is unset", () => {
    const reading = new Reading("sites", { DATA: '/a"/><b: {c' });
    for (const name of ["sites.xml", "sites.yml"]) {
      const [site] = readSiteCatalog(fixture(name).replace("/usr/bin", "${NOWHERE}\\${KEPT}"), reading);
      expect(site.directories[0].servers[0].url).toBe('file:///a"/><b: {c/my results');
      expect(site.profiles.env?.PATH).toBe("${NOWHERE}${KEPT}");
    }
    expect([...reading.unset]).toEqual(["NOWHERE"]);
  });
});

describe("the transformation catalog", () => {
  it.each(["tc.txt", "transformations.yml"])("reads %s however it was saved", (name) => {
    const executables = [{ site: "pool", pfn: "/data/my tools/cut", installed: false, os: "linux", container: "box" }];
    for (const text of asSaved(fixture(name))) {
      expect(transformations(text)).toMatchObject({
        transformations: [
          { namespace: "sky", name: "cut", version: "1.0", executables, profiles: { env: { Mode: 'say "fast"' } } },
        ],
        containers: [{ name: "box", type: "docker", image: "docker:///box:1", mounts: ["/a:/b:ro"] }],
      });
    }
  });

  it("reads the form with six columns", () => {
    const text = 'hpc\tsky::cut:1.0  /bin/cut INSTALLED INTEL32::LINUX env::A="1",B="2 3";pegasus::cores=4\n';
    expect(transformations(text).transformations[0].executables).toMatchObject([
      { site: "hpc", arch: "x86", os: "linux", profiles: { env: { A: "1", B: "2 3" }, pegasus: { cores: "4" } } },
    ]);
  });

  it.each([
    ["arch ", "arc ", /line 6: "arc" is not expected/],
    ['"LINUX"', '"LINUX', /line 7: a quote is not closed/],
    ["STAGEABLE", "PORTABLE", /line 8: type cannot be "PORTABLE"/],
    [/pfn .*/, "", /line 4: this entry has no pfn/],
    [/}\n$/, "", /line 16: the file ends inside an entry/],
  ])("names the line where %s is spoilt", (good, bad, message) => {
    expect(() => transformations(fixture("tc.txt").replace(good, bad))).toThrow(message);
  });
});

it("reads properties as Java does", () => {
  const text = "# note\r\n! note\r\na.b = one \\\r\n   two\r\nc:${a.b}/${HOME}/${none}\r\nd\\ e  caf\\u00e9\r\nflag";
  expect(readProperties(text, { HOME: "/h" })).toEqual({
    "a.b": "one two",
    c: "one two//h/${none}",
    "d e": "café",
    flag: "",
  });
});

it("reads properties whose lines are in Latin-1 and in UTF-8", () => {
  const bytes = Buffer.concat([Buffer.from("old=Århus\n", "latin1"), Buffer.from("new=Łódź\n")]);
  expect(readProperties(decodeProperties(bytes, "mixed"))).toEqual({ old: "Århus", new: "Łódź" });
});
