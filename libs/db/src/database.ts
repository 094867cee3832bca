import { hasErrorCode } from "@freshet/input/problems";
import { drizzle, type PgRemoteDatabase } from "drizzle-orm/pg-proxy";

export type Orm = PgRemoteDatabase;

/** The same Drizzle interface over PGlite and PostgreSQL. `orm.execute` gives an array of row objects. */
export interface Database {
  readonly orm: Orm;
  /** Commits if `work` resolves. Use only the `orm` it is given: embedded, all else waits for the commit. */
  transaction<T>(work: (orm: Orm) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

/** The database cannot be reached just now. Services answer UNAVAILABLE, so that callers try again. */
export class DatabaseUnavailable extends Error {
  override name = "DatabaseUnavailable";
}

export type RowShape = "array" | "object";
export type Query = (text: string, params: unknown[], shape: RowShape) => Promise<unknown[]>;

export function ormOver(query: Query): Orm {
  return drizzle(async (text, params, method) => ({
    rows: await query(text, params, method === "all" ? "array" : "object"),
  }));
}

/** Drizzle wraps the driver's error in one that names the query. */
export function isUniqueViolation(error: unknown): boolean {
  return error instanceof Error && (hasErrorCode(error, "23505") || isUniqueViolation(error.cause));
}
