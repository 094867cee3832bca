import type { ExternalStore, StoredDrop } from "@freshet/components/store";
import { connectPostgres, isTransient } from "@freshet/db/connect";
import { DatabaseUnavailable } from "@freshet/db/database";
import { isSocketFolder, nameOf, type PostgresTarget, postgresTarget } from "@freshet/db/libpq/target";
import { hasErrorCode, messageOf } from "@freshet/input/problems";
import { Setback } from "@freshet/transfer/setback";
import { download, type Server, transfer } from "@freshet/transfer/transfer";
import postgres from "postgres";
import { readRowsFile } from "./rdbms-rows.ts";
import { type RdbmsValues, type Statement, Table } from "./rdbms-table.ts";

const ROWS_PER_FETCH = 2000;
const NO_SUCH_TABLE = "42P01";
/** It has too many connections, or is starting or shutting down. */
const NO_ROOM = ["53300", "57P03"];
/** The transaction lost a race and was undone. */
const ROLLED_BACK = ["40001", "40P01"];

type Drop = StoredDrop<RdbmsValues>;

function targetOf({ values }: Drop): PostgresTarget {
  const { dsn, dbname, database = dbname, ...others } = new Table(values).connection;
  return postgresTarget(dsn || undefined, { ...others, dbname: database });
}

function serverOf(drop: Drop): Server {
  return { name: `postgres://${targetOf(drop).servers.map(nameOf).join()}` };
}

function urlOf(drop: Drop): string {
  const { servers, database } = targetOf(drop);
  const server = servers.find(({ host }) => !isSocketFolder(host)) ?? { ...servers[0], host: "localhost" };
  return `rdbms://${nameOf(server)}/${encodeURIComponent(database)}/${encodeURIComponent(drop.values.dbtable)}`;
}

async function connect(drop: Drop, signal: AbortSignal): Promise<postgres.Sql> {
  let client: postgres.Sql | undefined;
  // The driver would connect again unasked, and then commit a transaction that no longer holds the rows.
  const onclose = (): void => void client?.end({ timeout: 0 });
  const options = { max: 1, max_lifetime: null, connect_timeout: 30, fetch_types: false, onclose };
  client = await connectPostgres(targetOf(drop), options, signal);
  // Values are bound as text. The library would reinterpret them, and shift times by the local zone.
  for (const oid of Object.keys(client.options.serializers)) client.options.serializers[Number(oid)] = String;
  return client;
}

/** Runs one statement in a transaction of its own, and yields the first column of its rows in batches. */
async function* execute(drop: Drop, statement: Statement, signal: AbortSignal): AsyncGenerator<string[]> {
  let client: postgres.Sql | undefined;
  let mayBeStored = false;
  const disconnect = async (): Promise<void> => client?.end({ timeout: 0 });
  signal.addEventListener("abort", disconnect);
  try {
    client = await connect(drop, signal);
    signal.throwIfAborted();
    // Without an explicit commit, an insert that is waiting for a lock could still happen after a cancellation.
    await client.unsafe("begin");
    for await (const rows of client.unsafe(statement.text, statement.values).cursor(ROWS_PER_FETCH)) {
      yield rows.map((row) => Object.values(row)[0]);
    }
    mayBeStored = statement.writes === true;
    await client.unsafe("commit");
  } catch (error) {
    signal.throwIfAborted();
    throw failure(drop, error, mayBeStored);
  } finally {
    signal.removeEventListener("abort", disconnect);
    await disconnect();
  }
}

/** A transaction is safe to repeat, unless its commit was sent and never answered. */
function failure(drop: Drop, error: unknown, mayBeStored: boolean): Error {
  const detail = error instanceof postgres.PostgresError && error.detail ? `. ${error.detail}` : "";
  const message = `${urlOf(drop)}: ${messageOf(error)}${detail}`;
  if (error instanceof DatabaseUnavailable) {
    return new Setback(hasErrorCode(error.cause, ...NO_ROOM) ? "busy" : "dropped", message);
  }
  if (hasErrorCode(error, ...ROLLED_BACK)) return new Setback("busy", message);
  if (!isTransient(error)) return new Error(message, { cause: error });
  if (!mayBeStored) return new Setback("dropped", message);
  return new Error(`${message}. The rows may have been inserted, so they were not sent again.`);
}

async function complete(batches: AsyncIterator<unknown>): Promise<void> {
  while (!(await batches.next()).done);
}

async function* selectAsJson(drop: Drop, signal: AbortSignal): AsyncGenerator<Uint8Array> {
  let before = "[";
  for await (const rows of execute(drop, new Table(drop.values).select, signal)) {
    if (rows.length === 0) continue;
    yield Buffer.from(before + rows.join(",\n"));
    before = ",\n";
  }
  yield Buffer.from(before === "[" ? "[]\n" : "]\n");
}

/** It has no `delete`: the table is the user's. */
export const rdbmsStore: ExternalStore<RdbmsValues> = {
  kind: "external",
  url: urlOf,
  async size(drop, signal) {
    try {
      await transfer(serverOf(drop), signal, () => complete(execute(drop, new Table(drop.values).probe, signal)));
      return 0;
    } catch (error) {
      if (error instanceof Error && hasErrorCode(error.cause, NO_SUCH_TABLE)) return undefined;
      throw error;
    }
  },
  read: (drop, signal) => download(serverOf(drop), signal, () => selectAsJson(drop, signal)),
  write: (drop, file, signal) =>
    transfer(serverOf(drop), signal, async () => {
      const { json, columns } = await readRowsFile(file, drop.name);
      const insert = new Table(drop.values).insert(json, columns);
      if (insert) await complete(execute(drop, insert, signal));
    }),
};
