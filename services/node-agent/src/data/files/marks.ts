import { lstat, readdir, readlink, rm, symlink } from "node:fs/promises";
import { join } from "node:path";
import { unlessGone } from "@freshet/content/tree";
import { hasErrorCode } from "@freshet/input/problems";
import type { Logger } from "@freshet/telemetry/log";

const PREFIX = ".freshet-mark-";
const MARK_LIFE_MS = 60_000;

/** One inspection, which all agents know by the same token. */
interface Trial {
  /** By folder, the agent that was first to leave a mark there. */
  readonly firsts: Map<string, Promise<string>>;
  isOver: boolean;
}

/**
 * The links by which agents find out that they share a file system. Making a symbolic link is atomic also over NFS, and
 * it holds a text. So exactly one of the agents that share a folder makes the mark, and all read its name from it.
 */
export class Marks {
  private readonly trials = new Map<string, Trial>();
  private readonly startedAt = Date.now();

  constructor(
    private readonly agent: string,
    private readonly log: Logger,
  ) {}

  /** The agent whose mark is in the folder. Empty if none can be made there. */
  async firstIn(folder: string, token: string): Promise<string> {
    const { firsts, isOver } = this.trialOf(token);
    // A call that its scheduler has given up on may get this far after the removal.
    if (isOver) return "";
    if (!firsts.has(folder)) firsts.set(folder, this.mark(folder, token));
    return firsts.get(folder) as Promise<string>;
  }

  /** Every agent removes the marks that it has seen, since the one that made them may have died. */
  async remove(token: string): Promise<void> {
    const trial = this.trialOf(token);
    if (trial.isOver) return;
    trial.isOver = true;
    for (const [folder, first] of trial.firsts) {
      await this.tidying(folder, async () => (await first) && rm(join(folder, PREFIX + token), { force: true }));
    }
  }

  async close(): Promise<void> {
    for (const token of [...this.trials.keys()]) await this.remove(token);
  }

  private trialOf(token: string): Trial {
    if (!this.trials.has(token)) {
      this.trials.set(token, { firsts: new Map(), isOver: false });
      setTimeout(() => void this.remove(token).then(() => this.trials.delete(token)), MARK_LIFE_MS).unref();
    }
    return this.trials.get(token) as Trial;
  }

  private async mark(folder: string, token: string): Promise<string> {
    const path = join(folder, PREFIX + token);
    try {
      await symlink(this.agent, path);
    } catch (error) {
      return hasErrorCode(error, "EEXIST") ? readlink(path) : "";
    }
    await this.tidying(folder, () => this.removeLeftovers(folder, token));
    return this.agent;
  }

  /** A mark stays if its agent is killed and no other sees the disk. The recovery then looks at the folder again. */
  private async removeLeftovers(folder: string, token: string): Promise<void> {
    for (const name of await readdir(folder)) {
      if (!name.startsWith(PREFIX) || name === PREFIX + token) continue;
      const path = join(folder, name);
      const [stats, maker] = await Promise.all([lstat(path).catch(unlessGone), readlink(path).catch(unlessGone)]);
      if (maker === this.agent && stats && stats.mtimeMs < this.startedAt) await rm(path, { force: true });
    }
  }

  private async tidying(folder: string, work: () => Promise<unknown>): Promise<void> {
    try {
      await work();
    } catch (err) {
      this.log.warn({ err, folder }, "could not remove the mark by which agents find a shared file system");
    }
  }
}
