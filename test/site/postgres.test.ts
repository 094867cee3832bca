import { execFile } from "node:child_process";
import { once } from "node:events";
import { chmodSync, cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { connectPostgres } from "@freshet/db/connect";
import { type Database, DatabaseUnavailable } from "@freshet/db/database";
import { postgresTarget } from "@freshet/db/libpq/target";
import { migrate } from "@freshet/db/migrate";
import { openPostgres } from "@freshet/db/postgres";
import { installedPath } from "@freshet/installation/paths";
import { sql } from "drizzle-orm";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { type CertificateFiles, makeCertificates } from "../support/certificates.ts";
import { systemProgram } from "../support/peers.ts";
import { freePort } from "../support/ports.ts";
import { OWNER, type PostgresServer, startPostgres } from "../support/postgres.ts";
import { scratchDir } from "../support/scratch.ts";
import { ServerProcess } from "../support/server-process.ts";
import { until } from "../support/until.ts";

const RECORD = { service: "work-catalog", folder: installedPath("services/work-catalog/migrations") };
const ACCESS = `
  local all all trust
  hostssl all encrypted all trust
  hostnossl all plain all trust
  hostssl all localhost all cert
  host all freshet all scram-sha-256
  host all either,pipeline,grown,pooled,homeless,strict all trust`;

let folder: string;
let ours: CertificateFiles;
let strangers: CertificateFiles;
/** Offers TLS. */
let first: PostgresServer;
/** Offers none, and is a standby until the tests of failover. */
let second: PostgresServer;
let closedPort: number;

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), "freshet-test-"));
  [ours, strangers] = ["ours", "strangers"].map((name) => {
    mkdirSync(join(folder, name));
    return makeCertificates(join(folder, name));
  });
  [first, second] = await Promise.all([
    startPostgres({ tls: ours, access: ACCESS }),
    startPostgres({ access: "host all all all trust" }),
  ]);
  for (const role of ["encrypted", "plain", "localhost", "either"]) await run(first.url, `create role ${role} login`);
  await run(second.url, "create role either login");
  await second.restart({ standby: true });
  closedPort = await freePort();
});

afterAll(async () => {
  await Promise.all([first.stop(), second.stop()]);
  rmSync(folder, { recursive: true });
});

async function run(url: string, text: string, env = {}): Promise<unknown> {
  const client = await connectPostgres(postgresTarget(url, {}, { HOME: folder, ...env }), { max: 1 });
  const rows = await client.unsafe(text).values().finally(client.end);
  return rows[0]?.[0];
}

function open(url: string): Database {
  const database = openPostgres(url);
  onTestFinished(database.close);
  return database;
}

const at = (user: string, { port } = first): string => `postgres://${user}@127.0.0.1:${port}/postgres`;
const among = (ports: number[], query = ""): string =>
  `postgres://either@${ports.map((port) => `127.0.0.1:${port}`).join(",")}/postgres?${query}`;

function homeWith(files: Record<string, string>): { HOME: string } {
  const HOME = scratchDir();
  mkdirSync(join(HOME, ".postgresql"));
  for (const [name, source] of Object.entries(files)) cpSync(source, join(HOME, ".postgresql", name));
  return { HOME };
}

function fileWith(text: string, mode = 0o600): string {
  const file = join(scratchDir(), "file");
  writeFileSync(file, text, { mode });
  return file;
}

const passwordLine = (): string => `127.0.0.1:${first.port}:*:freshet:${new URL(first.url).password}\n`;
const byName = (host: string, mode: string): string =>
  `postgres://either@${host}:${first.port}/postgres?hostaddr=127.0.0.1&sslmode=${mode}&sslrootcert=${ours.ca}`;

