import { existsSync } from "node:fs";
import { homedir, userInfo } from "node:os";
import { inputError } from "@freshet/input/problems";
import { type Parameters, parametersInUrl } from "./url.ts";
import { parametersOfService } from "./user-files.ts";

export interface Server {
  /** The name that a certificate and the password file know it by, or the folder of its socket. */
  host: string;
  /** Where to connect: `hostaddr` if that is given, or else the host. */
  address: string;
  port: number;
}

/** All that is needed to connect, once the URL, the service file and the environment have had their say. */
export interface PostgresTarget {
  servers: Server[];
  database: string;
  user: string;
  /** Holds `.pgpass` and `.postgresql`. */
  home: string;
  parameters: Parameters;
  /** The parameters that libpq does not know, such as `search_path`. The driver sends them to the server. */
  settings: Record<string, string>;
}

/** The parameters that a variable can give, and its name. */
const VARIABLES = {
  host: "PGHOST",
  hostaddr: "PGHOSTADDR",
  port: "PGPORT",
  dbname: "PGDATABASE",
  user: "PGUSER",
  password: "PGPASSWORD",
  passfile: "PGPASSFILE",
  service: "PGSERVICE",
  options: "PGOPTIONS",
  application_name: "PGAPPNAME",
  connect_timeout: "PGCONNECT_TIMEOUT",
  target_session_attrs: "PGTARGETSESSIONATTRS",
  load_balance_hosts: "PGLOADBALANCEHOSTS",
  channel_binding: "PGCHANNELBINDING",
  require_auth: "PGREQUIREAUTH",
  requirepeer: "PGREQUIREPEER",
  gssencmode: "PGGSSENCMODE",
  sslmode: "PGSSLMODE",
  sslnegotiation: "PGSSLNEGOTIATION",
  sslrootcert: "PGSSLROOTCERT",
  sslcert: "PGSSLCERT",
  sslkey: "PGSSLKEY",
  sslcertmode: "PGSSLCERTMODE",
  sslcrl: "PGSSLCRL",
  sslcrldir: "PGSSLCRLDIR",
  sslsni: "PGSSLSNI",
  ssl_min_protocol_version: "PGSSLMINPROTOCOLVERSION",
  ssl_max_protocol_version: "PGSSLMAXPROTOCOLVERSION",
};

/** The rest of libpq's parameters, which a server would refuse as settings. Most have no bearing on this client. */
const OTHER_PARAMETERS =
  /^(sslpassword|sslcompression|sslkeylogfile|fallback_application_name|client_encoding|keepalives(_\w+)?|tcp_user_timeout|krbsrvname|gsslib|gssdelegation|(min|max)_protocol_version)$/;

const CHOICES = {
  sslmode: ["disable", "allow", "prefer", "require", "verify-ca", "verify-full"],
  sslnegotiation: ["postgres", "direct"],
  channel_binding: ["disable", "prefer", "require"],
  target_session_attrs: ["any", "read-write", "read-only", "primary", "standby", "prefer-standby"],
  load_balance_hosts: ["disable", "random"],
  // Encryption by Kerberos is not implemented, so it cannot be required.
  gssencmode: ["disable", "prefer"],
};

const DEFAULT_PORT = 5432;
/** Where Linux distributions put the socket. PostgreSQL's own builds use /tmp. */
const SYSTEM_SOCKET_FOLDER = "/var/run/postgresql";

export const isSocketFolder = (host: string): boolean => /^[/@]/.test(host);

export const defaultSocketFolder = (): string => (existsSync(SYSTEM_SOCKET_FOLDER) ? SYSTEM_SOCKET_FOLDER : "/tmp");

export function nameOf({ host, port }: Server): string {
  if (isSocketFolder(host)) return `${host}/.s.PGSQL.${port}`;
  return `${host.includes(":") ? `[${host}]` : host}:${port}`;
}

function check(parameters: Parameters): void {
  for (const [name, choices] of Object.entries(CHOICES)) {
    const value = parameters[name];
    if (value && !choices.includes(value)) {
      throw inputError(`PostgreSQL's ${name} cannot be "${value}"`, `Use one of ${choices.join(", ")}.`);
    }
  }
  if (!/^(-?\d+)?$/.test(parameters.connect_timeout ?? "")) {
    throw inputError("PostgreSQL's connect_timeout is not a whole number", "Give it in seconds.");
  }
  if (parameters.requirepeer) {
    throw inputError("PostgreSQL's requirepeer cannot be checked", "Leave it out, and protect the socket's folder.");
  }
}

function serversOf({ host, hostaddr, port }: Parameters): Server[] {
  const [hosts, addresses, ports] = [host, hostaddr, port].map((list) => (list ? list.split(",") : []));
  const count = addresses.length || hosts.length || 1;
  if ((hosts.length > 0 && hosts.length !== count) || (ports.length > 1 && ports.length !== count)) {
    throw inputError(
      "PostgreSQL's host, hostaddr and port are lists of different lengths",
      "Give one of each for every server, or one port for all.",
    );
  }
  return Array.from({ length: count }, (_, i) => i).flatMap((i) => {
    const port = Number(ports[ports.length > 1 ? i : 0] || DEFAULT_PORT);
    if (!Number.isInteger(port) || port < 1 || port > 65_535) {
      throw inputError("PostgreSQL's port is not valid", "Give a number from 1 to 65535.");
    }
    const named = hosts[i] || addresses[i];
    // Without a host libpq tries only the socket, and Freshet 0.1.0 tried only localhost.
    const candidates = named ? [named] : [defaultSocketFolder(), "localhost"];
    return candidates.map((host) => ({ host, address: addresses[i] || host, port }));
  });
}

function withoutUnset(parameters: Parameters): Record<string, string> {
  return Object.fromEntries(
    Object.entries(parameters).filter((entry): entry is [string, string] => entry[1] !== undefined),
  );
}

/** Works out where `psql URL` would connect. `overrides` win over the URL, as psycopg's keyword arguments do. */
export function postgresTarget(url = "postgres://", overrides: Parameters = {}, env = process.env): PostgresTarget {
  const home = env.HOME || homedir();
  const given = { ...parametersInUrl(url), ...withoutUnset(overrides) };
  const service = given.service ?? env.PGSERVICE;
  const parameters = withoutUnset({
    ...Object.fromEntries(Object.entries(VARIABLES).map(([name, variable]) => [name, env[variable]])),
    ...(service && parametersOfService(service, home, env)),
    ...given,
  });
  check(parameters);
  const user = parameters.user || userInfo().username;
  const settings = Object.entries(parameters).filter(([name]) => !(name in VARIABLES || OTHER_PARAMETERS.test(name)));
  return {
    servers: serversOf(parameters),
    database: parameters.dbname || user,
    user,
    home,
    parameters,
    settings: Object.fromEntries(settings),
  };
}
