import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { Reserve } from "@freshet/db/pglite-reserve";
import { isDiskFull, readIfThere } from "@freshet/input/files";
import { inputError, messageOf } from "@freshet/input/problems";
import { type Holder, stillHolds } from "@freshet/lock/claim";
import { type LockAttempt, tryLockFolder } from "@freshet/lock/lock";
import { haltIfLost } from "./halt.ts";

/** Why a folder is held: to serve, to run one session, or for a moment. */
export type Purpose = "up" | "run" | "look";

/** How to reach the stack that holds a state folder. */
export interface StackNotice {
  pid: number;
  server: string;
  /** With separate processes: each service's process id, by its name. */
  services?: Record<string, number>;
  /** The web page's address, if one is served. */
  url?: string;
}

/** The layout of a state folder. */
export class StateDir {
  readonly path: string;

  constructor(path: string) {
    this.path = resolve(path);
  }

  get database(): string {
    return join(this.path, "database");
  }

  get recoveryPoint(): string {
    return join(this.path, "recovery-point");
  }

  get reserve(): string {
    return join(this.path, "reserve");
  }

  get detachedRuns(): string {
    return join(this.path, "detached");
  }

  get logFile(): string {
    return join(this.path, "freshet.log");
  }

  get tokenFile(): string {
    return join(this.path, "token");
  }

  private get noticeFile(): string {
    return join(this.path, "stack.json");
  }

  workDirOf(agent: string): string {
    return join(this.path, "work", agent);
  }

  /** The agents that have worked in this folder. */
  agents(): string[] {
    const work = join(this.path, "work");
    return existsSync(work) ? readdirSync(work).filter((name) => /^agent-\d+$/.test(name)) : [];
  }

  /** Creates the folder if need be, readable by its owner alone. */
  tryLock(purpose: Purpose): LockAttempt {
    try {
      mkdirSync(this.path, { recursive: true, mode: 0o700 });
      const lock = tryLockFolder(this.path, purpose);
      if ("holder" in lock) return lock;
      this.withdrawNotice();
      const release = (): void => {
        // Otherwise the notice is a successor's.
        if (stillHolds(lock.claim)) this.withdrawNotice();
        lock.release();
      };
      return haltIfLost({ ...lock, release }, this.path);
    } catch (error) {
      // The lock is a file too, and `gc` needs it where no more files can be made.
      if (isDiskFull(error) && new Reserve(this.reserve, purpose === "look").freeFile()) return this.tryLock(purpose);
      const reason = isDiskFull(error) ? "the disk is full" : messageOf(error);
      throw inputError(`it cannot be used as a state folder: ${reason}`, "Choose another with --state-dir.", {
        file: this.path,
      });
    }
  }

  notice(): StackNotice | undefined {
    const text = readIfThere(this.noticeFile);
    try {
      return JSON.parse(text ?? "") ?? undefined;
    } catch {
      // A notice appears whole, so one that is not has been through a crash that its stack did not survive.
      return undefined;
    }
  }

  postNotice(notice: Omit<StackNotice, "pid">): void {
    writeFileSync(`${this.noticeFile}.new`, JSON.stringify({ pid: process.pid, ...notice }, null, 2));
    renameSync(`${this.noticeFile}.new`, this.noticeFile);
  }

  inUse({ purpose, pid, host }: Holder): Error {
    const by = { up: "`freshet up`", run: "another run" }[purpose] ?? "another command";
    const remedy =
      purpose === "up"
        ? "Other commands in this folder use that stack. For a second one, give another --state-dir."
        : "Wait for it, or give another --state-dir. To run several workflows at once, start `freshet up` first.";
    return inputError(`this state folder is in use by ${by} (process ${pid} on ${host})`, remedy, { file: this.path });
  }

  private withdrawNotice(): void {
    rmSync(this.noticeFile, { force: true });
  }
}
