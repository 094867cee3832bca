import { existsSync, readFileSync, statSync } from "node:fs";
import { homedir, hostname } from "node:os";
import { dirname, join, resolve } from "node:path";
import type { PegasusFile, PegasusOptions } from "@freshet/api/pegasus";
import type { Replica } from "@freshet/api/replica_catalog";
import { readUsersFile } from "@freshet/input/files";
import { InputError, inputError, type Problem } from "@freshet/input/problems";
import { decodeText } from "@freshet/input/text";
import { CATALOG_FILES, readProperties } from "@freshet/pegasus/catalogs/properties";
import { variablesIn } from "@freshet/pegasus/syntax/reading";
import type { CatalogConfig } from "@freshet/replica-catalog/config";
import { configFromProperties } from "@freshet/replica-catalog/properties";
import { detailsOf } from "@freshet/rpc/errors";
import type { StackFlags } from "../flags.ts";
import { printWarnings } from "../output.ts";
import { StateDir } from "../stack/state-dir.ts";
import type { PegasusFlags } from "./flag-values.ts";

type Settings = Record<string, string>;

const PROPERTIES_FILE = "pegasus.properties";

/** What `pegasus-plan` would find in this folder. The workflow may not be Pegasus's, so a fault is only passed on. */
export async function gatherOptions(
  flags: PegasusFlags & Partial<StackFlags>,
  file?: string,
): Promise<Partial<PegasusOptions>> {
  const folder = process.cwd();
  // A shell keeps PWD true; a program that starts us in another folder often does not.
  const PWD = (process.env.FRESHET_WORKFLOW_DEPTH && process.env.PWD) || folder;
  const environment = { ...(process.env as Settings), PWD };
  const problems: Problem[] = [];
  async function attempt<T>(read: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await read();
    } catch (error) {
      problems.push(
        ...(error instanceof InputError
          ? error.problems
          : [{ file: "", place: "", message: detailsOf(error), remedy: "" }]),
      );
      return undefined;
    }
  }
  const properties = (await attempt(() => propertiesOf(flags, environment))) ?? {};
  const siteCatalog = await attempt(() => catalogFile(CATALOG_FILES.sites, properties));
  const transformationCatalog = await attempt(() => catalogFile(CATALOG_FILES.transformations, properties));
  if (file && !transformationCatalog && !process.env.FRESHET_WORKFLOW_DEPTH) printWarnings(catalogsLeftBehind(file));
  const sources = (await attempt(() => replicaSources(flags, properties, environment))) ?? [];
  const replicas: Replica[][] = [];
  for (const source of sources) replicas.push((await attempt(() => entriesOf(source))) ?? []);
  const texts = [siteCatalog?.content, transformationCatalog?.content];
  return {
    plan: true,
    simulate: flags.simulate,
    folder,
    host: hostname(),
    embedded: isEmbedded(flags),
    environment: flags.server ? referredTo(environment, texts, file) : environment,
    // These may hold the password of a database, which the client has read already.
    properties: Object.fromEntries(Object.entries(properties).filter(([key]) => !key.startsWith("pegasus.catalog."))),
    siteCatalog,
    transformationCatalog,
    replicas: replicas.flat(),
    replicaFlags: sources.flatMap(flagsFor),
    sites: flags.sites,
    outputSites: flags.outputSites,
    outputDir: flags.outputDir,
    force: flags.force,
    noCleanup: flags.cleanup === false,
    problems,
  };
}

/** As in Pegasus, catalogs are not looked for beside the workflow, which surprises those who name it from afar. */
function catalogsLeftBehind(workflow: string): Problem[] {
  const folder = dirname(workflow);
  const file = CATALOG_FILES.transformations.names.map((name) => join(folder, name)).find(existsSync);
  if (!file || resolve(folder) === process.cwd()) return [];
  const message = "it is not read, since catalogs are looked for in the current folder";
  return [{ file, place: "", message, remedy: `To use it, run freshet in ${folder}.` }];
}

/** Agents on other hosts can join a stack that `freshet up` serves. */
function isEmbedded({ server, stateDir }: Partial<StackFlags>): boolean {
  const notice = stateDir ? new StateDir(stateDir).notice() : undefined;
  return !server && (!notice || notice.pid === process.pid);
}

