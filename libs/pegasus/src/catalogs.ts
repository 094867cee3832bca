import type { Annotations, Metadata, Profiles } from "./annotations.ts";
import { NO_ANNOTATIONS } from "./annotations.ts";
import type { TransformationName } from "./transformation-name.ts";
import { parseName } from "./transformation-name.ts";

export const ARCHITECTURES = "x86 x86_64 ppc ppc_64 ppc64le ia64 sparcv7 sparcv9 amd64 aarch64".split(" ");
export const OPERATING_SYSTEMS = ["linux", "sunos", "macosx", "aix", "windows"];

/** What a site is, or what a program was built for. Empty means that it is not stated. */
export interface Platform {
  readonly arch: string;
  readonly os: string;
  readonly osRelease: string;
  readonly osVersion: string;
}

export const ANY_PLATFORM: Platform = { arch: "", os: "", osRelease: "", osVersion: "" };

/** The older catalogs' way to say both at once, as in INTEL32::LINUX. Undefined for any other text. */
export function parseSysinfo(text = ""): Platform | undefined {
  const [arch, os] = text.toLowerCase().split("::");
  if (!os) return undefined;
  return { ...ANY_PLATFORM, arch: arch.replace("intel32", "x86").replace("intel64", "x86_64"), os: os.split(":")[0] };
}

/** A physical copy of a logical file. */
export interface Replica {
  readonly lfn: string;
  readonly pfn: string;
  readonly site: string;
  /** `lfn` is a regular expression, and `[1]` in `pfn` stands for its first group. */
  readonly regex?: boolean;
  /** It may be read, but never stands for a job's output. */
  readonly isInputOnly?: boolean;
  readonly sha256?: string;
  readonly metadata?: Metadata;
}

export const DIRECTORY_TYPES = ["sharedScratch", "sharedStorage", "localScratch", "localStorage"];

export interface Directory {
  /** One of DIRECTORY_TYPES. */
  readonly type: string;
  /** Where the site's own hosts see it. */
  readonly path: string;
  /** How others reach it. `operation` is `all`, `get` or `put`. */
  readonly servers: readonly { readonly url: string; readonly operation: string }[];
}

export interface Site extends Platform {
  readonly name: string;
  readonly directories: readonly Directory[];
  /** The entrances to its batch system. They only tell us that the site computes. */
  readonly grids: readonly { readonly type: string; readonly contact: string; readonly scheduler: string }[];
  readonly profiles: Profiles;
}

/** A transformation's program at one site. */
export interface Executable extends Platform {
  readonly site: string;
  readonly pfn: string;
  /** Otherwise it is stageable: it is copied to the job, at whichever site. */
  readonly installed: boolean;
  readonly container?: string;
  readonly profiles: Profiles;
  readonly metadata: Metadata;
}

export interface Transformation extends TransformationName, Annotations {
  readonly executables: readonly Executable[];
  /** Other transformations, by their full names, whose programs it calls. */
  readonly requires: readonly string[];
  /** Logical files that every job of it reads. */
  readonly files: readonly string[];
  readonly sha256?: string;
}

/** A transformation that is one program and nothing more. What `program` leaves out is not stated. */
export function soleProgram(
  fullName: string,
  program: Pick<Executable, "site" | "pfn" | "installed"> & Partial<Executable>,
): Transformation {
  const executable = { ...ANY_PLATFORM, profiles: {}, metadata: {}, ...program };
  return { ...parseName(fullName), ...NO_ANNOTATIONS, executables: [executable], requires: [], files: [] };
}

export const CONTAINER_TYPES = ["docker", "singularity", "shifter"];

export interface Container {
  readonly name: string;
  /** One of CONTAINER_TYPES. */
  readonly type: string;
  readonly image: string;
  /** Each is `host:container`, with `:ro` where it is read-only. */
  readonly mounts: readonly string[];
  readonly profiles: Profiles;
}

export interface TransformationCatalog {
  transformations: Transformation[];
  containers: Container[];
}
