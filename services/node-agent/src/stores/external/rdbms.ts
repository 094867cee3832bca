import { hasErrorCode, messageOf } from "@freshet/input/problems";
import postgres from "postgres";
import type { ExternalStore, StoredDrop } from "../../components/store.ts";
import { readRowsFile } from "./rdbms-rows.ts";
import { type RdbmsValues, type Statement, Table } from "./rdbms-table.ts";

const ROWS_PER_FETCH = 2000;
const NO_SUCH_TABLE = "42P01";

type Drop = StoredDrop<RdbmsValues>;

/** It connects with its first query. */
function clientFor({ connection }: Table): postgres.Sql {
  const { dsn, host, port, dbname, database = dbname, user, password, sslmode } = connection;
  const given = { host, port: port && Number(port), database, user, password, ssl: sslmode };
  const options: postgres.Options<Record<string, never>> = {
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
    ...(sslmode === "disable" && { ssl: false }),
    max: 1,
    connect_timeout: 30,
    fetch_types: false,
    onnotice: () => undefined,
  };
  const client = dsn ? postgres(dsn, options) : postgres(options);
  // Values are bound as text. The library would reinterpret them, and shift times by the local zone.
  for (const oid of Object.keys(client.options.serializers)) client.options.serializers[Number(oid)] = String;
  return client;
}

function urlOf({ values }: Drop): string {
  const { host, port, database } = clientFor(new Table(values)).options;
  return `rdbms://${host[0]}:${port[0]}/${encodeURIComponent(database ?? "")}/${encodeURIComponent(values.dbtable)}`;
}

/** Runs one statement in a transaction of its own, and yields the first column of its rows in batches. */
async function* execute(drop: Drop, { text, values }: Statement, signal: AbortSignal): AsyncGenerator<string[]> {
  signal.throwIfAborted();
  const client = clientFor(new Table(drop.values));
  const disconnect = (): Promise<void> => client.end({ timeout: 0 });
  signal.addEventListener("abort", disconnect);
  try {
    // Without an explicit commit, an insert that is waiting for a lock could still happen after a cancellation.
    await client.unsafe("begin");
    for await (const rows of client.unsafe(text, values).cursor(ROWS_PER_FETCH)) {
      yield rows.map((row) => Object.values(row)[0]);
    }
    await client.unsafe("commit");
  } catch (error) {
    signal.throwIfAborted();
    const detail = error instanceof postgres.PostgresError && error.detail ? `. ${error.detail}` : "";
    throw new Error(`${urlOf(drop)}: ${messageOf(error)}${detail}`, { cause: error });
  } finally {
    signal.removeEventListener("abort", disconnect);
    await disconnect();
  }
}

async function complete(batches: AsyncIterator<unknown>): Promise<void> {
  while (!(await batches.next()).done);
}

/** It has no `delete`: the table is the user's. */
export const rdbmsStore: ExternalStore<RdbmsValues> = {
  kind: "external",
  url: urlOf,
  async size(drop, signal) {
    try {
      await complete(execute(drop, new Table(drop.values).probe, signal));
      return 0;
    } catch (error) {
      if (error instanceof Error && hasErrorCode(error.cause, NO_SUCH_TABLE)) return undefined;
      throw error;
    }
  },
  async *read(drop, signal) {
    let before = "[";
    for await (const rows of execute(drop, new Table(drop.values).select, signal)) {
      if (rows.length === 0) continue;
      yield Buffer.from(before + rows.join(",\n"));
      before = ",\n";
    }
    yield Buffer.from(before === "[" ? "[]\n" : "]\n");
  },
  async write(drop, file, signal) {
    const { json, columns } = await readRowsFile(file, drop.name);
    const insert = new Table(drop.values).insert(json, columns);
    if (insert) await complete(execute(drop, insert, signal));
  },
};
