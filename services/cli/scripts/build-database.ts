import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { openPglite } from "@freshet/db/pglite";
import { PgliteThread } from "@freshet/db/pglite-thread";
import { installedPath } from "@freshet/installation/paths";
import { DATABASE_TEMPLATE } from "../src/stack/database-template.ts";
import { migrateAll, SCHEMAS } from "../src/stack/schemas.ts";

const stamp = `${DATABASE_TEMPLATE}.digest`;
const hash = createHash("sha256").update(
  JSON.parse(readFileSync(installedPath("package.json"), "utf8")).dependencies["@electric-sql/pglite"],
);
hash.update(readFileSync(import.meta.filename));
for (const { folder } of SCHEMAS) {
  for (const file of readdirSync(folder).filter((name) => name.endsWith(".sql")))
    hash.update(readFileSync(join(folder, file)));
}
const digest = hash.digest("hex");

if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== digest) {
  rmSync(stamp, { force: true });
  rmSync(DATABASE_TEMPLATE, { recursive: true, force: true });
  const database = openPglite(new PgliteThread(DATABASE_TEMPLATE));
  await migrateAll(database);
  // An open database sends statements of its own on a timer, whose answers would be taken for those below.
  await database.close();
  const thread = new PgliteThread(DATABASE_TEMPLATE);
  // Two thirds of a new cluster's files are PostgreSQL's own templates, which nothing here needs.
  const trimming = [
    "update pg_database set datistemplate = false",
    "drop database template0",
    "drop database template1",
    "vacuum freeze",
    "checkpoint",
  ];
  for (const text of trimming) await thread.send({ text, params: [], shape: "array" });
  const position = "select pg_walfile_name(pg_current_wal_lsn() + 65536)";
  const [[current]] = (await thread.send({ text: position, params: [], shape: "array" })) as string[][];
  await thread.close();
  // Spare log segments are made again when needed.
  const log = join(DATABASE_TEMPLATE, "pg_wal");
  const segments = readdirSync(log).filter((name) => /^[0-9A-F]{24}$/.test(name));
  for (const name of segments) if (name > current) rmSync(join(log, name));
  writeFileSync(stamp, digest);
}
