import type { PegasusFile, PegasusOptions } from "@freshet/api/pegasus";
import { groupBy } from "@freshet/input/lists";
import type { Problem } from "@freshet/input/problems";
import { decodeText } from "@freshet/input/text";
import { mergeProfiles, type Profiles, profilesOf } from "@freshet/pegasus/annotations";
import type { Container, Site, Transformation, TransformationCatalog } from "@freshet/pegasus/catalogs";
import { readSiteCatalog } from "@freshet/pegasus/catalogs/sites";
import { readTransformationCatalog } from "@freshet/pegasus/catalogs/transformations";
import { Reading, variablesIn } from "@freshet/pegasus/syntax/reading";
import { formatName, parseName } from "@freshet/pegasus/transformation-name";
import type { Workflow } from "@freshet/pegasus/workflow";
import type { Findings } from "./findings.ts";

const PROFILE_PROPERTY = /^(env|dagman|pegasus|hints|selector|condor|globus)\.(.+)$/;

/** One workflow file, with the options and catalogs that apply to its jobs. A sub-workflow has its own. */
export class Scope {
  readonly file: string;
  readonly workflow: Workflow;
  readonly options: PegasusOptions;
  readonly sites = new Map<string, Site>();
  readonly containers = new Map<string, Container>();
  /** What every job starts from: the profiles among the properties, and the workflow's own. */
  readonly profiles: Profiles;
  private readonly transformations: Map<string, Transformation[]>;
  private readonly byBareName: Map<string, string[]>;
  private readonly unset = new Set<string>();

  /** Of two entries for the same thing, the workflow's own wins over a catalog file's, and that over the parent's. */
  constructor(file: string, workflow: Workflow, options: PegasusOptions, findings: Findings, parent?: Scope) {
    this.file = file;
    this.workflow = workflow;
    this.options = options;
    const read = <T>(source: PegasusFile | undefined, reader: (text: string, reading: Reading) => T): T | undefined => {
      if (!source) return undefined;
      const reading = new Reading(source.path, options.environment);
      const catalog = findings.attempt(() => reader(decodeText(source.content, source.path), reading));
      for (const name of reading.unset) this.unset.add(name);
      return catalog;
    };
    const sites = read(options.siteCatalog, readSiteCatalog) ?? [];
    const catalog = read(options.transformationCatalog, readTransformationCatalog);
    const catalogs = [parent?.workflow, catalog, workflow].filter((each) => each) as TransformationCatalog[];
    for (const site of [...(parent?.workflow.sites ?? []), ...sites, ...workflow.sites])
      this.sites.set(site.name, site);
    for (const container of catalogs.flatMap((each) => each.containers)) this.containers.set(container.name, container);
    this.transformations = groupBy(
      catalogs.toReversed().flatMap((each) => each.transformations),
      formatName,
    );
    this.byBareName = groupBy(this.transformations.keys(), (name) => parseName(name).name);

    const properties = Object.entries(options.properties).flatMap(([key, value]) => {
      const [, namespace, name] = PROFILE_PROPERTY.exec(key) ?? [];
      return name ? [[namespace, name, value] as const] : [];
    });
    this.profiles = mergeProfiles(profilesOf(properties), workflow.profiles);
  }

  /** A transformation's entries, best first. A name may leave out a namespace or version where only one fits. */
  entriesOf(fullName: string): Transformation[] {
    const exact = this.transformations.get(fullName);
    if (exact) return exact;
    const { namespace, name, version } = parseName(fullName);
    const fitting = (this.byBareName.get(name) ?? []).filter((candidate) => {
      const other = parseName(candidate);
      return (!namespace || namespace === other.namespace) && (!version || version === other.version);
    });
    return fitting.length === 1 ? (this.transformations.get(fitting[0]) ?? []) : [];
  }

  /** Full names that differ from this one only in namespace or version. */
  namesLike(fullName: string): string[] {
    return this.byBareName.get(parseName(fullName).name) ?? [];
  }

  property(key: string): string | undefined {
    return this.options.properties[key]?.trim().toLowerCase();
  }

  /** Catalogs describe sites that a run does not use, so an unset variable only matters in a value that is used. */
  requireVariables(values: readonly string[], place: string, findings: Findings): boolean {
    const names = new Set(values.flatMap(variablesIn).filter((name) => this.unset.has(name)));
    for (const name of names) findings.obstacle(unsetVariable(this.file, place, name));
    return names.size === 0;
  }
}

export function unsetVariable(file: string, place: string, name: string): Problem {
  return {
    file,
    place,
    message: `the variable ${name} is not set`,
    remedy: `Export it, or write \\\${${name}} to keep the text.`,
  };
}
