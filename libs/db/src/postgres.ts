import { hasErrorCode, messageOf } from "@freshet/input/problems";
import type postgres from "postgres";
import { type ClientOptions, isTransient } from "./connect.ts";
import { type Database, DatabaseUnavailable, type Orm, ormOver, type Query } from "./database.ts";
import { FailoverPool } from "./failover-pool.ts";
import { postgresTarget } from "./libpq/target.ts";
import { BIGINT_TYPE_OID, JSON_TYPE_OIDS, TEXT_TYPE_OIDS } from "./type-oids.ts";

const READ_ONLY_TRANSACTION = "25006";
/** A transaction that has waited for a lock must see what its holder committed, whatever the server's default is. */
const ISOLATION = "isolation level read committed";

const OPTIONS: ClientOptions = {
  max: 8,
  backoff: () => 0.25,
  keep_alive: 10,
  // Drizzle reads times in this style only, whichever the server is set to.
  connection: { DateStyle: "ISO" },
};

/** A database that Freshet writes to, so of several servers it takes one that allows that, unless told otherwise. */
export function openPostgres(url: string): Database {
  const target = postgresTarget(url);
  target.parameters.target_session_attrs ||= "read-write";
  const pool = new FailoverPool(target, OPTIONS, convertAsPglite);
  return {
    orm: ormOver((...request) => pool.use((client) => queryOn(client)(...request))),
    transaction: <T>(work: (orm: Orm) => Promise<T>) =>
      pool.use(
        (client) =>
          client
            .begin(ISOLATION, (connection) => work(ormOver(queryOn(connection))))
            .catch(rethrowClassified) as Promise<T>,
      ),
    close: () => pool.close(),
  };
}

function convertAsPglite({ options }: postgres.Sql): void {
  const unchanged = (value: unknown): unknown => value;
  for (const oid of TEXT_TYPE_OIDS) options.parsers[oid] = unchanged;
  for (const oid of [...TEXT_TYPE_OIDS, ...JSON_TYPE_OIDS]) options.serializers[oid] = unchanged;
  options.parsers[BIGINT_TYPE_OID] = Number;
}

function queryOn(connection: Pick<postgres.Sql, "unsafe">): Query {
  return async (text, params, shape) => {
    const query = connection.unsafe(text, params as postgres.ParameterOrJSON<never>[]);
    return [...(await (shape === "array" ? query.values() : query).catch(rethrowClassified))];
  };
}

function rethrowClassified(error: unknown): never {
  // A server that refuses to write has been demoted, and another is about to take its place.
  if (!isTransient(error) && !hasErrorCode(error, READ_ONLY_TRANSACTION)) throw error;
  throw new DatabaseUnavailable(`the database is not available: ${messageOf(error)}`, { cause: error });
}