/** A URL, what comes of it, and the environment. A pattern is the reason why it is refused. */
const CONNECTIONS: Record<string, () => [url: string, outcome: string | RegExp, env?: object]> = {
  "TLS by default": () => [at("either"), "primary tls"],
  "a server that admits only TLS": () => [at("encrypted"), "primary tls"],
  "a server that admits no TLS": () => [at("plain"), "primary plain"],
  "a server that has no TLS": () => [at("either", second), "standby plain"],
  "allow, which starts without": () => [`${at("either")}?sslmode=allow`, "primary plain"],
  "allow, which goes on with TLS": () => [`${at("encrypted")}?sslmode=allow`, "primary tls"],
  "disable, from the environment": () => [at("encrypted"), /no encryption/, { PGSSLMODE: "disable" }],
  "require without TLS": () => [`${at("either", second)}?sslmode=require`, /does not support SSL/],
  "require with any certificate": () => [`${at("either")}?ssl=true`, "primary tls"],
  "require with another authority at home": () => [
    `${at("either")}?sslmode=require`,
    /certificate/,
    homeWith({ "root.crt": strangers.ca }),
  ],
  "prefer with another authority": () => [at("either"), "primary plain", { PGSSLROOTCERT: strangers.ca }],
  "verify-ca under another name": () => [byName("other.invalid", "verify-ca"), "primary tls"],
  "verify-full under another name": () => [byName("other.invalid", "verify-full"), /other.invalid/],
  "verify-full by name": () => [byName("localhost", "verify-full"), "primary tls"],
  "verify-full by address": () => [
    `${at("either")}?sslmode=verify-full`,
    "primary tls",
    homeWith({ "root.crt": ours.ca }),
  ],
  "verify-full without an authority": () => [`${at("either")}?sslmode=verify-full`, /certificate/],
  "a client certificate": () => [`${at("localhost")}?sslcert=${ours.cert}&sslkey=${ours.key}`, "primary tls"],
  "a client certificate at home": () => [
    at("localhost"),
    "primary tls",
    homeWith({ "postgresql.crt": ours.cert, "postgresql.key": ours.key }),
  ],
  "no client certificate": () => [at("localhost"), /requires a valid client certificate/],
  "a socket as the host": () => [
    `postgres://either@${encodeURIComponent(first.folder)}:${first.port}/postgres?sslmode=require`,
    "primary plain",
  ],
  "a socket after a closed port": () => [
    `postgres://either@/postgres?host=127.0.0.1,${first.folder}&port=${closedPort},${first.port}`,
    "primary plain",
  ],
  "variables alone": () => [
    "postgres://",
    "primary tls",
    {
      PGHOST: "127.0.0.1",
      PGPORT: `${first.port}`,
      PGUSER: "either",
      PGDATABASE: "postgres",
      PGTARGETSESSIONATTRS: "any",
    },
  ],
  "a service": () => [
    "postgres://?service=ours",
    "primary tls",
    { PGSERVICEFILE: fileWith(`[ours]\nhost=127.0.0.1\nport=${first.port}\nuser=either\ndbname=postgres\n`) },
  ],
  "a password file": () => [`${at("freshet")}?passfile=${fileWith(passwordLine())}`, "primary tls"],
  "a password file open to all": () => [at("freshet"), /chmod 600/, { PGPASSFILE: fileWith(passwordLine(), 0o644) }],
  "no password": () => [at("freshet"), /wants a password/],
  "a wrong password": () => [at("freshet:wrong"), /^password authentication failed for user "freshet"$/],
  "channel binding": () => [`${first.url}?channel_binding=require`, "primary tls"],
  "parameters for the client": () => [
    `${at("either")}?keepalives_idle=5&gssencmode=disable&sslcompression=0&client_encoding=utf8&options=-c%20jit%3Doff`,
    "primary tls",
  ],
  "the first host that answers": () => [among([closedPort, second.port, first.port]), "standby plain"],
  "a host to write to": () => [among([second.port, first.port], "target_session_attrs=read-write"), "primary tls"],
  "a host to read from": () => [among([first.port, second.port], "target_session_attrs=read-only"), "standby plain"],
  "a standby if possible": () => [
    among([closedPort, first.port], "target_session_attrs=prefer-standby"),
    "primary tls",
  ],
  "no host that fits": () => [
    among([closedPort, second.port], "target_session_attrs=primary"),
    /ECONNREFUSED.*; .*standby/,
  ],
};

describe.skipIf(!systemProgram("psql"))("connecting where psql does", () => {
  const WHERE = `
    select case when pg_is_in_recovery() then 'standby' else 'primary' end || case when ssl then ' tls' else ' plain' end
    from pg_stat_ssl where pid = pg_backend_pid()`;

  it.each(Object.keys(CONNECTIONS))("%s", async (name) => {
    const [url, outcome, env] = CONNECTIONS[name]();
    const psql = () =>
      promisify(execFile)("psql", ["-XAtw", url, "-c", WHERE], {
        env: { PATH: process.env.PATH, HOME: folder, ...env },
      });
    if (outcome instanceof RegExp) {
      await expect(run(url, WHERE, env)).rejects.toThrow(outcome);
      await expect(psql()).rejects.toThrow(/psql: error: connection to server/);
    } else {
      expect([await run(url, WHERE, env), (await psql()).stdout.trim()]).toEqual([outcome, outcome]);
    }
  });
});