/** From the weakest: an outer workflow's, ~/.pegasusrc, the folder's file or `--conf`, and `-D`. */
function propertiesOf({ conf, define = [] }: PegasusFlags, environment: Settings): Settings {
  const system = { "user.home": homedir(), "user.dir": process.cwd(), "user.name": environment.USER ?? "" };
  const usual = [join(homedir(), ".pegasusrc"), ...(conf ? [] : [PROPERTIES_FILE])].filter(existsSync);
  const layers = [...usual, ...(conf ? [conf] : [])].map((file) =>
    readProperties(decodeText(readUsersFile(file, "Give a properties file."), file), { ...environment, ...system }),
  );
  const defined = define.map((definition) => {
    const [, key, value] = /^([^=]+)=(.*)$/s.exec(definition) ?? [];
    if (!key) throw inputError(`-D ${definition} gives no value`, "Write -D key=value.");
    return { [key]: value };
  });
  return Object.assign(JSON.parse(environment.FRESHET_PEGASUS_PROPERTIES ?? "{}"), ...layers, ...defined);
}

function catalogFile({ property, names }: typeof CATALOG_FILES.sites, properties: Settings): PegasusFile | undefined {
  const file = properties[property]?.replace(/^file:\/\//, "") || names.find(existsSync);
  return file ? { path: resolve(file), content: readUsersFile(file, `Mend the file, or ${property}.`) } : undefined;
}

async function replicaSources(
  flags: PegasusFlags,
  properties: Settings,
  variables: Settings,
): Promise<CatalogConfig[]> {
  const fileAt = (path: string): CatalogConfig => ({ type: "file", path: resolve(path), readOnly: true, variables });
  const origin = { file: flags.conf ?? PROPERTIES_FILE, folder: process.cwd(), variables };
  const configured = configFromProperties(properties, origin);
  // Pegasus makes such a file when it first registers an output, so it need not be there yet.
  const isUnborn =
    configured && "path" in configured && configured.type !== "directory" && !existsSync(configured.path);
  const usual = CATALOG_FILES.replicas.names.filter(existsSync).map(fileAt);
  async function named(source: string): Promise<CatalogConfig> {
    const config = await (await import("../replicas/sources.ts")).catalogAt(
      existsSync(source) ? resolve(source) : source,
    );
    return config.type === "file" ? fileAt(source) : config;
  }
  return [
    ...(flags.inputDir ?? []).map((path): CatalogConfig => ({ type: "directory", path: resolve(path) })),
    ...(await Promise.all((flags.replicas ?? []).map(named))),
    ...(configured && configured.type !== "sql" && !isUnborn ? [configured] : usual),
  ];
}

async function entriesOf(source: CatalogConfig): Promise<Replica[]> {
  const { localCatalog } = await import("../replicas/local-catalog.ts");
  const pages: Replica[][] = [];
  for await (const { replicas } of localCatalog(source).findReplicas({})) pages.push(replicas);
  return pages.flat();
}

function flagsFor(source: CatalogConfig): string[] {
  if (source.type === "multiple") return source.members.flatMap(flagsFor);
  if (source.type === "jdbcrc" && source.url.startsWith("/")) return ["--replicas", source.url];
  return "path" in source ? [source.type === "directory" ? "--input-dir" : "--replicas", source.path] : [];
}

/** The environment holds secrets, so another host gets only what the files ask for. A pipe cannot be read twice. */
function referredTo(environment: Settings, catalogs: (Uint8Array | undefined)[], file?: string): Settings {
  const workflow = file && statSync(file, { throwIfNoEntry: false })?.isFile() ? readFileSync(file) : undefined;
  // Dropping the zeros reads ASCII names out of UTF-16 as well.
  const texts = [workflow, ...catalogs].map((bytes) =>
    Buffer.from(bytes ?? [])
      .toString("latin1")
      .replaceAll("\0", ""),
  );
  const names = new Set(texts.flatMap(variablesIn));
  return Object.fromEntries(Object.entries(environment).filter(([name]) => names.has(name)));
}
