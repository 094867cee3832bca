import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { parentPort, workerData } from "node:worker_threads";
import { PGlite } from "@electric-sql/pglite";
import { isDiskFull } from "@freshet/input/files";
import { hasErrorCode, messageOf } from "@freshet/input/problems";
import { restoreDump } from "./pglite-dump.ts";
import { copyTemplate, detachFromEarlierHolder, GuardedFiles } from "./pglite-files.ts";
import { FileGuard } from "./pglite-guard.ts";
import { RecoveryPoint, RowsMissing } from "./pglite-recovery-point.ts";
import { Reserve } from "./pglite-reserve.ts";
import type { PgliteMessage, PgliteRequest, PgliteSettings, StopReason } from "./pglite-thread.ts";
import { BIGINT_TYPE_OID, BYTEA_TYPE_OID, JSON_TYPE_OIDS, TEXT_TYPE_OIDS } from "./type-oids.ts";

/** PostgreSQL's codes for damaged data, a damaged index, and a file that is missing. */
const DAMAGE_CODES = ["XX001", "XX002", "58P01"];

const { folder, template, safeguards }: PgliteSettings = workerData;
const tell = (message: PgliteMessage): void => parentPort?.postMessage(message);

/** Ends this thread on the spot, even from within PostgreSQL, which so gets no chance to write anything more. */
function stop(stopped: StopReason, details = ""): never {
  tell({ stopped, details });
  process.exit(1);
}

const warned = new Set<string>();

function warnOnce(warning: string): void {
  if (!warned.has(warning)) tell({ warning });
  warned.add(warning);
}

const reserve = safeguards && new Reserve(safeguards.reserve.file, safeguards.reserve.forCleaningUp);
const guard = new FileGuard({ claim: safeguards?.lock.claim, reserve, stop });
const point = safeguards && new RecoveryPoint(safeguards.recoveryPoint, guard);

const unchanged = (oids: number[]): Record<number, (value: string) => string> =>
  Object.fromEntries(oids.map((oid) => [oid, (value: string) => value]));

/** A copy, since a Buffer from the shared pool would take the whole pool along to the main thread. */
const fromHex = (text: string): Uint8Array => new Uint8Array(Buffer.from(text.slice("\\x".length), "hex"));

function prepareFolder(): void {
  if (existsSync(join(folder, "PG_VERSION"))) {
    if (safeguards?.lock.afterLapse) detachFromEarlierHolder(folder);
    // PostgreSQL's own lock means nothing here, and one that a power cut has damaged would keep it from starting.
    guard.run(() => rmSync(join(folder, "postmaster.pid"), { force: true }));
    return;
  }
  // PGlite would make an empty database here, which would then replace the recovery point.
  if (existsSync(folder) && readdirSync(folder).length > 0) stop("damaged", "its file PG_VERSION is missing");
  if (point?.exists) stop("damaged", "its files are missing");
  if (template) copyTemplate(template, folder);
}

/** PostgreSQL goes no further after these, but PGlite would. */
function stopIfFatal(line: string): boolean {
  const [, details] = /^\d\S+ \S+ \S+ \[\d+\] (?:FATAL|PANIC): +(.*)/.exec(line) ?? [];
  if (details) stop(/out of memory/.test(details) ? "unusable" : "damaged", details);
  return false;
}

async function open(): Promise<PGlite> {
  try {
    prepareFolder();
    guard.run(() => reserve?.fill());
    const database = await PGlite.create({
      fs: new GuardedFiles(folder, guard),
      onStderr: stopIfFatal,
      // Small log segments keep a new database small, and so quick to copy.
      initDbStartParams: ["--wal-segsize=1"],
      // The default of 128 MiB is zeroed at every start, and only repeats what the system's file cache holds.
      startParams: [...PGlite.defaultStartParams, "-c", "shared_buffers=16MB"],
      parsers: { ...unchanged(TEXT_TYPE_OIDS), [BIGINT_TYPE_OID]: Number, [BYTEA_TYPE_OID]: fromHex },
      // Bytes that are left as they are go in PostgreSQL's binary format, and not as hex digits.
      serializers: unchanged([...TEXT_TYPE_OIDS, ...JSON_TYPE_OIDS, BYTEA_TYPE_OID]),
    });
    await point?.verify(database);
    return database;
  } catch (error) {
    if (isDiskFull(error)) stop("disk full");
    // Only what PostgreSQL itself has refused has a severity.
    const damaged = error instanceof RowsMissing || (error instanceof Error && "severity" in error);
    stop(damaged ? "damaged" : "unusable", messageOf(error));
  }
}

function stopIfDamaged(error: unknown): void {
  if (error instanceof RowsMissing || hasErrorCode(error, ...DAMAGE_CODES)) stop("damaged", messageOf(error));
}

/** The database is whole without a new point, so its work goes on. */
function warnOfStalePoint(error: unknown): void {
  stopIfDamaged(error);
  warnOnce(
    `the record's recovery point cannot be renewed: ${isDiskFull(error) ? "the disk is full" : messageOf(error)}`,
  );
}

async function safeguard(database: PGlite): Promise<void> {
  guard.run(() => reserve?.fill());
  await point?.renew(database, warnOfStalePoint);
}

const opened = open();

async function answer(request: PgliteRequest): Promise<unknown[]> {
  const database = await opened;
  if (request === "safeguard") await safeguard(database);
  else if (request === "close") {
    await point?.synced;
    await safeguard(database);
    await database.close();
    await point?.synced;
    guard.run(() => reserve?.reclaim());
  } else if ("restoreFrom" in request) return [await restoreDump(database, request.restoreFrom)];
  else {
    point?.beforeStatement(request.text);
    const { rows, affectedRows } = await database.query(request.text, request.params, { rowMode: request.shape });
    if (rows.length > 0 || affectedRows) point?.afterEffectiveStatement(request.text);
    return rows;
  }
  return [];
}

parentPort?.on("message", (request: PgliteRequest) => {
  answer(request).then(
    (rows) => tell({ rows }),
    (error) => {
      stopIfDamaged(error);
      tell({ error: { message: messageOf(error), code: error?.code } });
    },
  );
});
