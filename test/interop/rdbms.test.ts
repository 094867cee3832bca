import { openPostgres } from "@freshet/db/postgres";
import type { Params } from "@freshet/graph/graph";
import { EXTERNAL_STORES } from "@freshet/stores/external/components";
import { encodePickle } from "@freshet/values/pickle";
import type { Value } from "@freshet/values/value";
import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { componentNamed } from "../support/component-checks.ts";
import { startCuttingRelay } from "../support/cutting-relay.ts";
import { type OpenStore, openStore } from "../support/open-store.ts";
import { freePort } from "../support/ports.ts";
import { type PostgresServer, startPostgres } from "../support/postgres.ts";
import { hurryTransfers } from "../support/transfers.ts";

const rdbms = componentNamed(EXTERNAL_STORES, "RDBMSDrop");
let server: PostgresServer;
let database: ReturnType<typeof openPostgres>;

beforeAll(async () => {
  server = await startPostgres();
  database = openPostgres(server.url);
});
afterAll(async () => {
  await database.close();
  await server.stop();
});

function table(dbtable: string, params: Params = {}): Promise<OpenStore> {
  return openStore(rdbms, { dbtable, dbparams: { dsn: server.url }, ...params });
}

async function rows(dbtable: string, params: Params = {}): Promise<unknown> {
  return JSON.parse(String(await (await table(dbtable, params)).read()));
}

it("keeps names and values as text, whatever they hold", async () => {
  await database.orm.execute('create table "Star ""list""" ("order" int, "a""; b" text)');
  const name = "O'Brien'); -- $1 {}";
  await (await table('public.Star "list"')).write(JSON.stringify([{ order: 1, 'a"; b': name }, { order: 2 }]));
  const query = { columns: '["order"]', condition: '"a""; b" = {}', selectVals: [name] };
  expect(await rows('Star "list"', query)).toEqual([{ order: 1 }]);
  expect(await rows('Star "list"', { ...query, selectVals: ["' or ''='"] })).toEqual([]);
});

it("keeps 64-bit IDs, times, bytes and arrays exact, from JSON and from pickles", async () => {
  await database.orm.execute(
    "create table sources (id int8, flux float8, raw bytea, bands int[], at timestamp, ok bool)",
  );
  const drop = await table("sources", { vals: '{"ok": true}', condition: "true order by id" });
  await drop.write('{"id": 5853498713190525697, "at": "2026-01-02 03:04:05.678901", "ok": false}');
  const row = { id: 5853498713190525699n, flux: Number.NaN, raw: Buffer.of(0, 255), bands: [1n, 2n] };
  await drop.write(encodePickle(new Map<Value, Value>(Object.entries(row))));
  expect(String(await drop.read())).toBe(
    '[{"id":5853498713190525697,"flux":null,"raw":null,"bands":null,"at":"2026-01-02T03:04:05.678901","ok":false},\n' +
      '{"id":5853498713190525699,"flux":"NaN","raw":"\\\\x00ff","bands":[1,2],"at":null,"ok":true}]\n',
  );
  const selections: Params[] = [
    { condition: "at = {1} and ok = {0}", selectVals: [false, "2026-01-02 03:04:05.678901"] },
    { condition: "ok = {ok} and bands = '{{1,2}}'", selectVals: '{"ok": true}' },
    { condition: "bands @> '{1}'", selectVals: "{}" },
  ];
  for (const selection of selections) expect(await rows("sources", selection)).toHaveLength(1);
});

it("inserts all rows or none, and reads many in order", async () => {
  await database.orm.execute("create table counts (n int primary key, note text default 'none')");
  const many = Array.from({ length: 5000 }, (_, n) => ({ n }));
  await (await table("counts")).write(many.map((row) => JSON.stringify(row)).join("\n"));
  const again = '[{"n": -1}, {"n": 7}]';
  await expect((await table("counts")).write(again)).rejects.toThrow("Key (n)=(7) already exists");
  expect(await rows("counts", { columns: ["n"], condition: "true order by n" })).toEqual(many);
  await (await table("counts", { skipDuplicates: true })).write(again);
  await (await table("counts", { vals: { n: -2 } })).write("{}");
  await (await table("counts", { vals: { n: -3 } })).write("");
  expect(await rows("counts", { condition: "n < 0" })).toEqual([-1, -2].map((n) => ({ n, note: "none" })));
});

