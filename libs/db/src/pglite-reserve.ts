import { randomBytes } from "node:crypto";
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  rmSync,
  statfsSync,
  statSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { isDiskFull } from "@freshet/input/files";

const RESERVE_BYTES = 8 << 20;
/** A disk or a quota may also run out of files, while it has bytes to spare. */
const SPARE_FILES = 32;
const STEP_BYTES = 256 << 10;
/** The reserve does not take the very last of a disk, which the log and other small files need. */
const LEFT_FREE_BYTES = 2 << 20;

/** A large file and some empty ones, which hold room for the database and give it up in steps on a full disk. */
export class Reserve {
  private readonly file: string;
  private readonly spares: string;
  private readonly floor: number;
  private readonly sparesKept: number;
  private freedBytes = 0;

  /** Half is kept back from all but `forCleaningUp`, so that a run cannot use up what `gc` needs. */
  constructor(file: string, forCleaningUp: boolean) {
    this.file = file;
    this.spares = `${file}.files`;
    this.floor = forCleaningUp ? 0 : RESERVE_BYTES / 2;
    this.sparesKept = forCleaningUp ? 0 : SPARE_FILES / 2;
  }

  /** Grows to its full size, as far as there is room to spare. */
  fill(): void {
    const { bavail, bsize } = statfsSync(dirname(this.file));
    this.grow(bavail * bsize - LEFT_FREE_BYTES);
    this.makeSpares();
  }

  /** Gives whether there was anything left to free. A quota's error does not say what is short, so both are freed. */
  freeSome(): boolean {
    const freedFile = this.freeFile();
    const size = this.size();
    if (size <= this.floor) return freedFile;
    truncateSync(this.file, Math.max(this.floor, size - STEP_BYTES));
    this.freedBytes += STEP_BYTES;
    return true;
  }

  /** Gives whether there was a spare file left to remove. */
  freeFile(): boolean {
    const names = this.spareNames();
    if (names.length <= this.sparesKept) return false;
    rmSync(join(this.spares, names[0]), { force: true });
    return true;
  }

  /** Takes back what a closed database has not kept. Otherwise each command would lose some to what fills the disk. */
  reclaim(): void {
    this.grow(this.freedBytes);
    this.makeSpares();
  }

  private makeSpares(): void {
    const made = this.spareNames();
    try {
      mkdirSync(this.spares, { recursive: true });
      for (let n = 0; n < SPARE_FILES; n++) if (!made.includes(`${n}`)) writeFileSync(join(this.spares, `${n}`), "");
    } catch (error) {
      if (!isDiskFull(error)) throw error;
    }
  }

  private spareNames(): string[] {
    return existsSync(this.spares) ? readdirSync(this.spares) : [];
  }

  private grow(mostBytes: number): void {
    let left = Math.min(mostBytes, RESERVE_BYTES - this.size());
    if (left <= 0) return;
    // Zeros would take no room on a file system that compresses.
    const step = randomBytes(STEP_BYTES);
    try {
      for (; left > 0; left -= STEP_BYTES) appendFileSync(this.file, step.subarray(0, left));
    } catch (error) {
      // It keeps what has fitted.
      if (!isDiskFull(error)) throw error;
    }
  }

  private size(): number {
    return statSync(this.file, { throwIfNoEntry: false })?.size ?? 0;
  }
}