describe("a role with a schema of its own", () => {
  const schemasOf = (role: string): Promise<unknown> =>
    run(first.url, `select string_agg(distinct schemaname, ' ') from pg_tables where tableowner = '${role}'`);

  it("keeps the tables that it has in public, while another role makes its own", async () => {
    await run(first.url, "create role grown login; grant create on schema public to grown");
    await migrate(open(at("grown")), RECORD);
    await run(
      first.url,
      "create schema authorization grown; create role pipeline login; create schema authorization pipeline",
    );
    for (const role of ["grown", "pipeline", "pipeline"]) await migrate(open(at(role)), RECORD);
    expect([await schemasOf("grown"), await schemasOf("pipeline")]).toEqual(["public", "pipeline"]);
  });

  it("is what a role that may create no tables is told to ask for", async () => {
    await run(first.url, "revoke create on schema public from public; create role homeless login");
    await expect(migrate(open(at("homeless")), RECORD)).rejects.toThrow(/denied.*\n.*create schema authorization/);
  });

  it("is migrated by replicas that start together, also where transactions are serializable by default", async () => {
    await run(first.url, "create role strict login; create schema authorization strict");
    await run(first.url, "alter role strict set default_transaction_isolation = serializable");
    await Promise.all([1, 2, 3].map(() => migrate(open(at("strict")), RECORD)));
    expect(await schemasOf("strict")).toBe("strict");
  });
});

it.skipIf(!systemProgram("pgbouncer"))(
  "works through PgBouncer, which shares connections between transactions",
  async () => {
    await run(first.url, "create role pooled login; create schema authorization pooled");
    const [scratch, port] = [scratchDir(), await freePort()];
    chmodSync(scratch, 0o755);
    writeFileSync(join(scratch, "users"), '"pooled" ""\n');
    const settings = [
      ...["[databases]", `postgres = host=127.0.0.1 port=${first.port}`, "[pgbouncer]", "listen_addr = 127.0.0.1"],
      ...[`listen_port = ${port}`, "unix_socket_dir =", "auth_type = trust", "auth_file = users"],
      ...["pool_mode = transaction", "default_pool_size = 3"],
    ];
    writeFileSync(join(scratch, "settings.ini"), settings.join("\n"));
    const bouncer = new ServerProcess({
      program: systemProgram("pgbouncer") ?? "",
      args: ["settings.ini"],
      options: { ...OWNER, cwd: scratch },
      ready: /process up/,
      crashSignal: "SIGKILL",
    });
    await bouncer.start();
    onTestFinished(() => bouncer.end());

    const replicas = [1, 2].map(() => open(`postgres://pooled@127.0.0.1:${port}/postgres`));
    await Promise.all(replicas.map((replica) => migrate(replica, RECORD)));
    const numbers = Array.from({ length: 2_000 }, (_, n) => n);
    const answers = numbers.map(async (n) => {
      const database = replicas[n % 2];
      const query = [
        sql`select ${n}::integer as n`,
        sql`select length(${"x".repeat(n)}) as n`,
        sql.raw(`select ${n} as n`),
      ][n % 3];
      const [row] = await (n % 7 ? database.orm.execute(query) : database.transaction((orm) => orm.execute(query)));
      return row.n;
    });
    expect(await Promise.all(answers)).toEqual(numbers);
  },
);

describe("failing over", () => {
  const portOf = (database: Database): Promise<unknown> =>
    database.orm.execute("select inet_server_port() as port").then(
      ([{ port }]) => port,
      (error) => void expect(error.cause).toBeInstanceOf(DatabaseUnavailable),
    );

  it("follows the primary, also when the old one comes back as a standby", async () => {
    const database = open(among([second.port, first.port]));
    expect(await portOf(database)).toBe(first.port);
    await first.restart({ standby: true });
    expect(await portOf(database)).toBeUndefined();
    await second.restart();
    expect(await portOf(database)).toBe(second.port);
  });

  it("leaves a host that has gone silent", async () => {
    await Promise.all([first.restart(), second.restart()]);
    const sockets: Socket[] = [];
    let silent = false;
    const relay = createServer((near) => {
      const far = connect(first.port, "127.0.0.1");
      for (const socket of [near, far]) sockets.push(socket.on("error", () => socket.destroy()));
      if (!silent) near.pipe(far).pipe(near);
    }).listen(0, "127.0.0.1");
    await once(relay, "listening");
    onTestFinished(() => {
      for (const socket of sockets) socket.destroy();
      relay.close();
    });
    const database = open(among([(relay.address() as AddressInfo).port, second.port], "connect_timeout=1"));
    await until("the first host serves", async () => (await portOf(database)) === first.port);
    silent = true;
    for (const socket of sockets) socket.unpipe();
    expect(await portOf(database)).toBeUndefined();
    expect(await until("a host serves", () => portOf(database))).toBe(second.port);
  });
});
