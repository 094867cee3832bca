import { execFile, spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { chownSync, cpSync, existsSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { openPostgres } from "@freshet/db/postgres";
import type { CertificateFiles } from "./certificates.ts";
import { ALWAYS_FETCH, libraryPathOf, unpackedPackage } from "./debian-packages.ts";
import { systemProgram } from "./peers.ts";
import { freePort } from "./ports.ts";
import { ServerProcess } from "./server-process.ts";

export interface PostgresOptions {
  /** The address to listen on. Default: loopback. */
  host?: string;
  /** Wait for the disk as a real server does, for benchmarks. Without it, commits still survive `kill`. */
  durable?: boolean;
  /** Offers TLS with these files, and trusts clients' certificates from their authority. */
  tls?: CertificateFiles;
  /** Its pg_hba.conf. Default: a password from anybody. */
  access?: string;
}

export interface PostgresServer {
  /** With a password of its own. */
  url: string;
  port: number;
  /** Holds its socket. */
  folder: string;
  /** The URL of a new, empty database. */
  createDatabase(): Promise<string>;
  /** Ends it and removes its files. */
  stop(): Promise<void>;
  /** Ends it as a crash would: the next start recovers from the log. */
  kill(): Promise<void>;
  /** Kills it if it runs, and starts it on the same port: as a primary, or as a standby that follows nobody. */
  restart(options?: { standby?: boolean }): Promise<void>;
}

// PostgreSQL refuses to run as root.
const NOBODY = 65534;
export const OWNER = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};

/** The folder of the newest server under `root`, where Debian keeps it off the PATH. */
function debianPrograms(root: string): string | undefined {
  const versions = join(root, "usr/lib/postgresql");
  return (existsSync(versions) ? readdirSync(versions) : [])
    .sort((a, b) => Number(b) - Number(a))
    .map((version) => join(versions, version, "bin"))
    .find((folder) => existsSync(join(folder, "initdb")));
}

async function findPrograms(scratch: string): Promise<{ programs: string; libraries?: string }> {
  const onPath = systemProgram("initdb");
  const installed = onPath ? dirname(realpathSync(onPath)) : debianPrograms("/");
  if (installed && !ALWAYS_FETCH) return { programs: installed };
  let root = await unpackedPackage({
    name: "postgresql",
    // LLVM serves only the JIT compiler, which is switched off.
    needs: /^(postgresql-\d+$|lib(?!llvm|z3|.*perl))/,
    advice:
      "Install its server (`brew install postgresql`, `dnf install postgresql-server`) and put `initdb` on the PATH.",
  });
  if (spawnSync("test", ["-x", root], OWNER).status !== 0) {
    // The cache is somewhere like /root, out of the reach of the user that runs the server.
    cpSync(root, join(scratch, "programs"), { recursive: true, verbatimSymlinks: true });
    root = join(scratch, "programs");
  }
  const programs = debianPrograms(root);
  if (!programs) throw new Error(`${root} holds no PostgreSQL server. Remove it and try again.`);
  return { programs, libraries: libraryPathOf(root) };
}

async function createCluster(
  folder: string,
  password: string,
  access: string,
  settings: Record<string, unknown>,
): Promise<ServerProcess> {
  if (OWNER.uid) chownSync(folder, OWNER.uid, OWNER.gid);
  const { programs, libraries } = await findPrograms(folder);
  const env = { PATH: process.env.PATH, LC_ALL: "C", LD_LIBRARY_PATH: libraries ?? process.env.LD_LIBRARY_PATH };
  const options = { ...OWNER, cwd: folder, env };
  writeFileSync(join(folder, "password"), password, { mode: 0o644 });
  await promisify(execFile)(
    join(programs, "initdb"),
    [
      "--pgdata=data",
      "--username=freshet",
      "--pwfile=password",
      "--auth=scram-sha-256",
      "--encoding=UTF8",
      "--no-sync",
    ],
    options,
  );
  writeFileSync(join(folder, "data/pg_hba.conf"), access);
  return new ServerProcess({
    program: join(programs, "postgres"),
    args: ["-D", "data", ...Object.entries(settings).map(([name, value]) => `--${name}=${value}`)],
    options,
    ready: /ready to accept (read.only )?connections/,
    // Unlike SIGKILL, this takes the server's other processes and its shared memory with it.
    crashSignal: "SIGQUIT",
  });
}

/** The server wants a key of its own, so the files are copied. */
function tlsSettings(files: CertificateFiles, folder: string): Record<string, unknown> {
  const settings = Object.entries(files).map(([kind, file]) => {
    const copy = join(folder, `${kind}.pem`);
    cpSync(file, copy);
    if (OWNER.uid) chownSync(copy, OWNER.uid, OWNER.gid);
    return [`ssl_${kind}_file`, copy];
  });
  return { ssl: true, ...Object.fromEntries(settings) };
}

/** Starts a real PostgreSQL server. The caller must `stop` it. */
export async function startPostgres({
  host = "127.0.0.1",
  durable = false,
  tls,
  access = "host all all all scram-sha-256",
}: PostgresOptions = {}): Promise<PostgresServer> {
  const folder = mkdtempSync(join(tmpdir(), "freshet-postgres-"));
  const password = randomBytes(12).toString("hex");
  const port = await freePort();
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  const settings = {
    listen_addresses: host,
    port,
    unix_socket_directories: folder,
    fsync: durable,
    jit: false,
    ...(tls && tlsSettings(tls, folder)),
  };
  let server: ServerProcess;
  try {
    server = await createCluster(folder, password, access, settings);
    await server.start();
  } catch (error) {
    remove();
    throw error;
  }

  const urlOf = (name: string): string => `postgres://freshet:${password}@${host}:${port}/${name}`;
  let databases = 0;
  return {
    url: urlOf("postgres"),
    port,
    folder,
    async createDatabase() {
      const name = `test_${++databases}`;
      const admin = openPostgres(urlOf("postgres"));
      await admin.orm.execute(`create database ${name}`).finally(() => admin.close());
      return urlOf(name);
    },
    stop: () => server.end().then(remove),
    kill: () => server.end(),
    async restart({ standby = false } = {}) {
      await server.end();
      const signal = join(folder, "data/standby.signal");
      if (standby) writeFileSync(signal, "");
      else rmSync(signal, { force: true });
      await server.start();
    },
  };
}
