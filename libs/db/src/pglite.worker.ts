import { cpSync, existsSync, renameSync, rmSync } from "node:fs";
import { basename } from "node:path";
import { parentPort, workerData } from "node:worker_threads";
import { PGlite } from "@electric-sql/pglite";
import { messageOf } from "@freshet/input/problems";
import type { PgliteReply, PgliteRequest } from "./pglite-thread.ts";
import { BIGINT_TYPE_OID, BYTEA_TYPE_OID, JSON_TYPE_OIDS, TEXT_TYPE_OIDS } from "./type-oids.ts";

const unchanged = (oids: number[]): Record<number, (value: string) => string> =>
  Object.fromEntries(oids.map((oid) => [oid, (value: string) => value]));

/** A copy, since a Buffer from the shared pool would take the whole pool along to the main thread. */
const fromHex = (text: string): Uint8Array => new Uint8Array(Buffer.from(text.slice("\\x".length), "hex"));

function copyTemplate(template: string, folder: string): void {
  const partial = `${folder}.partial`;
  rmSync(partial, { recursive: true, force: true });
  // The template's empty folders hold placeholders, at which crash recovery would stop.
  cpSync(template, partial, { recursive: true, filter: (path) => basename(path) !== ".keep" });
  renameSync(partial, folder);
}

async function open({ folder, template }: { folder: string; template?: string }): Promise<PGlite> {
  try {
    if (template && !existsSync(folder)) copyTemplate(template, folder);
    return await PGlite.create(folder, {
      // Small log segments keep a new database small, and so quick to copy.
      initDbStartParams: ["--wal-segsize=1"],
      // The default of 128 MiB is zeroed at every start, and only repeats what the system's file cache holds.
      startParams: [...PGlite.defaultStartParams, "-c", "shared_buffers=16MB"],
      parsers: { ...unchanged(TEXT_TYPE_OIDS), [BIGINT_TYPE_OID]: Number, [BYTEA_TYPE_OID]: fromHex },
      // Bytes that are left as they are go in PostgreSQL's binary format, and not as hex digits.
      serializers: unchanged([...TEXT_TYPE_OIDS, ...JSON_TYPE_OIDS, BYTEA_TYPE_OID]),
    });
  } catch (error) {
    const remedy =
      "Check the disk's space and permissions. If the folder is damaged, move it away or use another --state-dir.";
    throw new Error(`the database in ${folder} cannot be opened: ${messageOf(error)}\n  ${remedy}`);
  }
}

const database = open(workerData);
// Every request is answered with the failure.
void Promise.allSettled([database]);

async function answer(request: PgliteRequest): Promise<unknown[]> {
  if (request === "close") {
    await (await database).close();
    return [];
  }
  return (await (await database).query(request.text, request.params, { rowMode: request.shape })).rows;
}

parentPort?.on("message", (request: PgliteRequest) => {
  const reply = (message: PgliteReply): void => parentPort?.postMessage(message);
  answer(request).then(
    (rows) => reply({ rows }),
    (error) => reply({ error: { message: messageOf(error), code: error?.code } }),
  );
});
