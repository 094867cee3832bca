import { inputError } from "@freshet/input/problems";

/** Connection parameters under libpq's names, such as `host`, `dbname` and `sslmode`. */
export type Parameters = Record<string, string | undefined>;

// The standard URL class cannot be used, since it takes neither several ports nor an account without a host.
const URL_PARTS = /^postgres(?:ql)?:\/\/(?:([^:/?]*)(?::([^/]*))?@)?([^/?]*)(?:\/([^?]*))?(?:\?(.*))?$/s;
const HOST_AND_PORT = /^(?:\[([^\]]+)\]|([^:[\]]*))(?::(\d*))?$/;

/** The URL is never quoted, since it may hold a password. */
function malformed(): Error {
  return inputError(
    "the database URL is malformed",
    "Write it as postgres://user:password@host:5432/database, with %2F for a slash in the password.",
  );
}

/** A percent sign that starts no escape stands for itself, and so does a plus sign. */
function decoded(text = ""): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function queryParameter(pair: string): [string, string] {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(pair)?.map(decoded) ?? [];
  if (!name) throw malformed();
  if (name === "ssl") return ["sslmode", { true: "require", false: "disable" }[value] ?? value];
  if (name === "requiressl") return ["sslmode", value === "1" ? "require" : "prefer"];
  // Libraries that build URLs write the spaces between options as plus signs.
  return [name, name === "options" ? value.replace(/(^|\+)-c\+/g, " -c ") : value];
}

/** The parameters that a URL gives, as libpq reads it. Those in its query win over the rest. */
export function parametersInUrl(url: string): Parameters {
  const parts = URL_PARTS.exec(url);
  if (!parts) throw malformed();
  const [, user, password, authority, dbname, query = ""] = parts;
  const servers = authority.split(",").map((server) => {
    const match = HOST_AND_PORT.exec(server);
    if (!match) throw malformed();
    return { host: match[1] ?? match[2], port: match[3] ?? "" };
  });
  const host = servers.map((server) => server.host).join(",");
  const port = servers.some((server) => server.port) ? servers.map((server) => server.port).join(",") : "";
  const given = Object.entries({ user, password, host, port, dbname }).filter(([, text]) => text);
  return Object.fromEntries([
    ...given.map(([name, text]) => [name, decoded(text)]),
    ...query.split("&").filter(Boolean).map(queryParameter),
  ]);
}