it("connects by separate settings, and shows no password", async () => {
  hurryTransfers();
  const { username: user, password } = new URL(server.url);
  const dbparams = { host: "127.0.0.1", port: server.port, dbname: "postgres", user, password, sslmode: "disable" };
  const drop = await table("pg_class", { dbparams: JSON.stringify(dbparams) });
  expect([drop.url(), await drop.size()]).toEqual([`rdbms://127.0.0.1:${server.port}/postgres/pg_class`, 0]);
  expect(await (await table("absent")).size()).toBeUndefined();
  const refused = await table("pg_class", { dbparams: { ...dbparams, port: await freePort() } });
  await expect(refused.size()).rejects.toThrow(/^rdbms:\/\/127.0.0.1:\d+\/postgres\/pg_class: .*ECONNREFUSED/);
});

it("inserts nothing after it was cancelled while waiting for a lock", async () => {
  await database.orm.execute("create table locked (n int)");
  const waiting = "select 1 from pg_stat_activity where query like 'insert into \"locked\"%'";
  const inserts = async (): Promise<number> => [...(await database.orm.execute(waiting))].length;
  await database.transaction(async (orm) => {
    await orm.execute("lock table locked");
    const cancel = new AbortController();
    const failure = expect((await table("locked")).write('{"n": 1}', cancel.signal)).rejects.toThrow("aborted");
    await vi.waitFor(async () => expect(await inserts()).toBe(1), 30_000);
    cancel.abort();
    await failure;
  });
  await vi.waitFor(async () => expect(await inserts()).toBe(0), 30_000);
  expect(await rows("locked")).toEqual([]);
});

it("goes on to the next host of a URL", async () => {
  const dsn = server.url.replace("@", `@127.0.0.1:${await freePort()},`);
  expect(await (await table("pg_class", { dbparams: { dsn } })).size()).toBe(0);
});

it("inserts each of many drops once, by a role that may have two connections", async () => {
  await database.orm.execute("create role modest login password 'modest' connection limit 2");
  await database.orm.execute("create table crowd (n int)");
  await database.orm.execute("grant all on crowd to modest");
  const dbparams = { dsn: server.url, user: "modest", password: "modest" };
  const all = Array.from({ length: 12 }, (_, n) => ({ n }));
  await Promise.all(all.map(async (row) => (await table("crowd", { dbparams })).write(JSON.stringify(row))));
  expect(await rows("crowd", { condition: "true order by n" })).toEqual(all);
});

it("inserts again if the connection broke before the commit, but not if it broke during it", async () => {
  await database.orm.execute("create table once (n int)");
  let cutAt: string | undefined;
  const port = await startCuttingRelay(server.port, (sent) => {
    const cut = cutAt !== undefined && sent.includes(cutAt);
    if (cut) cutAt = undefined;
    return cut;
  });
  const drop = await table("once", { dbparams: { dsn: server.url, port, sslmode: "disable" } });
  cutAt = "insert into";
  await drop.write('{"n": 1}');
  expect([cutAt, await rows("once")]).toEqual([undefined, [{ n: 1 }]]);
  cutAt = "commit";
  await expect(drop.write('{"n": 2}')).rejects.toThrow("The rows may have been inserted");
});

it("gives every row once if the server ends the connection while a reader pauses", async () => {
  await database.orm.execute("create table long as select generate_series(1, 5000) n");
  const chunks: Uint8Array[] = [];
  const reader = `select pg_terminate_backend(pid, 30000) from pg_stat_activity where query like 'select row_to%"long"%'`;
  for await (const chunk of (await table("long", { condition: "true order by n" })).stream()) {
    if (chunks.push(chunk) === 1) expect([...(await database.orm.execute(reader))]).toHaveLength(1);
  }
  expect(JSON.parse(String(Buffer.concat(chunks)))).toEqual(Array.from({ length: 5000 }, (_, n) => ({ n: n + 1 })));
});

it.each([
  [{ dbmodule: "sqlite3" }, 'dbmodule cannot be "sqlite3"'],
  [{ dbparams: "{'host': 'db'}" }, "dbparams is not JSON"],
  [{ dbparams: { hots: "db" } }, 'no setting "hots"'],
  [{ condition: "a = {} and b = {}", selectVals: [1] }, "the condition's {} has no value"],
  [{ columns: [1] }, "columns is not a list of names"],
])("refuses %j before the run", async (params, message) => {
  await expect(table("t", params)).rejects.toThrow(message);
});
