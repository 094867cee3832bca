import type { Replica } from "@freshet/api/replica_catalog";
import { inputError, messageOf } from "@freshet/input/problems";
import { type Catalog, readOnly } from "../catalog.ts";
import { identityOf, normalised, selectedBy } from "../replica.ts";
import { checkReplicas } from "../validation.ts";
import { type Connection, connect } from "./jdbcrc-connection.ts";
import { LAYOUTS, type Layout, NO_SITE, type Stored } from "./jdbcrc-layouts.ts";
import { readingFrom, Snapshot } from "./memory.ts";

type Entry = Stored & { replica: Replica };
type Work<T> = (connection: Connection, layout: Layout, entries: Entry[]) => Promise<T>;

async function readEntries({ query }: Connection, layout: Layout): Promise<Entry[]> {
  const attributes = new Map<unknown, Record<string, string>>();
  for (const { owner, name, value } of await query(layout.attributes)) {
    attributes.set(owner, { ...attributes.get(owner), [String(name)]: String(value ?? "") });
  }
  return (await query(layout.copies)).map(({ id, owner, lfn, pfn, site }) => ({
    id: String(id),
    owner: String(owner),
    replica: normalised({
      lfn: String(lfn ?? ""),
      pfn: String(pfn ?? ""),
      site: site === NO_SITE ? "" : String(site ?? ""),
      attributes: attributes.get(owner) ?? {},
    }),
  }));
}

/** A change is one transaction, which closing the connection takes back if it was not committed. */
async function withDatabase<T>(url: string, purpose: "read" | "written", work: Work<T>): Promise<T> {
  let connection: Connection | undefined;
  try {
    connection = await connect(url, purpose === "read");
    const tables = (await connection.query(connection.listTables)).map(({ name }) => name);
    const layout = LAYOUTS.find(({ table }) => tables.includes(table));
    if (!layout) throw new Error("it has neither an rc_attr nor an rc_pfn table");
    if (purpose === "written") await connection.beginWriting();
    const result = await work(connection, layout, await readEntries(connection, layout));
    if (purpose === "written") await connection.query("commit");
    return result;
  } catch (error) {
    throw inputError(
      `cannot be ${purpose} as Pegasus's replica database: ${messageOf(error)}`,
      purpose === "read"
        ? "Give a PostgreSQL URL or a SQLite file. From another database, export a text catalog with pegasus-rc-client."
        : "Nothing was changed. Check that you may write to it, and that the entries fit its columns.",
      { file: url.replace(/\/\/.*@/, "//").replace(/(\/\/.*?)[?;].*/, "$1") },
    );
  } finally {
    await connection?.close();
  }
}

/** Every entry of a database that Pegasus's JDBCRC wrote. `url` may be JDBC's, or the path of a SQLite file. */
export async function readJdbcrc(url: string): Promise<Replica[]> {
  const replicas = await withDatabase(url, "read", async (_, __, entries) => entries.map(({ replica }) => replica));
  checkReplicas(replicas);
  return replicas;
}

/** It is read when it is opened, and again after each change of its own. */
export async function jdbcrcCatalog(url: string, isReadOnly = false): Promise<Catalog> {
  let snapshot: Snapshot | undefined = new Snapshot(await readJdbcrc(url));
  let last: Promise<unknown> = Promise.resolve();
  /** SQLite refuses a second connection while one is writing. */
  function inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = last.then(work, work);
    last = result;
    return result;
  }
  function change<T>(work: Work<T>): Promise<T> {
    return inTurn(() => {
      snapshot = undefined;
      return withDatabase(url, "written", work);
    });
  }
  const reading = readingFrom(() =>
    inTurn(async () => {
      snapshot ??= new Snapshot(await readJdbcrc(url));
      return snapshot;
    }),
  );
  if (isReadOnly) return { ...reading, ...readOnly("Pegasus's database") };
  return {
    ...reading,
    writable: true,
    insert: (replicas) =>
      change(async (connection, layout, entries) => {
        const known = new Map(entries.map((entry) => [identityOf(entry.replica), entry]));
        for (const replica of replicas) await layout.store(connection, replica, known.get(identityOf(replica)));
      }),
    remove: (selectors) =>
      change(async (connection, layout, entries) => {
        const isSelected = selectedBy(selectors);
        const gone = entries.filter(({ replica }) => isSelected(replica));
        for (const entry of gone) await layout.remove(connection, entry);
        return gone.length;
      }),
  };
}
