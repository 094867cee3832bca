import type { Container, Replica, Site, Transformation } from "./catalogs.ts";

/** Settings by namespace and key, as in `profiles.env.PATH`. */
export type Profiles = Readonly<Record<string, Readonly<Record<string, string>> | undefined>>;

export type Metadata = Readonly<Record<string, string>>;

export const HOOK_EVENTS = ["never", "start", "error", "success", "end", "all"] as const;

/** A shell command that is run when a job or a workflow starts or ends. */
export interface Hook {
  readonly on: (typeof HOOK_EVENTS)[number];
  readonly command: string;
}

/** What workflows, jobs and transformations can all carry. */
export interface Annotations {
  profiles: Profiles;
  metadata: Metadata;
  hooks: readonly Hook[];
}

/** Shared by everything that has none, which in a large workflow is most things. */
export const NO_ANNOTATIONS: Readonly<Annotations> = Object.freeze({
  profiles: Object.freeze({}),
  metadata: Object.freeze({}),
  hooks: Object.freeze([]),
});

export const LINKS = ["none", "input", "output", "inout", "checkpoint"] as const;

export type Link = (typeof LINKS)[number];

/** A job's use of a logical file. */
export interface Use {
  readonly lfn: string;
  readonly link: Link;
  /** The job may run without this input, or succeed without making this output. */
  readonly optional: boolean;
  /** Whether an output is staged out. With `optional`, it is not an error if there is none to stage. */
  readonly transfer: boolean | "optional";
  readonly register: boolean;
  /** `lfn` names a transformation, whose program the job needs beside it. */
  readonly executable: boolean;
  /** In bytes. */
  readonly size?: number;
  readonly metadata?: Metadata;
}

/** A piece of a command line: text, which is split into words, or a logical file's name, which never is. */
export type Argument = string | { readonly lfn: string };

/** `namespace::name:version`, of which the first and the last may be empty. */
export interface TransformationName {
  readonly namespace: string;
  readonly name: string;
  readonly version: string;
}

export interface Job extends TransformationName, Annotations {
  readonly id: string;
  /** For a sub-workflow, and for an HTCondor DAG, `name` is the logical name of its file. */
  readonly kind: "job" | "workflow" | "dag";
  readonly label?: string;
  /** Joined without separators, these are the command line. */
  readonly arguments: readonly Argument[];
  readonly stdin?: string;
  readonly stdout?: string;
  readonly stderr?: string;
  readonly uses: readonly Use[];
}

interface Dependency {
  readonly parent: string;
  readonly child: string;
}

/** An abstract workflow, from any of the formats, with the catalog entries that its file holds. */
export interface Workflow extends Annotations {
  name: string;
  /** This is number `index`, from 0, of `count` alternative workflows. */
  index: number;
  count: number;
  jobs: Job[];
  dependencies: Dependency[];
  replicas: Replica[];
  transformations: Transformation[];
  containers: Container[];
  sites: Site[];
}

export function emptyWorkflow(name: string): Workflow {
  const entries = { replicas: [], transformations: [], containers: [], sites: [] };
  return { name, index: 0, count: 1, ...NO_ANNOTATIONS, jobs: [], dependencies: [], ...entries };
}

/** A use with Pegasus's defaults. */
export function use(lfn: string, link: Link, flags: Partial<Omit<Use, "lfn" | "link">> = {}): Use {
  const { optional = false, transfer = true, register = true, executable = false, size, metadata } = flags;
  return { lfn, link, optional, transfer, register, executable, size, metadata };
}

export function reads({ link, executable }: Use): boolean {
  return !executable && (link === "input" || link === "inout" || link === "checkpoint");
}

export function writes({ link, executable }: Use): boolean {
  return !executable && (link === "output" || link === "inout" || link === "checkpoint");
}

export function formatName({ namespace, name, version }: TransformationName): string {
  return `${namespace && `${namespace}::`}${name}${version && `:${version}`}`;
}

export function parseName(text: string): TransformationName {
  const split = text.indexOf("::");
  const [name, ...version] = text.slice(split < 0 ? 0 : split + 2).split(":");
  return { namespace: text.slice(0, Math.max(0, split)), name, version: version.join(":") };
}

/** Later profiles win. */
export function mergeProfiles(...layers: Profiles[]): Profiles {
  const given = layers.filter((layer) => layer !== NO_ANNOTATIONS.profiles);
  if (given.length <= 1) return given[0] ?? NO_ANNOTATIONS.profiles;
  const merged = new Map<string, Record<string, string>>();
  for (const [namespace, values] of given.flatMap((layer) => Object.entries(layer))) {
    merged.set(namespace, { ...merged.get(namespace), ...values });
  }
  return Object.fromEntries(merged);
}

/** Profiles from triples of namespace, key and value. Keys are put in lower case, except where case can matter. */
export function profilesOf(triples: readonly (readonly [string, string, string])[]): Profiles {
  if (triples.length === 0) return NO_ANNOTATIONS.profiles;
  const namespaces = new Map<string, [string, string][]>();
  for (const [given, key, value] of triples) {
    const namespace = given.toLowerCase();
    if (!namespaces.has(namespace)) namespaces.set(namespace, []);
    namespaces.get(namespace)?.push([namespace === "env" || namespace === "condor" ? key : key.toLowerCase(), value]);
  }
  return Object.fromEntries([...namespaces].map(([namespace, pairs]) => [namespace, Object.fromEntries(pairs)]));
}
