import { type Annotations, type Metadata, NO_ANNOTATIONS } from "./annotations.ts";
import type { Container, Replica, Site, Transformation } from "./catalogs.ts";
import type { TransformationName } from "./transformation-name.ts";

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
