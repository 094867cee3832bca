const SERVER_KINDS: Record<string, string | undefined> = {
  primary: "primary",
  master: "primary",
  secondary: "standby",
  slave: "standby",
  preferSecondary: "prefer-standby",
  preferSlave: "prefer-standby",
};

/** JDBC's parameters that mean something here, each with its name and value for libpq. */
const TRANSLATIONS: Record<string, ((value: string) => [string, string]) | undefined> = {
  currentSchema: (value) => ["search_path", value],
  ApplicationName: (value) => ["application_name", value],
  connectTimeout: (value) => ["connect_timeout", value],
  channelBinding: (value) => ["channel_binding", value],
  targetServerType: (value) => ["target_session_attrs", SERVER_KINDS[value] ?? "any"],
  loadBalanceHosts: (value) => ["load_balance_hosts", value === "true" ? "random" : "disable"],
};

/** A PostgreSQL URL written for JDBC, with its query as libpq would have it. */
export function withLibpqParameters(url: string): string {
  const [, start, text = ""] = /^([^?]*)(?:\?(.*))?$/s.exec(url) ?? [];
  const query = new URLSearchParams(text);
  if (query.has("ssl") && query.get("ssl") !== "false" && !query.has("sslmode")) {
    query.set("sslmode", query.get("sslfactory")?.endsWith(".NonValidatingFactory") ? "require" : "verify-full");
  }
  const pairs = [...query]
    .map(([name, value]) => TRANSLATIONS[name]?.(value) ?? [name, value])
    // The rest of JDBC's own parameters tune its driver, and all but these two have a capital letter.
    .filter(([name]) => !/[A-Z]|^ssl(factory)?$/.test(name));
  return `${start}?${pairs.map((pair) => pair.map(encodeURIComponent).join("=")).join("&")}`;
}
