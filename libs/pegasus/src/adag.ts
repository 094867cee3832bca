import { type Annotations, NO_ANNOTATIONS } from "./annotations.ts";
import { type Executable, type Replica, soleProgram } from "./catalogs.ts";
import { Reading } from "./syntax/reading.ts";
import { quoteWord } from "./syntax/words.ts";
import { parseName } from "./transformation-name.ts";
import { type Argument, emptyWorkflow, type Job, type Link, type Use, use, type Workflow } from "./workflow.ts";
import { checkJobs } from "./workflows/read.ts";
import { writeDax } from "./workflows/write-dax.ts";
import { writeYaml } from "./workflows/write-yaml.ts";

export interface FileFlags {
  /** Whether it is staged out. Default: true. */
  transfer?: Use["transfer"];
  /** Whether the staged copy is entered in the replica catalog. Default: true. */
  register?: boolean;
}

/** A logical file's name, with flags where they are not the defaults. */
export type FileSpec = string | ({ lfn: string; optional?: boolean; size?: number } & FileFlags);

export interface JobSpec extends Partial<Annotations> {
  id: string;
  /** `namespace::name:version` or just a name; with `subWorkflow`, the logical name of a workflow file. */
  transformation: string;
  subWorkflow?: boolean;
  label?: string;
  /** Each is one word to the program, whatever it holds. */
  arguments?: readonly (string | number)[];
  /** A file that is among both the inputs and the outputs is changed in place. */
  inputs?: readonly FileSpec[];
  outputs?: readonly FileSpec[];
  /** These are inputs and outputs as well, and need listing there only to be given flags. */
  stdin?: string;
  stdout?: string;
  stderr?: string;
}

/** What the whole workflow does with a logical file. */
export interface FileSummary extends Required<FileFlags> {
  lfn: string;
  link: "input" | "output" | "inout";
}

export interface AdagOptions extends Partial<Annotations> {
  /** This is number `index`, from 0, of `count` alternative workflows. Default: 0 of 1. */
  index?: number;
  count?: number;
}

/** Builds an abstract workflow (an ADAG), to be written as DAX or YAML. */
export class Adag {
  private readonly base: Workflow;
  private readonly jobsById = new Map<string, Job>();
  private readonly filesByName = new Map<string, FileSummary>();
  private readonly parentsByChild = new Map<string, Set<string>>();

  constructor(name: string, options: AdagOptions = {}) {
    this.base = { ...emptyWorkflow(name), ...options };
  }

  get jobs(): ReadonlyMap<string, Job> {
    return this.jobsById;
  }

  get files(): ReadonlyMap<string, Readonly<FileSummary>> {
    return this.filesByName;
  }

  /** Each child's parents. */
  get children(): ReadonlyMap<string, ReadonlySet<string>> {
    return this.parentsByChild;
  }

  /** Adds a job and its files. It replaces a job with the same id, and then gives false. */
  addJob(spec: JobSpec): boolean {
    const { id, transformation, subWorkflow, label, stdin, stdout, stderr } = spec;
    const uses = usesOf(spec);
    for (const { lfn, link, transfer, register } of uses.values()) {
      if (link !== "output") this.addFile(lfn, "input", { transfer, register });
      if (link !== "input") this.addFile(lfn, "output", { transfer, register });
    }
    const words = (spec.arguments ?? []).map(String);
    const isNew = !this.jobsById.has(id);
    this.jobsById.set(id, {
      id,
      kind: subWorkflow ? "workflow" : "job",
      ...(subWorkflow ? { namespace: "", name: transformation, version: "" } : parseName(transformation)),
      label,
      arguments: words.flatMap((word): Argument[] => [" ", uses.has(word) ? { lfn: word } : quoteWord(word)]).slice(1),
      stdin,
      stdout,
      stderr,
      uses: [...uses.values()],
      profiles: spec.profiles ?? NO_ANNOTATIONS.profiles,
      metadata: spec.metadata ?? NO_ANNOTATIONS.metadata,
      hooks: spec.hooks ?? NO_ANNOTATIONS.hooks,
    });
    return isNew;
  }

