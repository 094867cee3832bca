import { join } from "node:path";
import { hasErrorCode, inputError, messageOf } from "@freshet/input/problems";
import postgres from "postgres";
import { DatabaseUnavailable } from "./database.ts";
import { defaultSocketFolder, isSocketFolder, nameOf, type PostgresTarget, type Server } from "./libpq/target.ts";
import { encryptionsToTry, tlsOptions } from "./libpq/tls.ts";
import { passwordInFile } from "./libpq/user-files.ts";

/** The driver's options, such as `max`. Where the target has a `connect_timeout`, that wins. */
export type ClientOptions = postgres.Options<Record<string, never>>;

interface Failure {
  server: Server;
  error: unknown;
}

export const DEFAULT_CONNECT_SECONDS = 10;

// Failures of the network, shutdowns, too many connections, and transactions that lost a race.
const TRANSIENT_CODE = /^(E[A-Z]+|EAI_\w+|CONNECT\w+|08...|57P0.|53300|40001|40P01)$/;
const PROTOCOL_VIOLATION = "08P01";

/** Whether an error of the driver's may be gone if the same is tried again. */
export function isTransient(error: unknown): boolean {
  return error instanceof Error && "code" in error && TRANSIENT_CODE.test(String(error.code));
}

function passwordFor({ parameters, home, database, user }: PostgresTarget, { host, port }: Server): string {
  const file = parameters.passfile || join(home, ".pgpass");
  const listedHost = host === defaultSocketFolder() ? "localhost" : host;
  const password = parameters.password || passwordInFile(file, [listedHost, String(port), database, user]);
  if (password) return password;
  throw inputError(`the server wants a password for "${user}"`, `Give it in the URL, in PGPASSWORD or in ${file}.`);
}

/** The driver is told of one server and one way to it, since its own choice among several differs from libpq's. */
function clientFor(target: PostgresTarget, server: Server, encrypted: boolean, options: ClientOptions): postgres.Sql {
  const { parameters, database, user, settings } = target;
  const { application_name, fallback_application_name, connect_timeout } = parameters;
  const { address, port } = server;
  const client = postgres(`postgres://?${new URLSearchParams(settings)}`, {
    connect_timeout: DEFAULT_CONNECT_SECONDS,
    // Through PgBouncer in transaction mode, a query that is sent before the last one is answered can hang for ever.
    max_pipeline: 1,
    onnotice: () => undefined,
    ...options,
    ...(connect_timeout && { connect_timeout: Math.max(0, Number(connect_timeout)) }),
    host: address,
    port,
    ...(isSocketFolder(address) && { path: nameOf(server).replace(/^@/, "\0") }),
    database,
    user,
    password: () => passwordFor(target, server),
    ssl: encrypted && tlsOptions(target, server),
    sslnegotiation: parameters.sslnegotiation as ClientOptions["sslnegotiation"],
    channel_binding: parameters.channel_binding as ClientOptions["channel_binding"],
    require_auth: parameters.require_auth,
    // Any value keeps the driver from reading PGTARGETSESSIONATTRS, of which it refuses "any".
    target_session_attrs: "primary",
    connection: {
      application_name: application_name || fallback_application_name || "freshet",
      ...(parameters.options && { options: parameters.options }),
      ...options.connection,
    },
  });
  client.options.target_session_attrs = null;
  return client;
}

/** Connects, and gives the reason why this server is not of the kind that is wanted, if there is one. */
async function objectionTo(client: postgres.Sql, wanted: string): Promise<string | undefined> {
  if (wanted === "any") {
    (await client.reserve()).release();
    return undefined;
  }
  const [{ standby, read_only }] = await client.unsafe(
    "select pg_catalog.pg_is_in_recovery() as standby, pg_catalog.current_setting('transaction_read_only') = 'on' as read_only",
  );
  const kinds = [standby ? "standby" : "primary", read_only ? "read-only" : "read-write"];
  return kinds.includes(wanted) ? undefined : `it is a ${kinds[1]} ${kinds[0]}, and a ${wanted} server is needed`;
}

function shuffled<T>(items: readonly T[]): T[] {
  const left = [...items];
  return items.map(() => left.splice(Math.floor(Math.random() * left.length), 1)[0]);
}

function errorFor(failures: readonly Failure[]): Error {
  // That a server has no TLS is beside the point once it has been tried without.
  const telling = failures.filter(
    ({ server, error }, i) => !(hasErrorCode(error, "SSL_NOT_SUPPORTED") && failures[i + 1]?.server === server),
  );
  const several = new Set(telling.map(({ server }) => server)).size > 1;
  const reasons = telling.map(({ server, error }) => `${several ? `${nameOf(server)}: ` : ""}${messageOf(error)}`);
  const passing = telling.find(({ error }) => error instanceof DatabaseUnavailable || isTransient(error));
  const message = [...new Set(reasons)].join("; ");
  return new (passing ? DatabaseUnavailable : Error)(message, { cause: (passing ?? telling[0]).error });
}

/**
 * The one way to PostgreSQL. It tries the target's servers as `psql` does, and gives a client of the first that admits
 * it and is of the right kind. The caller must `end` that. The error gives the reason for each server, and is a
 * DatabaseUnavailable if trying again may help.
 */
export async function connectPostgres(
  target: PostgresTarget,
  options: ClientOptions = {},
  signal?: AbortSignal,
): Promise<postgres.Sql> {
  const failures: Failure[] = [];

  async function connectTo(server: Server, wanted: string): Promise<postgres.Sql | undefined> {
    for (const encrypted of encryptionsToTry(target, server)) {
      signal?.throwIfAborted();
      let client: postgres.Sql | undefined;
      const disconnect = async (): Promise<void> => client?.end({ timeout: 0 });
      signal?.addEventListener("abort", disconnect);
      try {
        client = clientFor(target, server, encrypted, options);
        const objection = await objectionTo(client, wanted);
        if (objection) throw new DatabaseUnavailable(objection);
        signal?.throwIfAborted();
        return client;
      } catch (error) {
        await disconnect();
        failures.push({ server, error });
        // PgBouncer reports every refusal as a violation of the protocol, also that of a connection without TLS.
        const isRefusal = !isTransient(error) || hasErrorCode(error, PROTOCOL_VIOLATION, "ECONNRESET", "EPROTO");
        if (error instanceof DatabaseUnavailable || !isRefusal) break;
      } finally {
        signal?.removeEventListener("abort", disconnect);
      }
    }
    return undefined;
  }

  const { target_session_attrs: kind, load_balance_hosts: order } = target.parameters;
  const servers = order === "random" ? shuffled(target.servers) : target.servers;
  for (const wanted of kind === "prefer-standby" ? ["standby", "any"] : [kind || "any"]) {
    for (const server of servers) {
      const client = await connectTo(server, wanted);
      if (client) return client;
    }
  }
  signal?.throwIfAborted();
  throw errorFor(failures);
}
