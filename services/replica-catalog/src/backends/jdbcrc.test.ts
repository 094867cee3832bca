import { join } from "node:path";
import { openPostgres } from "@freshet/db/postgres";
import { startPostgres } from "@freshet/test/postgres";
import { scratchDir } from "@freshet/test/scratch";
import sqlite from "node-sqlite3-wasm";
import { expect, it, onTestFinished } from "vitest";
import { jdbcrcCatalog, readJdbcrc } from "./jdbcrc.ts";

const EXPECTED = [
  { lfn: "a", pfn: "/1", site: "local", attributes: { size: "5" } },
  { lfn: "b", pfn: "/2", site: "", attributes: {} },
];
const ADDED = { lfn: "it's $1", pfn: "/3", site: "far", attributes: { owner: "me" } };

async function changeAndCheck(url: string): Promise<void> {
  const catalog = await jdbcrcCatalog(url);
  const resized = { ...EXPECTED[0], attributes: { size: "6" } };
  await Promise.all([catalog.insert([ADDED, resized]), catalog.insert([ADDED])]);
  expect(await catalog.remove([{ lfn: "b", attributes: {} }])).toBe(1);
  expect(await catalog.lookup([ADDED.lfn])).toEqual([ADDED]);
  expect(await readJdbcrc(url)).toEqual([resized, ADDED]);
}

it("reads and writes rc_lfn and rc_attr from PostgreSQL by a JDBC URL, and keeps the password out of errors", async () => {
  const server = await startPostgres();
  onTestFinished(server.stop);
  const { host, username, password } = new URL(server.url);
  const jdbc = `jdbc:postgresql://${host}/postgres?user=${username}&password=${password}`;
  for (const url of [jdbc, server.url]) {
    const error: Error = await readJdbcrc(url).catch((thrown) => thrown);
    expect(error.message).toContain("neither an rc_attr nor an rc_pfn table");
    expect(error.message).not.toContain(password);
  }
  const database = openPostgres(server.url);
  await database.orm.execute(`
    create table rc_lfn (id bigint, lfn varchar(255), pfn varchar(255), site varchar(245));
    create table rc_attr (id bigint, name varchar(64), value varchar(255));
    insert into rc_lfn values (2, 'b', '/2', null), (1, 'a', '/1', null);
    insert into rc_attr values (1, 'size', '5'), (1, 'pool', 'local')`);
  await database.close();
  expect(await readJdbcrc(jdbc)).toEqual(EXPECTED);

  const admin = openPostgres(server.url);
  onTestFinished(() => admin.close());
  await admin.orm.execute("create sequence ids start 3; alter table rc_lfn alter id set default nextval('ids')");
  await changeAndCheck(jdbc);
  const tooLong = [ADDED, { ...ADDED, lfn: "x".repeat(300) }].map((each) => ({ ...each, pfn: "/4" }));
  await expect((await jdbcrcCatalog(jdbc)).insert(tooLong)).rejects.toThrow("too long");
  expect(await readJdbcrc(jdbc)).toHaveLength(2);
});

it("reads and writes rc_lfn, rc_pfn and rc_meta from SQLite", async () => {
  const path = join(scratchDir(), "wf.replicas.db");
  const database = new sqlite.Database(path);
  database.exec(`
    create table rc_lfn (lfn_id integer primary key, lfn text);
    create table rc_pfn (pfn_id integer primary key, lfn_id integer, pfn text, site text);
    create table rc_meta (lfn_id integer, "key" text, value text);
    insert into rc_lfn values (1, 'a'), (2, 'b'), (3, 'no copies');
    insert into rc_pfn values (1, 1, '/1', 'local'), (2, 2, '/2', 'NULL');
    insert into rc_meta values (1, 'size', '5')`);
  database.close();
  expect(await readJdbcrc(`jdbc:sqlite:${path}`)).toEqual(EXPECTED);
  await changeAndCheck(path);
});
