import type { Database } from "@freshet/db/database";
import { inputError } from "@freshet/input/problems";
import { readingFrom, Snapshot } from "./backends/memory.ts";
import { multipleCatalog } from "./backends/multiple.ts";
import { remoteCatalog } from "./backends/remote.ts";
import { type Catalog, readOnly } from "./catalog.ts";
import type { CatalogConfig } from "./config.ts";
import { normalised } from "./replica.ts";
import { checkReplicas } from "./validation.ts";

function fixed(what: string, snapshot: Snapshot): Catalog {
  return { ...readingFrom(async () => snapshot), ...readOnly(what) };
}

/** Loads only the back ends that are asked for, since this service starts with every run. */
export async function openCatalog(config: CatalogConfig, database?: Database): Promise<Catalog> {
  switch (config.type) {
    case "sql":
      if (!database) throw inputError("this replica catalog has no database", "Give it one, or a catalog file.");
      return (await import("./backends/sql.ts")).sqlCatalog(database);
    case "file":
      return (await import("./backends/file.ts")).fileCatalog(config);
    case "cache":
      return (await import("./backends/flushed-cache.ts")).flushedCache(config);
    case "directory":
      return (await import("./backends/directory.ts")).directoryCatalog(config);
    case "content": {
      const { name, content, variables = process.env } = config;
      return fixed(name, await (await import("./backends/file.ts")).parseCatalog(content, { file: name, variables }));
    }
    case "entries": {
      const replicas = config.replicas.map(normalised);
      checkReplicas(replicas);
      return fixed("a list of entries", new Snapshot(replicas));
    }
    case "jdbcrc":
      return (await import("./backends/jdbcrc.ts")).jdbcrcCatalog(config.url, config.readOnly);
    case "service":
      return remoteCatalog(config.client);
    case "multiple": {
      const members = await Promise.all(config.members.map((member) => openCatalog(member, database)));
      return multipleCatalog(members, config.insertInto === undefined ? undefined : members[config.insertInto]);
    }
  }
}
