import { posix, resolve } from "node:path";
import { OUTPUT_MAP_PROPERTY } from "@freshet/pegasus/catalogs/properties";
import { type Disk, LOCAL_SITE, pathOf } from "./disk.ts";
import type { Findings } from "./findings.ts";
import { CatalogListing } from "./listing.ts";
import type { Scope } from "./scope.ts";

const WRITABLE = /^(s3s?|scp|sftp):\/\//i;
const MAPPER_PROPERTY = "pegasus.dir.storage.mapper";
const FILES_PER_HASHED_FOLDER = 256;

/** Where one output is delivered. */
export interface Place {
  readonly site: string;
  /** An absolute path at the site, or a URL. */
  readonly folder: string;
  readonly name: string;
}

/** An output site, with its output mapper. */
export interface Storage {
  /** Undefined once it has been reported that there is none. */
  placeFor(lfn: string): Place | undefined;
}

export function destinationOf({ folder, name }: Place): string {
  return `${folder === "/" ? "" : folder}/${name}`;
}

/** Where a scope's outputs go: the storage of each output site. */
export function storagesOf(scope: Scope, disk: Disk, findings: Findings): Storage[] {
  const { outputSites } = scope.options;
  const sites = [...new Set(outputSites.length > 0 ? outputSites : [LOCAL_SITE])];
  const mapper = scope.property(MAPPER_PROPERTY) ?? "flat";
  return sites.flatMap((site): Storage | [] => {
    if (mapper === "replica") return listedStorage(site, scope, findings);
    if (mapper === "fixed") return fixedStorage(site, scope, findings) ?? [];
    if (mapper !== "flat" && mapper !== "hashed") {
      const remedy = "Use Flat, Fixed, Hashed or Replica.";
      findings.problem({ file: scope.file, place: MAPPER_PROPERTY, message: `it cannot be "${mapper}"`, remedy });
      return [];
    }
    const base = baseFolder(site, sites.length === 1, scope, findings);
    if (base === undefined) return [];
    const folder = scope.isOn("pegasus.dir.storage.deep") ? deepFolder(base, site, scope, disk) : base;
    return mapper === "flat" ? { placeFor: (name) => ({ site, folder, name }) } : hashedStorage(site, folder);
  });
}

function baseFolder(site: string, isOnlySite: boolean, scope: Scope, findings: Findings): string | undefined {
  const { outputDir, folder } = scope.options;
  if (outputDir && (site === LOCAL_SITE || isOnlySite)) return resolve(folder, outputDir);
  const directories = scope.sites.get(site)?.directories ?? [];
  const [directory] = ["sharedStorage", "localStorage"].flatMap((type) =>
    directories.filter((each) => each.type === type),
  );
  if (!directory && site === LOCAL_SITE) return resolve(folder, "wf-output");
  const urls = directory?.servers.filter(({ operation }) => operation !== "get").map(({ url }) => url) ?? [];
  // Behind a server that we cannot talk to, such as GridFTP, the site's own agents still see the path.
  const given = urls.find((url) => locationOf(url, scope)) ?? directory?.path;
  const place = `site "${site}"`;
  if (given) {
    scope.requireVariables([given], place, findings);
    return locationOf(given, scope) ?? given;
  }
  const remedy = "Give it a storage directory in the site catalog, or change --output-sites.";
  findings.obstacle({ file: scope.file, place, message: "there is nowhere to put outputs at this site", remedy });
  return undefined;
}

/** Undefined for a URL that cannot be written to. */
function locationOf(url: string, { options }: Scope): string | undefined {
  return WRITABLE.test(url) ? url.replace(/\/+$/, "") : pathOf(url, options.folder);
}

/** Without `--relative-dir`, each run gets a folder that is named as Pegasus names its submit folders. */
function deepFolder(base: string, site: string, { options, workflow }: Scope, disk: Disk): string {
  if (options.relativeDir) return `${base}/${posix.normalize(options.relativeDir).replace(/^\/|\/$/g, "")}`;
  const parts = [options.environment.USER || "user", "pegasus", workflow.name || "workflow"];
  const runs = [base, ...parts.map((part) => part.replace(/^\.|\//g, "_"))].join("/");
  if (!base.startsWith("/") || !disk.sees(site)) return `${runs}/${new Date().toISOString().replace(/[-:.]/g, "")}`;
  for (let run = 1; ; run++) {
    const folder = `${runs}/run${String(run).padStart(4, "0")}`;
    if (!disk.exists(folder)) return folder;
  }
}

function hashedStorage(site: string, base: string): Storage {
  let count = 0;
  return {
    placeFor(name) {
      const number = String(Math.floor(count++ / FILES_PER_HASHED_FOLDER)).padStart(2, "0");
      return { site, folder: `${base}/${number}`, name };
    },
  };
}

function fixedStorage(site: string, scope: Scope, findings: Findings): Storage | undefined {
  const place = `${MAPPER_PROPERTY}.fixed.url`;
  const url = scope.options.properties[place]?.trim();
  const folder = url && locationOf(url, scope);
  if (folder) return { placeFor: (name) => ({ site, folder, name }) };
  const message = url ? `outputs cannot be put in ${url}` : "the Fixed output mapper needs it";
  findings.obstacle({ file: scope.file, place, message, remedy: "Set it to a file, s3 or scp URL." });
  return undefined;
}

function listedStorage(site: string, scope: Scope, findings: Findings): Storage {
  const listing = new CatalogListing([], scope.options.outputMap);
  return {
    placeFor(lfn) {
      const atSite = listing.find(lfn)?.filter((replica) => (replica.site || LOCAL_SITE) === site) ?? [];
      const [path] = atSite.flatMap(({ pfn }) => locationOf(pfn, scope) ?? []);
      if (path) return { site, folder: posix.dirname(path), name: posix.basename(path) };
      const message = `it has no place for the output "${lfn}" at the site ${site}`;
      const remedy = "Add an entry with a file, s3 or scp URL.";
      findings.obstacle({ file: scope.file, place: OUTPUT_MAP_PROPERTY, message, remedy });
      return undefined;
    },
  };
}
