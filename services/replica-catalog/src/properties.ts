import { resolve } from "node:path";
import { InputError, type Problem } from "@freshet/input/problems";
import type { CatalogConfig, Variables } from "./config.ts";

const PREFIX = "pegasus.catalog.replica";
const TYPES = "File, YAML, Regex, Directory, FlushedCache, JDBCRC, SQL or MRC";

export interface PropertiesOrigin {
  /** For messages. */
  file: string;
  /** Where relative paths start. */
  folder: string;
  variables?: Variables;
}

/** The catalog that the `pegasus.catalog.replica` keys describe, or undefined when they name none. */
export function configFromProperties(
  properties: Readonly<Record<string, string>>,
  { file, folder, variables }: PropertiesOrigin,
): CatalogConfig | undefined {
  const problems: Problem[] = [];
  const fail = (place: string, message: string, remedy: string): undefined => {
    problems.push({ file, place, message, remedy });
  };
  const setting = (key: string): string | undefined => properties[key]?.trim() || undefined;
  const isOn = (key: string): boolean => /^(true|yes|on)$/i.test(setting(key) ?? "");

  function fileAt(prefix: string, type: "file" | "cache", usual: string): CatalogConfig | undefined {
    const path = setting(`${prefix}.file`) ?? setting(`${prefix}.url`) ?? (prefix === PREFIX ? usual : undefined);
    if (!path) return fail(prefix, "the catalog has no file", `Set ${prefix}.file.`);
    const readOnly = isOn(`${prefix}.read.only`);
    const quote = isOn(`${prefix}.quote`) && { quote: true };
    return { type, path: resolve(folder, path.replace(/^file:\/\//, "")), readOnly, variables, ...quote };
  }

  function directoryAt(prefix: string): CatalogConfig | undefined {
    const path = setting(`${prefix}.directory`);
    if (!path) return fail(prefix, "the catalog has no folder", `Set ${prefix}.directory.`);
    return {
      type: "directory",
      path: resolve(folder, path),
      site: setting(`${prefix}.directory.site`),
      urlPrefix: setting(`${prefix}.directory.url.prefix`),
      flat: isOn(`${prefix}.directory.flat.lfn`),
    };
  }

  function databaseAt(prefix: string): CatalogConfig {
    const url = setting(`${prefix}.db.url`);
    if (!url) return { type: "sql" };
    // An MRC deletes from every member that it can, so Pegasus's database takes part only if it is asked to.
    const access = (isOn(`${prefix}.read.only`) || (prefix !== PREFIX && !isOn(`${prefix}.insert`))) && {
      readOnly: true,
    };
    if (url.startsWith("jdbc:sqlite:"))
      return { type: "jdbcrc", url: resolve(folder, url.slice("jdbc:sqlite:".length)), ...access };
    const account = ["user", "password"].flatMap((name) => {
      const value = setting(`${prefix}.db.${name}`);
      return value ? [`${name}=${encodeURIComponent(value)}`] : [];
    });
    return {
      type: "jdbcrc",
      url: account.length > 0 ? `${url}${url.includes("?") ? "&" : "?"}${account.join("&")}` : url,
      ...access,
    };
  }

  function membersAt(prefix: string): CatalogConfig | undefined {
    const start = `${prefix}.mrc.`;
    const keys = Object.keys(properties).filter((key) => key.startsWith(start));
    const prefixes = [...new Set(keys.map((key) => start + key.slice(start.length).split(".")[0]))];
    if (prefixes.length === 0) return fail(prefix, "MRC has no catalogs", `Set ${start}NAME to the type of each.`);
    const members = prefixes.flatMap((member) => catalogAt(member) ?? []);
    const marked = prefixes.findIndex((member) => isOn(`${member}.insert`));
    const insertInto = marked >= 0 ? marked : members.findIndex(({ type }) => type === "sql");
    return { type: "multiple", members, insertInto: insertInto >= 0 ? insertInto : undefined };
  }

  function catalogAt(prefix: string): CatalogConfig | undefined {
    const implied = setting(`${prefix}.file`) ? "File" : setting(`${prefix}.directory`) && "Directory";
    const type = setting(prefix) ?? implied;
    switch (type?.toLowerCase()) {
      case undefined:
        return prefix === PREFIX ? undefined : fail(prefix, "the catalog has no type", `Set it to ${TYPES}.`);
      case "file":
      case "simplefile":
      case "regex":
        return fileAt(prefix, "file", "rc.txt");
      case "yaml":
        return fileAt(prefix, "file", "replicas.yml");
      case "flushedcache":
        return fileAt(prefix, "cache", "rc.txt");
      case "directory":
        return directoryAt(prefix);
      case "sql":
      case "jdbcrc":
        return databaseAt(prefix);
      case "mrc":
        return membersAt(prefix);
      default:
        return fail(prefix, `there is no replica catalog of type ${type}`, `Use ${TYPES}.`);
    }
  }

  const config = catalogAt(PREFIX);
  if (problems.length > 0) throw new InputError(problems);
  return config;
}
