import type { PegasusFile, PegasusOptions } from "@freshet/api/pegasus";
import { groupBy } from "@freshet/input/lists";
import type { Problem } from "@freshet/input/problems";
import { decodeText } from "@freshet/input/text";
import { mergeProfiles, type Profiles, profilesOf } from "@freshet/pegasus/annotations";
import { ANY_PLATFORM, type Container, type Site, type Transformation } from "@freshet/pegasus/catalogs";
import { readSiteCatalog } from "@freshet/pegasus/catalogs/sites";
import { readTransformationCatalog } from "@freshet/pegasus/catalogs/transformations";
import { booleanOf, Reading, variablesIn } from "@freshet/pegasus/syntax/reading";
import { formatName, parseName } from "@freshet/pegasus/transformation-name";
import type { Workflow } from "@freshet/pegasus/workflow";
import type { Findings } from "./findings.ts";

const PROFILE_PROPERTY = /^(env|dagman|pegasus|hints|selector|condor|globus)\.(.+)$/;
const SWITCHES = [
  "pegasus.transfer.links",
  "pegasus.register",
  "pegasus.register.deep",
  "pegasus.dir.storage.deep",
] as const;
const SITE_PROPERTY = /^pegasus\.catalog\.site\.sites\.(.+?)\.profiles\.(\w+)\.(.+)$/;

/** What a workflow hands down to those inside it. It is plain data, so that it can travel as JSON. */
interface Catalogs {
  readonly sites: readonly Site[];
  readonly containers: readonly Container[];
  readonly transformations: readonly Transformation[];
  /** The variables that they use and the environment lacks. */
  readonly unset: readonly string[];
}

const NO_CATALOGS: Catalogs = { sites: [], containers: [], transformations: [], unset: [] };

/** One workflow file, with the options and catalogs that apply to its jobs. A sub-workflow has its own. */
export class Scope {
  readonly file: string;
  readonly workflow: Workflow;
  readonly options: PegasusOptions;
  readonly parent?: Scope;
  readonly sites = new Map<string, Site>();
  readonly containers = new Map<string, Container>();
  /** What every job starts from: the profiles among the properties, and the workflow's own. */
  readonly profiles: Profiles;
  private readonly transformations: Map<string, Transformation[]>;
  private readonly byBareName: Map<string, string[]>;
  private readonly unset: Set<string>;

  /** Of two entries for the same thing, the workflow's own wins over a catalog file's, and that over the parent's. */
  constructor(file: string, workflow: Workflow, options: PegasusOptions, findings: Findings, parent?: Scope) {
    this.file = file;
    this.workflow = workflow;
    this.options = options;
    this.parent = parent;
    const outer: Catalogs =
      parent?.catalogs ?? (options.outerCatalogs ? JSON.parse(options.outerCatalogs) : NO_CATALOGS);
    this.unset = new Set(outer.unset);
    const read = <T>(source: PegasusFile | undefined, reader: (text: string, reading: Reading) => T): T | undefined => {
      if (!source) return undefined;
      const reading = new Reading(source.path, options.environment);
      const catalog = findings.attempt(() => reader(decodeText(source.content, source.path), reading));
      for (const name of reading.unset) this.unset.add(name);
      return catalog;
    };
    const hosted = parent ? [] : (read(options.hostedSiteCatalog, readSiteCatalog) ?? []);
    const sites = read(options.siteCatalog, readSiteCatalog) ?? [];
    for (const site of [...outer.sites, ...sites, ...workflow.sites]) this.sites.set(site.name, site);
    for (const site of hosted) this.sites.set(site.name, overlaid(site, this.sites.get(site.name)));
    for (const site of sitesAmong(options.properties)) {
      this.sites.set(site.name, overlaid(this.sites.get(site.name) ?? site, site));
    }

    const catalog = read(options.transformationCatalog, readTransformationCatalog) ?? NO_CATALOGS;
    for (const container of [outer, catalog, workflow].flatMap(({ containers }) => containers)) {
      this.containers.set(container.name, container);
    }
    const own = [...workflow.transformations, ...catalog.transformations];
    const replaced = new Set(own.filter(({ executables }) => executables.length > 0).map(formatName));
    const inherited = outer.transformations.filter((entry) => !replaced.has(formatName(entry)));
    this.transformations = groupBy([...own, ...inherited], formatName);
    this.byBareName = groupBy(this.transformations.keys(), (name) => parseName(name).name);

    const properties = Object.entries(options.properties).flatMap(([key, value]) => {
      const [, namespace, name] = PROFILE_PROPERTY.exec(key) ?? [];
      return name ? [[namespace, name, value] as const] : [];
    });
    this.profiles = mergeProfiles(profilesOf(properties), workflow.profiles);
    for (const key of SWITCHES) {
      const value = options.properties[key];
      if (value && booleanOf(value) === undefined) findings.ignore(`${key} (${value} is neither true nor false)`);
    }
  }

  get catalogs(): Catalogs {
    return {
      sites: [...this.sites.values()],
      containers: [...this.containers.values()],
      transformations: [...this.transformations.values()].flat(),
      unset: [...this.unset],
    };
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

  get verifiesChecksums(): boolean {
    return this.property("pegasus.integrity.checking") !== "none";
  }

  isOn(key: (typeof SWITCHES)[number], byDefault = false): boolean {
    return booleanOf(this.options.properties[key] ?? "") ?? byDefault;
  }

  /** Catalogs describe sites that a run does not use, so an unset variable only matters in a value that is used. */
  requireVariables(values: readonly string[], place: string, findings: Findings): boolean {
    const names = new Set(values.flatMap(variablesIn).filter((name) => this.unset.has(name)));
    for (const name of names) findings.obstacle(unsetVariable(this.file, place, name));
    return names.size === 0;
  }
}

/** Makes a thing once for each workflow of a hierarchy. */
export function perScope<T>(make: (scope: Scope) => T): (scope: Scope) => T {
  const made = new Map<Scope, T>();
  return (scope) => made.get(scope) ?? (made.set(scope, make(scope)).get(scope) as T);
}

export function unsetVariable(file: string, place: string, name: string): Problem {
  return {
    file,
    place,
    message: `the variable ${name} is not set`,
    remedy: `Export it, or write \\\${${name}} to keep the text.`,
  };
}

/** A site with whatever `changes` states in place of its own. */
function overlaid(site: Site, changes: Site = site): Site {
  const kept = site.directories.filter(({ type }) => !changes.directories.some((other) => other.type === type));
  return {
    name: site.name,
    arch: changes.arch || site.arch,
    os: changes.os || site.os,
    osRelease: changes.osRelease || site.osRelease,
    osVersion: changes.osVersion || site.osVersion,
    directories: [...changes.directories, ...kept],
    grids: changes.grids.length > 0 ? changes.grids : site.grids,
    profiles: mergeProfiles(site.profiles, changes.profiles),
  };
}

/** Properties can give a site profiles, one each. */
function sitesAmong(properties: Readonly<Record<string, string>>): Site[] {
  return Object.entries(properties).flatMap(([property, value]) => {
    const [, name, namespace, key] = SITE_PROPERTY.exec(property) ?? [];
    if (!key) return [];
    return { ...ANY_PLATFORM, name, directories: [], grids: [], profiles: profilesOf([[namespace, key, value]]) };
  });
}
