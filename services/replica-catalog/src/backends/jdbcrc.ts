import type { Replica } from "@freshet/api/replica_catalog";
import { inputError, messageOf } from "@freshet/input/problems";
import { normalised } from "../replica.ts";
import { checkReplicas } from "../validation.ts";
import { withLibpqParameters } from "./jdbc-url.ts";

type Row = Record<string, unknown>;

interface Connection {
  query(text: string): Promise<Row[]>;
  /** Gives the names of its tables as `name`. */
  listTables: string;
  close(): unknown;
}

/** Pegasus's layouts, newest first, each known by a table. `owner` ties an attribute to its copies. */
const LAYOUTS = [
  {
    table: "rc_pfn",
    copies: "select lfn_id as owner, lfn, pfn, site from rc_lfn join rc_pfn using (lfn_id) order by pfn_id",
    attributes: 'select lfn_id as owner, "key" as name, value from rc_meta',
  },
  {
    table: "rc_attr",
    // The oldest tables have no `site` column, only an attribute `pool`.
    copies: "select id as owner, rc_lfn.* from rc_lfn order by id",
    attributes: "select id as owner, name, value from rc_attr",
  },
];

async function connect(given: string): Promise<Connection> {
  const url = given.replace(/^jdbc:/, "");
  if (/^postgres(ql)?:\/\//.test(url)) {
    const { connectPostgres } = await import("@freshet/db/connect");
    const { postgresTarget } = await import("@freshet/db/libpq/target");
    const client = await connectPostgres(postgresTarget(url === given ? url : withLibpqParameters(url)), { max: 1 });
    return {
      query: (text) => client.unsafe(text),
      listTables: "select relname as name from pg_class where pg_table_is_visible(oid)",
      close: () => client.end(),
    };
  }
  if (/^\w+:\/\//.test(url)) throw new Error("only PostgreSQL and SQLite are read");
  const { Database } = (await import("node-sqlite3-wasm")).default;
  const database = new Database(url.replace(/^sqlite:/, ""), { readOnly: true });
  return {
    query: async (text) => database.all(text),
    listTables: "select name from sqlite_master",
    close: () => database.close(),
  };
}

async function readEntries({ query, listTables }: Connection): Promise<Replica[]> {
  const tables = (await query(listTables)).map(({ name }) => name);
  const layout = LAYOUTS.find(({ table }) => tables.includes(table));
  if (!layout) throw new Error("it has neither an rc_attr nor an rc_pfn table");
  const attributes = new Map<unknown, Record<string, string>>();
  for (const { owner, name, value } of await query(layout.attributes)) {
    attributes.set(owner, { ...attributes.get(owner), [String(name)]: String(value ?? "") });
  }
  return (await query(layout.copies)).map(({ owner, lfn, pfn, site }) =>
    normalised({
      lfn: String(lfn ?? ""),
      pfn: String(pfn ?? ""),
      // Pegasus stores a missing site as this word.
      site: site === "NULL" ? "" : String(site ?? ""),
      attributes: attributes.get(owner) ?? {},
    }),
  );
}

/** Every entry of a database that Pegasus's JDBCRC wrote. `url` may be JDBC's, or the path of a SQLite file. */
export async function readJdbcrc(url: string): Promise<Replica[]> {
  let connection: Connection | undefined;
  let entries: Replica[];
  try {
    connection = await connect(url);
    entries = await readEntries(connection);
  } catch (error) {
    throw inputError(
      `cannot be read as Pegasus's replica database: ${messageOf(error)}`,
      "Give a PostgreSQL URL or a SQLite file. From another database, export a text catalog with pegasus-rc-client.",
      { file: url.replace(/\/\/.*@/, "//").replace(/(\/\/.*?)[?;].*/, "$1") },
    );
  } finally {
    await connection?.close();
  }
  checkReplicas(entries);
  return entries;
}
