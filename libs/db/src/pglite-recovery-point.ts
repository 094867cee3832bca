import { existsSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { type FileHandle, open } from "node:fs/promises";
import { uptime } from "node:os";
import { dirname } from "node:path";
import type { PGlite } from "@electric-sql/pglite";
import { type DumpIndex, readDumpIndex, storedBytes, writeDump } from "./pglite-dump.ts";
import type { FileGuard } from "./pglite-guard.ts";
import type { Safeguards } from "./pglite-thread.ts";

/** A record of this size is dumped or counted in a few hundredths of a second. */
const SMALL_BYTES = 2 << 20;
/** A larger record waits a second for each further MiB, which keeps dumping to a few percent of the time. */
const BYTES_PER_MS = 2 ** 20 / 1_000;

const CHANGE = /\b(?:insert into|update|delete from) "?(\w+)/i;
const REMOVAL = /\b(?:delete from|truncate|drop table)\b/i;

/** The database has lost rows, although PostgreSQL finds nothing wrong: to it, a page of zeros is an empty page. */
export class RowsMissing extends Error {}

/**
 * A recent dump of the database that has been synced to the disk. PGlite syncs nothing, and syncing each commit would
 * slow every run down, so this is what is certain to be left after a power cut.
 */
export class RecoveryPoint {
  /** Set while a new point is on its way to the disk. */
  synced?: Promise<void>;
  private readonly file: string;
  private readonly fleetingTables: string[];
  private readonly guard: FileGuard;
  /** Empty files that tell the next process too that rows have changed since the point, or have been removed. */
  private readonly changedMark: string;
  private readonly removedMark: string;
  private readonly marks: Set<string>;
  private index?: DumpIndex;

  constructor({ file, fleetingTables }: Safeguards["recoveryPoint"], guard: FileGuard) {
    this.file = file;
    this.fleetingTables = fleetingTables;
    this.guard = guard;
    this.changedMark = `${file}.changed`;
    this.removedMark = `${file}.removed`;
    this.marks = new Set([this.changedMark, this.removedMark].filter(existsSync));
    this.index = readDumpIndex(file);
  }

  get exists(): boolean {
    return this.index !== undefined;
  }

  /** A removal is noted beforehand, or a crash just after it would make the missing rows look like damage. */
  beforeStatement(text: string): void {
    if (!REMOVAL.test(text)) return;
    this.mark(this.removedMark);
    this.mark(this.changedMark);
  }

  /** For a statement that has found or changed some row. */
  afterEffectiveStatement(text: string): void {
    const table = CHANGE.exec(text)?.[1];
    if (table !== undefined && !this.fleetingTables.includes(table)) this.mark(this.changedMark);
  }

  /** Throws RowsMissing. A large record is counted only if the machine has been down since the point was taken. */
  async verify(database: PGlite): Promise<void> {
    if (!this.index || this.marks.has(this.removedMark)) return;
    const hasRebooted = this.index.takenAt < Date.now() - uptime() * 1_000;
    if (!hasRebooted && statSync(this.file).size > SMALL_BYTES) return;
    const tables = this.index.tables.filter(({ rows }) => rows > 0);
    const counts = tables.map(({ name }) => `(select count(*) from ${name})`);
    const [row] = (await database.query<number[]>(`select ${counts.join()}`, [], { rowMode: "array" })).rows;
    this.expectNoLoss(tables.map(({ name }, at) => ({ name, rows: row[at] })));
  }

  /**
   * Takes a new point if one is due. Nothing else may use the database until this resolves. It may while the point is
   * synced, which can take long on a busy disk. Until then, and after a failure, the earlier point stays in place.
   */
  async renew(database: PGlite, onFailure: (error: unknown) => void): Promise<void> {
    const draft = `${this.file}.partial`;
    let handle: FileHandle | undefined;
    const giveUp = async (error: unknown): Promise<void> => {
      await handle?.close();
      this.guard.run(() => rmSync(draft, { force: true }));
      onFailure(error);
    };
    try {
      if (this.synced || !(await this.isDue(database))) return;
      // An earlier holder that is only asleep may still have a draft open.
      this.guard.run(() => rmSync(draft, { force: true }));
      handle = await open(draft, "wx");
      const index = await writeDump(database, handle.fd);
      this.expectNoLoss(index.tables);
      this.synced = this.putInPlace(draft, handle, index)
        .catch(giveUp)
        .finally(() => {
          this.synced = undefined;
        });
    } catch (error) {
      await giveUp(error);
    }
  }

  private async isDue(database: PGlite): Promise<boolean> {
    if (!this.marks.has(this.changedMark)) return false;
    const behindMs = Math.abs(Date.now() - (statSync(this.changedMark, { throwIfNoEntry: false })?.mtimeMs ?? 0));
    return (await storedBytes(database)) <= SMALL_BYTES + behindMs * BYTES_PER_MS;
  }

  private async putInPlace(draft: string, handle: FileHandle, index: DumpIndex): Promise<void> {
    // What is marked from now on is not in this point, and must stay marked.
    const covered = [...this.marks];
    this.marks.clear();
    try {
      await handle.sync();
      await handle.close();
      this.guard.run(() => renameSync(draft, this.file));
      this.index = index;
      const folder = await open(dirname(this.file));
      await folder.sync().finally(() => folder.close());
    } catch (error) {
      for (const mark of covered) this.marks.add(mark);
      throw error;
    }
    for (const mark of covered) if (!this.marks.has(mark)) this.guard.run(() => rmSync(mark, { force: true }));
  }

  private mark(file: string): void {
    if (!this.marks.has(file)) this.guard.run(() => writeFileSync(file, ""));
    this.marks.add(file);
  }

  private expectNoLoss(tables: { name: string; rows: number }[]): void {
    if (this.marks.has(this.removedMark)) return;
    for (const { name, rows } of tables) {
      const before = this.index?.tables.find((table) => table.name === name)?.rows ?? 0;
      if (rows < before) throw new RowsMissing(`the table ${name} has lost rows`);
    }
  }
}