  /**
   * Notes a use of a file. One that is both read and written becomes `inout`. Once it is not to be registered, or not
   * simply to be transferred, it stays so; the job that makes it is written with these merged flags.
   */
  addFile(lfn: string, link: "input" | "output", { transfer = true, register = true }: FileFlags = {}): void {
    const known = this.filesByName.get(lfn) ?? { lfn, link, transfer, register };
    this.filesByName.set(lfn, {
      lfn,
      link: known.link === link ? link : "inout",
      transfer: transfer === true || known.transfer === false ? known.transfer : transfer,
      register: known.register && register,
    });
  }

  /** Forgets a file's merged flags, and gives them. */
  removeFile(lfn: string): FileSummary | undefined {
    const file = this.filesByName.get(lfn);
    this.filesByName.delete(lfn);
    return file;
  }

  /** Makes a job wait for another, or only notes it as a child. Gives whether that is new. */
  addChild(child: string, parent?: string): boolean {
    const parents = this.parentsByChild.get(child) ?? new Set();
    const isNew = parent === undefined ? !this.parentsByChild.has(child) : !parents.has(parent);
    this.parentsByChild.set(child, parent === undefined ? parents : parents.add(parent));
    return isNew;
  }

  /** Makes the children of one job wait for another instead, as when two jobs are collapsed into one. */
  replaceParent(oldId: string, newId: string): void {
    for (const [child, parents] of this.parentsByChild) {
      if (parents.delete(oldId) && child !== newId) parents.add(newId);
    }
  }

  /** Says where an input is. The site is `local` by default. */
  addReplica(lfn: string, pfn: string, details: Partial<Omit<Replica, "lfn" | "pfn">> = {}): void {
    this.base.replicas.push({ lfn, pfn, site: "local", ...details });
  }

  /** Says where a transformation's program is. By default it is installed at the site `local`. */
  addExecutable(
    transformation: string,
    pfn: string,
    details: Partial<Omit<Executable, "pfn" | "container">> = {},
  ): void {
    this.base.transformations.push(soleProgram(transformation, { site: "local", pfn, installed: true, ...details }));
  }

  clone(): Adag {
    return Object.assign(new Adag(this.base.name), structuredClone({ ...this }));
  }

  /** Throws an InputError if there is no job, or a dependency names one that was never added. */
  build(): Workflow {
    const merged = (used: Use): Use => {
      const { transfer, register } = (used.link !== "input" && this.filesByName.get(used.lfn)) || used;
      return { ...used, transfer, register };
    };
    const workflow = {
      ...structuredClone(this.base),
      jobs: [...this.jobsById.values()].map((job) => ({ ...job, uses: job.uses.map(merged) })),
      dependencies: [...this.parentsByChild].flatMap(([child, all]) => [...all].map((parent) => ({ parent, child }))),
    };
    const reading = new Reading(workflow.name);
    checkJobs(workflow, reading);
    reading.check();
    return workflow;
  }

  toDax(): string {
    return [...writeDax(this.build())].join("");
  }

  toYaml(): string {
    return [...writeYaml(this.build())].join("");
  }
}

function usesOf({ inputs = [], outputs = [], stdin, stdout, stderr }: JobSpec): Map<string, Use> {
  const uses = new Map<string, Use>();
  function add(file: FileSpec | undefined, link: Link): void {
    if (file === undefined) return;
    const { lfn, ...flags } = typeof file === "string" ? { lfn: file } : file;
    const known = uses.get(lfn);
    uses.set(lfn, use(lfn, known && known.link !== link ? "inout" : link, { ...known, ...flags }));
  }
  for (const file of [...inputs, stdin]) add(file, "input");
  for (const file of [...outputs, stdout, stderr]) add(file, "output");
  return uses;
}
