import { withLibpqParameters } from "./jdbc-url.ts";

export type Row = Record<string, unknown>;

export interface Connection {
  /** Its placeholders are $1, $2 and so on. */
  query(text: string, values?: string[]): Promise<Row[]>;
  /** Gives the names of its tables as `name`. */
  listTables: string;
  /** Starts a transaction that no other writer can come between. */
  beginWriting(): Promise<void>;
  close(): unknown;
}

/** `given` may be JDBC's URL, PostgreSQL's, or the path of a SQLite file. */
export async function connect(given: string, readOnly: boolean): Promise<Connection> {
  const url = given.replace(/^jdbc:/, "");
  if (/^postgres(ql)?:\/\//.test(url)) {
    const { connectPostgres } = await import("@freshet/db/connect");
    const { postgresTarget } = await import("@freshet/db/libpq/target");
    const client = await connectPostgres(postgresTarget(url === given ? url : withLibpqParameters(url)), { max: 1 });
    return {
      query: (text, values) => client.unsafe(text, values),
      listTables: "select relname as name from pg_class where pg_table_is_visible(oid)",
      async beginWriting() {
        await client.unsafe("begin");
        await client.unsafe("lock table rc_lfn in share row exclusive mode");
      },
      close: () => client.end(),
    };
  }
  if (/^\w+:\/\//.test(url)) throw new Error("only PostgreSQL and SQLite are read");
  const { Database } = (await import("node-sqlite3-wasm")).default;
  const database = new Database(url.replace(/^sqlite:/, ""), { readOnly, fileMustExist: true });
  return {
    query: async (text, values) => database.all(text.replace(/\$(\d)/g, "?$1"), values),
    listTables: "select name from sqlite_master",
    beginWriting: async () => database.exec("begin immediate"),
    close: () => database.close(),
  };
}
