import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { PegasusOptions, PegasusReplicas } from "@freshet/api/pegasus";
import type { Replica } from "@freshet/api/replica_catalog";
import type { Problem } from "@freshet/input/problems";
import { CATALOG_FILES, OUTPUT_MAP_PROPERTY } from "@freshet/pegasus/catalogs/properties";
import { INPUT_ONLY, type Inheritance } from "@freshet/pegasus/inheritance";
import type { CatalogConfig } from "@freshet/replica-catalog/config";
import { configFromProperties } from "@freshet/replica-catalog/properties";
import type { PegasusFlags } from "./flag-values.ts";
import { PROPERTIES_FILE, type Settings } from "./properties.ts";

export interface Gathering {
  readonly flags: PegasusFlags;
  readonly properties: Settings;
  readonly variables: Settings;
  readonly inheritance?: Inheritance;
  readonly warnings: Problem[];
  /** The result of `read`, or undefined once its problems are noted. */
  attempt<T>(read: () => T | Promise<T>): Promise<T | undefined>;
}

type Found = Pick<
  PegasusOptions,
  "replicas" | "replicaFlags" | "preferredReplicas" | "inheritedReplicas" | "outputMap"
>;

export function absentCatalog(file: string, namedBy: string): Problem {
  return { file, place: "", message: "there is no such catalog, so it is left out", remedy: `Check ${namedBy}.` };
}

/** Reads every replica catalog and input folder that the flags, the properties and an outer workflow name. */
export async function gatherReplicas(gathering: Gathering): Promise<Found> {
  const { flags, properties, variables, inheritance, warnings, attempt } = gathering;
  async function catalogNamed(source: string): Promise<CatalogConfig> {
    const { catalogAt } = await import("../replicas/sources.ts");
    const config = await catalogAt(existsSync(source) ? resolve(source) : source);
    return config.type === "file" ? fileAt(source, variables) : config;
  }
  const entriesIn = async (source: string | CatalogConfig): Promise<Replica[]> =>
    (await attempt(async () => entriesOf(typeof source === "string" ? await catalogNamed(source) : source))) ?? [];
  const layerAt = async (path: string, source: string | CatalogConfig = path): Promise<PegasusReplicas> => ({
    path: resolve(path),
    replicas: await entriesIn(source),
  });
  const present = (paths: readonly string[] | undefined, namedBy: string): string[] =>
    (paths ?? []).filter((path) => {
      if (!existsSync(path)) warnings.push(absentCatalog(path, namedBy));
      return existsSync(path);
    });
  const inJobFolder = (lfns: readonly string[] = []): PegasusReplicas => ({
    path: "",
    replicas: lfns
      .filter(existsSync)
      .map((lfn) => ({ lfn, pfn: resolve(lfn), site: "local", attributes: { [INPUT_ONLY]: "true" } })),
  });

  const named = (await attempt(() => Promise.all((flags.replicas ?? []).map(catalogNamed)))) ?? [];
  const own = [...named, ...((await attempt(() => configuredCatalogs(gathering))) ?? [])];
  const outer = (inheritance?.replicas ?? []).filter((source) => typeof source !== "string" || existsSync(source));
  const map = properties[OUTPUT_MAP_PROPERTY];
  return {
    preferredReplicas: await Promise.all([
      inJobFolder(inheritance?.madeInputs),
      ...present(flags.cache, "--cache").map((path) => layerAt(path)),
      ...(flags.inputDir ?? []).map((path) => layerAt(path, inputFolder(path, properties))),
    ]),
    replicas: (await Promise.all(own.map(entriesIn))).flat(),
    replicaFlags: own.flatMap(flagsFor),
    inheritedReplicas: await Promise.all([
      inJobFolder(inheritance?.otherInputs),
      ...present(flags.inheritedRcFiles, "--inherited-rc-files").map((path) => layerAt(path)),
      ...outer.map((source) => (typeof source === "string" ? layerAt(source) : { path: "", replicas: source })),
    ]),
    outputMap: (await Promise.all(present(map ? [map] : [], OUTPUT_MAP_PROPERTY).map(entriesIn))).flat(),
  };
}

function fileAt(path: string, variables: Settings): CatalogConfig {
  return { type: "file", path: resolve(path), readOnly: true, variables };
}

function inputFolder(path: string, properties: Settings): CatalogConfig {
  const setting = (key: string): string | undefined => properties[`pegasus.catalog.replica.directory.${key}`]?.trim();
  const flat = setting("flat.lfn") === "true";
  return { type: "directory", path: resolve(path), site: setting("site"), urlPrefix: setting("url.prefix"), flat };
}

/** The catalog that the properties describe, or else those of the usual names. */
function configuredCatalogs({ flags, properties, variables, warnings }: Gathering): CatalogConfig[] {
  const { property, names } = CATALOG_FILES.replicas;
  const origin = { file: flags.conf ?? PROPERTIES_FILE, folder: process.cwd(), variables };
  const config = configFromProperties(properties, origin);
  const usual = names.filter(existsSync).map((name) => fileAt(name, variables));
  if (!config || config.type === "sql") return usual;
  if (!("path" in config) || config.type === "directory" || existsSync(config.path)) return [config];
  if (properties[property]) warnings.push(absentCatalog(config.path, property));
  return usual;
}

async function entriesOf(source: CatalogConfig): Promise<Replica[]> {
  return (await import("../replicas/local-catalog.ts")).allEntries(source);
}

function flagsFor(source: CatalogConfig): string[] {
  if (source.type === "multiple") return source.members.flatMap(flagsFor);
  if (source.type === "jdbcrc" && source.url.startsWith("/")) return ["--replicas", source.url];
  return "path" in source ? ["--replicas", source.path] : [];
}
