import { basename } from "node:path";
import { NamedCode } from "@freshet/content/code/named-code";
import { fileStamp, statNow } from "@freshet/content/file-stamps";
import type { Sums } from "@freshet/content/sums";
import { hasErrorCode } from "@freshet/input/problems";
import type { Container } from "@freshet/pegasus/catalogs";
import { writes } from "@freshet/pegasus/workflow";
import { type Disk, LOCAL_SITE } from "../disk.ts";
import type { JobSetup } from "../job-setup.ts";
import type { Copy } from "../replicas.ts";
import type { Placement } from "../site-selection.ts";
import type { Task } from "../tasks.ts";
import { type Command, commandOf } from "./command.ts";
import { type Part, partOf } from "./work.ts";

/** A job starts in a new folder, so no relative path leads to a file that exists now. */
const JOB_FOLDER = "/nonexistent/job";
const PINNED_IMAGE = /@sha256:[0-9a-f]{64}$/;
const STAGED = "staged";
const NEVER = new AbortController().signal;

/** Some parts of a job's work, and the files that they were read from, each with its stamp at that time. */
export interface Found {
  readonly parts: readonly Part[];
  readonly stamps?: Readonly<Record<string, string>>;
}

interface Content {
  readonly hash?: string;
  readonly stamps?: Found["stamps"];
}

function unseen(name: string): Found {
  return { parts: [{ name }] };
}

/** Looks at the files on this host that jobs depend on, at each only once. */
export class Parts {
  private readonly contents = new Map<string, Promise<Content>>();
  private readonly code = new Map<string, Promise<Found>>();
  private readonly sums: Sums;
  private readonly disk: Disk;

  constructor(sums: Sums, disk: Disk) {
    this.sums = sums;
    this.disk = disk;
  }

  /** Undefined unless the copy is a file that can be read here. */
  async hashOf({ location, size }: Copy): Promise<string | undefined> {
    return size === undefined ? undefined : (await this.contentAt(location)).hash;
  }

  /** A file that is staged in from the first of these copies. A copy elsewhere is known only by its listed checksum. */
  async ofFile(name: string, [copy]: readonly Copy[], isVerified: boolean): Promise<Found> {
    if (!copy) return { parts: [partOf(name, "absent")] };
    if (copy.size === undefined)
      return isVerified && copy.sha256 ? { parts: [partOf(name, copy.sha256)] } : unseen(name);
    const { hash, stamps } = await this.contentAt(copy.location);
    return hash === undefined ? unseen(name) : { parts: [partOf(name, [hash, copy.sha256])], stamps };
  }

  /** All of a job but the content of its inputs. They are given since a script among them may name further code. */
  async ofJob(task: Task, setup: JobSetup, inputs: readonly Copy[]): Promise<Found[]> {
    const { params, placement, staged } = setup;
    if (!placement) return [unseen(task.job?.kind === "workflow" ? "sub-workflow" : "program")];
    if (!this.seesProgram(placement)) return [unseen("program")];
    const { container, image } = placement;
    const { executable, arguments: words, shell_arguments, stdin, stdout, stderr } = params;
    const outputs = task.uses.filter(writes).map(({ lfn }) => lfn);
    const variables = Object.entries(params.environment ?? {});
    const parts = [
      partOf("command", [basename(String(executable)), words, shell_arguments, stdin, stdout, stderr, outputs.sort()]),
      partOf("profiles", [variables.sort(), params.scripts, params.success_message, params.failure_message]),
    ];
    const found: Found[] = [{ parts }];
    for (const { name, copies } of staged.filter((each) => each !== image)) {
      found.push(await this.ofFile(`program ${name}`, copies, task.scope.verifiesChecksums));
    }
    if (container) found.push({ parts: [partOf("container", params.container)] }, await this.ofImage(container));
    found.push(await this.codeOf(commandOf(task, setup, inputs)));
    return found;
  }

  /** Another site may well share this host's files. The job finds out, since it compares their stamps. */
  private seesProgram({ program, container, site }: Placement): boolean {
    if (!this.disk.sees(LOCAL_SITE)) return false;
    if (typeof program !== "string" || container || this.disk.sees(site)) return true;
    return program.startsWith("/") && this.disk.isProgram(program);
  }

  /** A tag or a URL may lead to another image by now. */
  private async ofImage({ image }: Container): Promise<Found> {
    const name = "container image";
    if (PINNED_IMAGE.test(image)) return { parts: [] };
    const size = image.startsWith("/") ? this.disk.size(image) : undefined;
    return this.ofFile(name, [{ location: image, site: "", size }], false);
  }

  /** Most jobs of a transformation name the same code. */
  private codeOf(command: Command): Promise<Found> {
    const key = JSON.stringify(command);
    const found = this.code.get(key) ?? this.findCode(command);
    this.code.set(key, found);
    return found;
  }

  private async findCode({ texts, stagedFiles, environment, isInContainer }: Command): Promise<Found> {
    // A job has its agent's environment, and a stack's services on one host are started in the same.
    const variable = (name: string): string | undefined => environment[name] ?? process.env[name];
    const code = new NamedCode({ cwd: JOB_FOLDER, variable, withoutPrograms: isInContainer });
    for (const path of stagedFiles) code.addFile(path, STAGED);
    for (const text of texts) code.addCommand(text);
    // A staged file counts under its name in the job's folder, so that it can be moved.
    const parts = (await code.parts(this.sums, NEVER)).filter(({ name }) => name !== STAGED);
    return { parts: parts.map(({ name, hash }) => partOf(name, hash)), stamps: code.stamps() };
  }

  private contentAt(path: string): Promise<Content> {
    const content = this.contents.get(path) ?? this.read(path);
    this.contents.set(path, content);
    return content;
  }

  private async read(path: string): Promise<Content> {
    const stats = statNow(path);
    if (!stats) return {};
    try {
      return { hash: await this.sums.hashOf(path, { signal: NEVER }, stats), stamps: { [path]: fileStamp(stats) } };
    } catch (error) {
      // The job that needs the file will say so.
      if (hasErrorCode(error, "EACCES", "ENOENT")) return {};
      throw error;
    }
  }
}
