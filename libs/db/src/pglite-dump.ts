// A dump is one file: each table's rows in PostgreSQL's binary COPY format, then an index as JSON, then the index's
// length. It holds no schema, so it is loaded into a database that has been migrated, perhaps by a later release.
import { closeSync, existsSync, fstatSync, openSync, readSync, writeFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import type { PGlite } from "@electric-sql/pglite";

interface DumpedTable {
  /** This and `columns` are quoted as SQL needs them. */
  name: string;
  columns: string;
  rows: number;
  bytes: number;
  checksum: number;
}

export interface DumpIndex {
  takenAt: number;
  tables: DumpedTable[];
  sequences: { name: string; value: number }[];
}

const LENGTH_BYTES = 4;
const DEVICE = "/dev/dump";
const DEVICE_NUMBER = 80;

const TABLES = `pg_class where relnamespace = 'public'::regnamespace and relkind = 'r' and relname <> 'schema_versions'`;

/** About how large a dump would be. */
export async function storedBytes(database: PGlite): Promise<number> {
  const text = `select pg_relation_size(oid), pg_relation_size(reltoastrelid) from ${TABLES}`;
  const { rows } = await database.query<(number | null)[]>(text, [], { rowMode: "array" });
  return rows.flat().reduce((sum: number, bytes) => sum + (bytes ?? 0), 0);
}

/** Runs a COPY whose bytes pass through `transfer` piece by piece. PGlite's own device would hold them all in memory. */
async function copy(database: PGlite, statement: string, transfer: (piece: Uint8Array) => number): Promise<number> {
  const { FS } = database.Module;
  let failure: unknown;
  function pass(_: unknown, memory: Uint8Array, offset: number, length: number): number {
    try {
      return failure ? 0 : transfer(new Uint8Array(memory.buffer, memory.byteOffset + offset, length));
    } catch (error) {
      // It cannot be thrown through PostgreSQL, which is left to finish.
      failure = error;
      return 0;
    }
  }
  const write = (...call: Parameters<typeof pass>): number => pass(...call) || call[3];
  const device = FS.makedev(DEVICE_NUMBER, 0);
  FS.registerDevice(device, { read: pass, write } as never);
  FS.mkdev(DEVICE, device);
  try {
    const [{ affectedRows = 0 }] = await database.exec(`${statement} '${DEVICE}' (format binary)`);
    if (failure) throw failure;
    return affectedRows;
  } finally {
    FS.unlink(DEVICE);
  }
}

/** Nothing else may use the database meanwhile. */
export async function writeDump(database: PGlite, descriptor: number): Promise<DumpIndex> {
  const { rows: found } = await database.query<{ name: string; columns: string }>(`
    select oid::regclass::text as name, (
      select string_agg(quote_ident(attname), ',' order by attnum) from pg_attribute
      where attrelid = pg_class.oid and attnum > 0 and not attisdropped and attgenerated = '') as columns
    from ${TABLES}`);
  const tables: DumpedTable[] = [];
  for (const { name, columns } of found) {
    const table = { name, columns, rows: 0, bytes: 0, checksum: 0 };
    table.rows = await copy(database, `copy ${name} (${columns}) to`, (piece) => {
      writeFileSync(descriptor, piece);
      table.bytes += piece.length;
      table.checksum = crc32(piece, table.checksum);
      return piece.length;
    });
    tables.push(table);
  }
  const { rows: sequences } = await database.query<DumpIndex["sequences"][number]>(`
    select seqrelid::regclass::text as name, pg_sequence_last_value(seqrelid) as value from pg_sequence`);
  const index = { takenAt: Date.now(), tables, sequences };
  const json = Buffer.from(JSON.stringify(index));
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32BE(json.length);
  writeFileSync(descriptor, Buffer.concat([json, length]));
  return index;
}

/** Undefined if the file is missing, or is not a whole dump. */
export function readDumpIndex(file: string): DumpIndex | undefined {
  if (!existsSync(file)) return undefined;
  const descriptor = openSync(file, "r");
  try {
    return indexOf(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function indexOf(descriptor: number): DumpIndex | undefined {
  const end = fstatSync(descriptor).size - LENGTH_BYTES;
  if (end < 0) return undefined;
  const read = (length: number, position: number): Buffer => {
    const bytes = Buffer.alloc(length);
    readSync(descriptor, bytes, 0, length, position);
    return bytes;
  };
  const length = read(LENGTH_BYTES, end).readUInt32BE();
  if (length > end) return undefined;
  try {
    const index: DumpIndex = JSON.parse(read(length, end - length).toString());
    return index.tables.reduce((sum, { bytes }) => sum + bytes, length) === end ? index : undefined;
  } catch {
    return undefined;
  }
}

/** Fills a database whose tables are empty, and gives the time of the dump. If this throws, the database is of no use. */
export async function restoreDump(database: PGlite, file: string): Promise<number> {
  const index = readDumpIndex(file);
  if (!index) throw new Error("it is damaged");
  const descriptor = openSync(file, "r");
  await load(database, descriptor, index).finally(() => closeSync(descriptor));
  return index.takenAt;
}

async function load(database: PGlite, descriptor: number, { tables, sequences }: DumpIndex): Promise<void> {
  // This turns the checks of foreign keys off, so that the order of the tables does not matter.
  await database.exec("set session_replication_role = replica");
  let position = 0;
  for (const { name, columns, bytes, checksum } of tables) {
    const end = position + bytes;
    let found = 0;
    await copy(database, `copy ${name} (${columns}) from`, (piece) => {
      const length = readSync(descriptor, piece, 0, Math.min(piece.length, end - position), position);
      position += length;
      if (length > 0) found = crc32(piece.subarray(0, length), found);
      return length;
    });
    if (found !== checksum) throw new Error(`its rows of ${name} are damaged`);
  }
  for (const { name, value } of sequences) await database.query("select setval($1::regclass, $2)", [name, value]);
}
