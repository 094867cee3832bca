import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { TranslateResponse } from "@freshet/api/translator";
import type { Translated } from "@freshet/client/translate";
import { readIfThere } from "@freshet/input/files";
import { inputError } from "@freshet/input/problems";
import { type Lock, tryLockFolder } from "@freshet/lock/lock";
import { fieldsOf } from "@freshet/rpc/streams";
import type { StackFlags } from "../flags.ts";
import { formatProgress, type Progress, parseProgress } from "./progress.ts";

const RECORD_FILE = "freshet.json";
const PLAN_FILE = "freshet.plan";

/** What the commands that are given a submit folder need to know. */
export interface SubmitRecord {
  /** What the folder's files are named after. */
  name: string;
  workflow: string;
  session: string;
  /** The stack that was running when it was planned. Without one, the run has a state folder of its own. */
  stack?: Pick<StackFlags, "stateDir" | "server">;
}

/** A planned workflow's folder, with the files that Pegasus's own clients read there. */
export class SubmitDir {
  readonly path: string;
  readonly record: SubmitRecord;

  private constructor(path: string, record: SubmitRecord) {
    this.path = resolve(path);
    this.record = record;
  }

  static find(path: string): SubmitDir | undefined {
    const text = readIfThere(join(path, RECORD_FILE));
    return text === undefined ? undefined : new SubmitDir(path, JSON.parse(text));
  }

  static open(path: string): SubmitDir {
    const found = SubmitDir.find(path);
    if (found) return found;
    throw inputError("this is not a submit folder of Freshet's", "Give the one that pegasus-plan printed.", {
      file: resolve(path),
    });
  }

  /** The plan is kept, since a script may write another workflow over this one's file before it runs. */
  static fill(path: string, record: SubmitRecord, { chunks, report }: Translated, braindump: object): SubmitDir {
    const earlier = SubmitDir.find(path);
    if (earlier) {
      earlier.lock().release();
      for (const file of [earlier.progressFile, earlier.replicasFile]) rmSync(file, { force: true });
    }
    const parts = [{ report }, ...chunks.map((chunk) => ({ chunk }))];
    const lines = parts.map((part) =>
      Buffer.from(TranslateResponse.encode({ chunk: undefined, report: undefined, ...part }).finish()).toString(
        "base64",
      ),
    );
    // The jobs' environments may hold secrets.
    writeFileSync(join(path, PLAN_FILE), lines.join("\n"), { mode: 0o600 });
    const entries = Object.entries(braindump).map(([key, value]) => `${key}: ${JSON.stringify(value)}\n`);
    writeFileSync(join(path, "braindump.yml"), entries.join(""));
    writeFileSync(join(path, RECORD_FILE), `${JSON.stringify(record, null, 2)}\n`);
    return new SubmitDir(path, record);
  }

  get progressFile(): string {
    return join(this.path, `${this.record.name}.dag.dagman.out`);
  }

  /** The outputs that the run registered, for a later `--reuse`. */
  get replicasFile(): string {
    return join(this.path, `${this.record.name}.replicas.rc`);
  }

  get logFile(): string {
    return join(this.path, "freshet.log");
  }

  /** A command's own flags, pointed at this run's stack. */
  stackFlags<Flags extends StackFlags>(flags: Flags): Flags {
    const { stateDir = join(this.path, ".freshet"), server } = this.record.stack ?? {};
    return { ...flags, stateDir, server };
  }

  plan(): Translated {
    const lines = readFileSync(join(this.path, PLAN_FILE), "latin1").split("\n");
    const parts = lines.map((line) => TranslateResponse.decode(Buffer.from(line, "base64")));
    return { chunks: fieldsOf(parts, "chunk"), report: fieldsOf(parts, "report")[0] };
  }

  /** Held for as long as the workflow runs. */
  lock(): Lock {
    const attempt = tryLockFolder(this.path, "run");
    if ("release" in attempt) return attempt;
    throw inputError("its workflow is running", "Wait for it, or stop it with pegasus-remove.", { file: this.path });
  }

  isRunning(): boolean {
    const attempt = tryLockFolder(this.path, "look");
    if ("release" in attempt) attempt.release();
    return "holder" in attempt && attempt.holder.purpose === "run";
  }

  /** Undefined before the first start. */
  progress(): Progress | undefined {
    const text = readIfThere(this.progressFile);
    return text === undefined ? undefined : parseProgress(text);
  }

  writeProgress(progress: Progress): void {
    const draft = join(this.path, ".progress");
    writeFileSync(draft, formatProgress(progress, new Date()));
    renameSync(draft, this.progressFile);
  }
}
