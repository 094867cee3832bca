import type { Database } from "@freshet/db/database";
import { nameOf, postgresTarget } from "@freshet/db/libpq/target";
import { migrate, type Schema } from "@freshet/db/migrate";
import { openPostgres } from "@freshet/db/postgres";
import { InputError, inputError } from "@freshet/input/problems";
import { toServerError } from "@freshet/rpc/errors";
import { retry } from "@freshet/rpc/retry";
import type { Closers } from "../stack/closers.ts";

/** Long enough for a server that was started alongside us. */
const PATIENCE_MS = 5_000;

/** No message quotes the URL, since it may hold a password. */
export async function openMigrated(
  url: string | undefined,
  schemas: readonly Schema[],
  closers: Closers,
): Promise<Database> {
  const remedy = "Give --database postgres://user:password@host:5432/database, or set FRESHET_DATABASE.";
  if (!url) throw inputError("this service needs PostgreSQL", remedy);
  const database = closers.add(openPostgres(url));
  const attempt = (schema: Schema): Promise<void> =>
    migrate(database, schema).catch((error) => {
      throw error instanceof InputError ? error : toServerError(error);
    });
  try {
    for (const schema of schemas) await retry(() => attempt(schema), { patienceMs: PATIENCE_MS });
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw inputError(
      `cannot use PostgreSQL at ${postgresTarget(url).servers.map(nameOf).join(", ")}: ${toServerError(error).details}`,
      "Check that it runs, and the URL in --database.",
    );
  }
  return database;
}
