import { hasErrorCode, inputError, messageOf } from "@freshet/input/problems";
import { sql } from "drizzle-orm";
import { readMigrationFiles } from "drizzle-orm/migrator";
import type { Database, Orm } from "./database.ts";

/** One service's tables, as drizzle-kit's migration files. */
export interface Schema {
  service: string;
  folder: string;
}

// Any constant will do, as long as every replica takes the same lock.
const MIGRATION_LOCK = 0x46726573;
const INSUFFICIENT_PRIVILEGE = "42501";
const NO_SCHEMA_SELECTED = "3F000";

/** Since PostgreSQL 15, a new role may create tables nowhere. */
function explainRefusal(error: Error): never {
  if (!hasErrorCode(error.cause, INSUFFICIENT_PRIVILEGE, NO_SCHEMA_SELECTED)) throw error;
  throw inputError(
    `Freshet's tables cannot be made in this database: ${messageOf(error.cause)}`,
    "Have the database's owner give the role a schema: create schema authorization ROLE.",
  );
}

/**
 * Freshet's tables stay where they are, even if the role has since been given a schema that comes earlier on its
 * search path. Otherwise they go into the first schema on that path.
 */
async function enterSchema(orm: Orm): Promise<void> {
  const entered = await orm.execute(sql`
    select set_config('search_path', relnamespace::regnamespace::text, true)
    from pg_class join pg_attribute on attrelid = pg_class.oid and attname = 'service'
    where pg_class.oid = to_regclass('schema_versions') and has_table_privilege(pg_class.oid, 'update')`);
  if (entered.length > 0) return;
  await orm
    .execute(sql`
    create table if not exists schema_versions (service text primary key, version integer not null)`)
    .catch(explainRefusal);
}

/** Brings a service's tables up to date. Replicas that start together take turns, and all or nothing is applied. */
export async function migrate(database: Database, { service, folder }: Schema): Promise<void> {
  const migrations = readMigrationFiles({ migrationsFolder: folder });
  await database.transaction(async (orm) => {
    await orm.execute(sql`select pg_advisory_xact_lock(${MIGRATION_LOCK})`);
    await enterSchema(orm);
    const [current] = await orm.execute<{ version: number }>(
      sql`select version from schema_versions where service = ${service}`,
    );
    const version = current?.version ?? 0;
    if (version === migrations.length) return;
    if (version > migrations.length) {
      throw inputError(
        `the ${service} tables have version ${version}, and this Freshet knows only ${migrations.length}`,
        "Upgrade Freshet, or use another database or state folder.",
      );
    }
    for (const statement of migrations.slice(version).flatMap((migration) => migration.sql)) {
      // Drizzle names the schema `public` in foreign keys, wherever the tables are.
      await orm.execute(sql.raw(statement.replaceAll('REFERENCES "public".', "REFERENCES ")));
    }
    await orm.execute(sql`
      insert into schema_versions values (${service}, ${migrations.length})
      on conflict (service) do update set version = excluded.version`);
  });
}
