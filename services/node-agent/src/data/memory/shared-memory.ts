import { createHash } from "node:crypto";
import { existsSync, lstatSync, mkdirSync, rmSync, statfsSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** An agent's folder of shared-memory segments. Its name follows from the work folder, so a restart finds it. */
export class SharedMemory {
  readonly root: string;
  private readonly mount = existsSync("/dev/shm") ? "/dev/shm" : tmpdir();

  constructor(workDir: string) {
    const key = createHash("sha256").update(workDir).digest("hex").slice(0, 16);
    this.root = join(this.mount, `freshet-${process.getuid?.() ?? 0}-${key}`);
  }

  /** Makes a session's folder. Undefined where that is not possible or safe, and the disk must do. */
  folderFor(session: string): string | undefined {
    try {
      mkdirSync(this.root, { recursive: true, mode: 0o700 });
    } catch {
      return undefined;
    }
    if (!this.isOurs()) return undefined;
    const folder = join(this.root, session);
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    return folder;
  }

  freeBytes(): number {
    const { bavail, bsize } = statfsSync(this.mount);
    return bavail * bsize;
  }

  clear(): void {
    if (this.isOurs()) rmSync(this.root, { recursive: true, force: true });
  }

  // Anybody on the machine can make a folder or a link of this name first.
  private isOurs(): boolean {
    const stats = lstatSync(this.root, { throwIfNoEntry: false });
    return stats?.isDirectory() === true && stats.uid === (process.getuid?.() ?? stats.uid);
  }
}
