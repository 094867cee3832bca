import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "@freshet/input/problems";
import { scratchDir } from "@freshet/test/scratch";
import { expect, it } from "vitest";
import { defaultSocketFolder, nameOf, postgresTarget } from "./target.ts";
import { passwordInFile } from "./user-files.ts";

it.each([
  ["postgres://a:1,b,[::1]:3/d", {}, ["a:1", "b:5432", "[::1]:3"]],
  ["postgres://a,b/d", { PGPORT: "7" }, ["a:7", "b:7"]],
  ["postgresql://ignored:9?host=a,b&port=1,2", {}, ["a:1", "b:2"]],
  ["postgres://me@%2Frun%2Fpg:6/d", {}, ["/run/pg/.s.PGSQL.6"]],
  ["postgres://me@:6/d", { PGHOST: "there" }, ["there:6"]],
  ["postgres:///d", {}, [`${defaultSocketFolder()}/.s.PGSQL.5432`, "localhost:5432"]],
])("finds the servers of %s with %o", (url, env, expected) => {
  expect(postgresTarget(url, {}, env).servers.map(nameOf)).toEqual(expected);
});

it("takes each parameter from the overrides, the URL, the service or the environment, in that order", () => {
  const HOME = scratchDir();
  writeFileSync(
    join(HOME, ".pg_service.conf"),
    "[other]\nhost=x\n[ours]\n# A note.\nport=3\nuser=3\ndbname=3\n[last]\n",
  );
  const env = { HOME, PGSERVICE: "ours", PGHOST: "four", PGPORT: "4", PGUSER: "4", PGDATABASE: "4" };
  expect(postgresTarget("postgres://2@/2?password=a+b%26&search_path=s&keepalives=1", { user: "1" }, env)).toEqual(
    expect.objectContaining({
      user: "1",
      database: "2",
      servers: [{ host: "four", address: "four", port: 3 }],
      parameters: expect.objectContaining({ password: "a+b&" }),
      settings: { search_path: "s" },
    }),
  );
});

it.each([
  ["mysql://me:secret@a/d", /malformed/],
  ["postgres://me:secret/x@a/d", /malformed/],
  ["postgres://me:secret@a/d?sslmode", /malformed/],
  ["postgres://me:secret@a/d?sslmode=on", /sslmode cannot be "on"/],
  ["postgres://me:secret@a/d?gssencmode=require", /gssencmode/],
  ["postgres://me:secret@a:70000/d", /port is not valid/],
  ["postgres://me:secret@a,b,c/d?port=1,2", /different lengths/],
  ["postgres://me:secret@a/d?service=none", /"none" is not defined/],
])("refuses %s without repeating the password", (url, reason) => {
  const folder = scratchDir();
  const read = () => postgresTarget(url, {}, { HOME: folder, PGSYSCONFDIR: folder });
  expect(read).toThrow(InputError);
  expect(read).toThrow(reason);
  expect(read).not.toThrow(/secret/);
});

it("reads the first fitting line of a password file", () => {
  const file = join(scratchDir(), "passwords");
  writeFileSync(file, "#*:*:*:*:note\r\n\\*:*:*:*:star\r\n\\:\\:1:5:*:me:a\\:b\\\\\r\n*:*:*:*:last", { mode: 0o600 });
  expect(passwordInFile(file, ["::1", "5", "d", "me"])).toBe("a:b\\");
  expect(passwordInFile(file, ["::1", "5", "d", "you"])).toBe("last");
});
