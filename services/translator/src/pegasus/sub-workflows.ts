import { dirname, resolve } from "node:path";
import type { PegasusFile, PegasusOptions } from "@freshet/api/pegasus";
import { inputError } from "@freshet/input/problems";
import { decodeText } from "@freshet/input/text";
import { mergeProfiles } from "@freshet/pegasus/annotations";
import {
  CATALOG_FILES,
  decodeProperties,
  OUTPUT_MAP_PROPERTY,
  readProperties,
} from "@freshet/pegasus/catalogs/properties";
import { type Job, writes } from "@freshet/pegasus/workflow";
import { type Disk, LOCAL_SITE } from "./disk.ts";
import type { Findings } from "./findings.ts";
import { isIgnored } from "./known-profiles.ts";
import { openWorkflow } from "./open-workflow.ts";
import { plannerArguments } from "./planner-arguments.ts";
import type { ReplicaFinder } from "./replicas.ts";
import type { Scope } from "./scope.ts";

/** Opens sub-workflows whose files are at hand, so that their jobs can be planned with the rest. */
export class SubWorkflows {
  private readonly replicas: ReplicaFinder;
  private readonly disk: Disk;
  private readonly findings: Findings;

  constructor(replicas: ReplicaFinder, disk: Disk, findings: Findings) {
    this.replicas = replicas;
    this.disk = disk;
    this.findings = findings;
  }

  /** Undefined if it has to be planned during the run: a job makes its files, or they are not on this host. */
  async open(job: Job, parent: Scope, generated: ReadonlySet<string>): Promise<Scope | undefined> {
    const given = plannerArguments(job);
    for (const flag of given.unknown) this.findings.ignore(flag);
    const fetch = async (name: string): Promise<PegasusFile | undefined> =>
      generated.has(name) ? undefined : this.fetch(name, parent);
    const [source, conf] = [await fetch(job.name), given.conf ? await fetch(given.conf) : undefined];
    if (!source || (given.conf && !conf)) return undefined;

    const { environment, folder } = parent.options;
    const own = {
      ...(conf && readProperties(decodeProperties(conf.content, conf.path), environment)),
      ...given.properties,
    };
    const named = ({ property, names }: { property: string; names: string[] }): string | undefined =>
      own[property] ?? job.uses.find((use) => names.includes(use.lfn) && !writes(use))?.lfn;
    // Only the replica catalog service reads those files.
    const replicaFiles = [
      named(CATALOG_FILES.replicas),
      own["pegasus.catalog.replica.directory"],
      own[OUTPUT_MAP_PROPERTY],
    ];
    if (replicaFiles.some(Boolean) || given.catalogs.length > 0) return undefined;
    // One that is planned during the run finds these in its environment, so both kinds see the same.
    const variables = Object.entries(mergeProfiles(parent.workflow.profiles, job.profiles).env ?? {});
    const handedDown = Object.fromEntries(variables.map(([name, value]) => [`env.${name}`, value]));
    const options: PegasusOptions = {
      ...parent.options,
      properties: { ...handedDown, ...parent.options.properties, ...own },
      force: parent.options.force || given.force,
      ...(given.sites.length > 0 && { sites: given.sites }),
      ...(given.outputSites.length > 0 && { outputSites: given.outputSites }),
      ...(given.outputDir && { outputDir: given.outputDir }),
      ...(given.transformationsDir && { transformationsDir: given.transformationsDir }),
      ...(given.relativeDir && { relativeDir: given.relativeDir }),
      ...(given.cluster.length > 0 && { cluster: given.cluster }),
      noCleanup: parent.options.noCleanup || given.noCleanup,
    };
    for (const [key, catalog] of [
      ["siteCatalog", CATALOG_FILES.sites],
      ["transformationCatalog", CATALOG_FILES.transformations],
    ] as const) {
      const name = named(catalog);
      options[key] = name ? await fetch(name) : undefined;
      if (name && !options[key]) return undefined;
    }
    const text = decodeText(source.content, source.path);
    const scope = openWorkflow({ file: source.path, text }, options, this.findings, parent);
    if (job.uses.some((use) => writes(use) && !use.optional && !makes(scope, use.lfn))) {
      const lfns = job.uses.filter((use) => writes(use) && !makes(scope, use.lfn)).map(({ lfn }) => lfn);
      const where = { file: parent.file, place: `job "${job.id}"` };
      throw inputError(`no job of ${job.name} makes ${lfns.join(", ")}`, "Mend the job's outputs.", where);
    }
    this.noteIgnored(job);
    this.replicas.addSubWorkflow(
      scope,
      given.inputDirs.map((path) => resolve(folder, path)),
    );
    return scope;
  }

  /** The sub-workflow's own job does not run, so there is nothing to throttle or to put scripts around. */
  private noteIgnored({ profiles }: Job): void {
    for (const [namespace, entries] of Object.entries(profiles)) {
      for (const key in entries) {
        const name = `${namespace}.${key}`;
        if (isIgnored(namespace, key)) this.findings.ignore(name);
        else if (/^dagman\.(pre|post|category)$/.test(name)) this.findings.ignore(`${name} (of a sub-workflow)`);
      }
    }
  }

  /** A file by its logical name, or else by its path from the user's folder or from the workflow that names it. */
  private async fetch(name: string, scope: Scope): Promise<PegasusFile | undefined> {
    const { file, options } = scope;
    await this.replicas.load([name]);
    const copies = this.replicas.copiesOf(name, scope).usable;
    const nearby = [resolve(options.folder, name), resolve(options.folder, dirname(file), name)];
    for (const { location: path, site } of copies.length > 0
      ? copies
      : nearby.map((location) => ({ location, site: LOCAL_SITE }))) {
      const content = path.startsWith("/") && this.disk.sees(site) ? this.disk.read(path) : undefined;
      if (content) return { path, content };
    }
    return undefined;
  }
}

function makes({ workflow }: Scope, lfn: string): boolean {
  return workflow.jobs.some(
    (job) => job.kind === "workflow" || job.stdout === lfn || job.uses.some((use) => use.lfn === lfn && writes(use)),
  );
}
