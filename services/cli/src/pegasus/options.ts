import { existsSync, readFileSync, statSync } from "node:fs";
import { homedir, hostname } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import type { PegasusFile, PegasusOptions } from "@freshet/api/pegasus";
import { readUsersFile } from "@freshet/input/files";
import { InputError, type Problem } from "@freshet/input/problems";
import {
  CATALOG_FILES,
  HOSTED_SITES_PROPERTY,
  OUTPUT_MAP_PROPERTY,
  variablesOf,
} from "@freshet/pegasus/catalogs/properties";
import type { Inheritance } from "@freshet/pegasus/inheritance";
import { variablesIn } from "@freshet/pegasus/syntax/reading";
import { detailsOf } from "@freshet/rpc/errors";
import type { StackFlags } from "../flags.ts";
import { printWarnings } from "../output.ts";
import { StateDir } from "../stack/state-dir.ts";
import type { PegasusFlags } from "./flag-values.ts";
import { forTranslator, propertiesOf, type Settings } from "./properties.ts";
import { absentCatalog, gatherReplicas } from "./replica-sources.ts";

/** What `pegasus-plan` would find in this folder. The workflow may not be Pegasus's, so a fault is only passed on. */
export async function gatherOptions(
  flags: PegasusFlags & Partial<StackFlags>,
  file?: string,
): Promise<Partial<PegasusOptions>> {
  const { FRESHET_PEGASUS_INHERITANCE: inheritanceFile, FRESHET_PEGASUS_RETURN_DIR: returnDir } = process.env;
  const inheritance: Inheritance | undefined = inheritanceFile && JSON.parse(readFileSync(inheritanceFile, "utf8"));
  const folder = inheritance?.folder ?? process.cwd();
  // A shell keeps PWD true; a program that starts us in another folder often does not.
  const PWD = (process.env.FRESHET_WORKFLOW_DEPTH && process.env.PWD) || folder;
  const environment = { ...(process.env as Settings), PWD };
  const problems: Problem[] = [];
  const warnings: Problem[] = [];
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
  const siteCatalog = await attempt(() => catalogFile(CATALOG_FILES.sites, properties, warnings));
  const transformationCatalog = await attempt(() => catalogFile(CATALOG_FILES.transformations, properties, warnings));
  if (file && !transformationCatalog && !process.env.FRESHET_WORKFLOW_DEPTH) printWarnings(catalogsLeftBehind(file));
  const hostedSiteCatalog = await attempt(() => hostedCatalog(properties, folder, warnings));
  const variables = variablesOf(environment, properties);
  const replicas = await gatherReplicas({ flags, properties, variables, inheritance, warnings, attempt });
  // A sub-workflow that inherits it may run in another folder.
  properties[OUTPUT_MAP_PROPERTY] &&= resolve(properties[OUTPUT_MAP_PROPERTY]);
  const texts = [siteCatalog?.content, hostedSiteCatalog?.content, transformationCatalog?.content];
  return {
    plan: true,
    simulate: flags.simulate,
    preview: flags.preview,
    rerun: flags.rerun,
    folder,
    host: hostname(),
    embedded: isEmbedded(flags),
    environment: flags.server ? referredTo(environment, texts, file) : environment,
    properties: forTranslator(properties),
    siteCatalog,
    transformationCatalog,
    hostedSiteCatalog,
    ...replicas,
    outerCatalogs: inheritance?.catalogs,
    returnedOutputs: inheritance?.outputs,
    returnDir,
    transformationsDir: flags.transformationsDir ?? properties["pegasus.catalog.transformation.directory"]?.trim(),
    cluster: flags.cluster,
    relativeDir: flags.relativeDir,
    sites: flags.sites,
    outputSites: flags.outputSites,
    outputDir: flags.outputDir,
    force: flags.force,
    noCleanup: flags.cleanup === false,
    problems,
    warnings,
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

function catalogFile(
  { property, names }: typeof CATALOG_FILES.sites,
  properties: Settings,
  warnings: Problem[],
): PegasusFile | undefined {
  const file = properties[property]?.replace(/^file:\/\//, "") || names.find(existsSync);
  if (!file) return undefined;
  if (existsSync(file)) return { path: resolve(file), content: readUsersFile(file, `Mend the file, or ${property}.`) };
  warnings.push(absentCatalog(file, property));
  return undefined;
}

/** Pegasus downloads it. What it describes is a batch system, to which Freshet would not submit anyway. */
function hostedCatalog(properties: Settings, folder: string, warnings: Problem[]): PegasusFile | undefined {
  const name = properties[HOSTED_SITES_PROPERTY];
  if (!name) return undefined;
  const path = [resolve(folder, name), join(folder, basename(name)), join(homedir(), ".pegasus", name)].find(
    existsSync,
  );
  if (path) return { path, content: readUsersFile(path, `Mend the file, or ${HOSTED_SITES_PROPERTY}.`) };
  warnings.push({
    file: "",
    place: HOSTED_SITES_PROPERTY,
    message: `the hosted site catalog ${name} is not fetched, so jobs run on the agents at hand`,
    remedy: "To use its profiles, put a copy in this folder.",
  });
  return undefined;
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
