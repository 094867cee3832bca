import { open, readFile, stat } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { type ReplicaCatalogServiceClient, ReplicaCatalogServiceDefinition } from "@freshet/api/replica_catalog";
import { inputError } from "@freshet/input/problems";
import { decodeProperties, readProperties } from "@freshet/pegasus/catalogs/properties";
import { explaining } from "@freshet/replica-catalog/backends/file";
import type { CatalogConfig } from "@freshet/replica-catalog/config";
import { configFromProperties } from "@freshet/replica-catalog/properties";
import { unlessMissing } from "@freshet/replica-catalog/safe-files";
import type { StackFlags } from "../flags.ts";
import { localCatalog } from "./local-catalog.ts";

export interface CatalogFlags extends StackFlags {
  catalog?: string;
  conf?: string;
  /** In place of those two, for a command that has found its catalog already. */
  config?: CatalogConfig;
}

const SQLITE_MARK = "SQLite format 3\0";

async function isSqlite(path: string): Promise<boolean> {
  const handle = await open(path);
  const { buffer: head } = await handle.read(Buffer.alloc(SQLITE_MARK.length)).finally(() => handle.close());
  return head.toString("latin1") === SQLITE_MARK;
}

/** The catalog at a path or a database URL, known by what is there. `-` is standard input. */
export async function catalogAt(source: string): Promise<CatalogConfig> {
  if (source === "-") return { type: "content", name: "standard input", content: await buffer(process.stdin) };
  if (/^(jdbc:|\w+:\/\/)/.test(source)) return { type: "jdbcrc", url: source };
  const stats = await explaining(source, unlessMissing(stat(source)));
  if (stats?.isDirectory()) return { type: "directory", path: source };
  if (stats?.isFile() && (await explaining(source, isSqlite(source)))) return { type: "jdbcrc", url: source };
  return { type: "file", path: source };
}

/** The catalog that a properties file describes. Relative paths start from the current folder, as for Pegasus. */
export async function catalogOfProperties(file: string): Promise<CatalogConfig> {
  const properties = readProperties(decodeProperties(await explaining(file, readFile(file)), file), process.env);
  const config = configFromProperties(properties, { file, folder: process.cwd() });
  if (config) return config;
  throw inputError("it names no replica catalog", "Set pegasus.catalog.replica.", { file });
}

function usesStack(config: CatalogConfig): boolean {
  return config.type === "sql" || (config.type === "multiple" && config.members.some(usesStack));
}

/** Works on the catalog that the flags name. `create` lets a catalog file or the state folder be missing. */
export async function withCatalog<T>(
  flags: CatalogFlags,
  work: (client: ReplicaCatalogServiceClient, config: CatalogConfig) => Promise<T>,
  { create = false } = {},
): Promise<T> {
  let config: CatalogConfig = flags.config ?? { type: "sql" };
  if (flags.catalog !== undefined) config = await catalogAt(flags.catalog);
  if (flags.conf !== undefined) config = await catalogOfProperties(flags.conf);
  if (config.type === "file") config = { ...config, create };
  if (!usesStack(config)) return work(localCatalog(config), config);
  const { hasStack } = await import("../stack/open-stack.ts");
  if (config.type === "sql" && !create && !hasStack(flags)) {
    throw inputError(
      "there is no replica catalog here",
      "Give --catalog for a file, or the stack's --state-dir or --server.",
      { file: flags.stateDir },
    );
  }
  const { withClient } = await import("../stack/with-client.ts");
  return withClient(flags, (client) => {
    const stack = client.connect(ReplicaCatalogServiceDefinition);
    return work(config.type === "sql" ? stack : localCatalog(config, stack), config);
  });
}
