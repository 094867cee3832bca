import type { Replica, ReplicaCatalogServiceClient } from "@freshet/api/replica_catalog";

/** Values for `${NAME}` in a catalog file. */
export type Variables = Record<string, string | undefined>;

export interface FileConfig {
  /** `cache` appends what is inserted without reading the file, as Pegasus's FlushedCache does. */
  type: "file" | "cache";
  path: string;
  /** A missing file is an empty catalog, made by the first insert. Otherwise it is an error. */
  create?: boolean;
  readOnly?: boolean;
  /** For `cache`: put the names that are appended in quotes, also where they need none. */
  quote?: boolean;
  /** Default: this process's environment. */
  variables?: Variables;
}

export interface DirectoryConfig {
  type: "directory";
  path: string;
  /** Default: `local`. */
  site?: string;
  /** Default: `file://`. */
  urlPrefix?: string;
  /** Name a file without the folders that it is in. */
  flat?: boolean;
}

/** Where a replica catalog keeps its entries. A file's format, text or YAML, is recognised from its content. */
export type CatalogConfig =
  /** Freshet's own database. */
  | { type: "sql" }
  | FileConfig
  | DirectoryConfig
  /** What a catalog file holds, under a name for messages. Read-only. */
  | { type: "content"; name: string; content: Uint8Array | string; variables?: Variables }
  /** Entries at hand, such as those inside a workflow. Read-only. */
  | { type: "entries"; replicas: Replica[] }
  /** A database that Pegasus wrote: a PostgreSQL URL or the path of a SQLite file. */
  | { type: "jdbcrc"; url: string; readOnly?: boolean }
  /** Another replica-catalog service. */
  | { type: "service"; client: ReplicaCatalogServiceClient }
  /** Several catalogs, asked in order. Inserts go to the member at index `insertInto`, or are refused. */
  | { type: "multiple"; members: CatalogConfig[]; insertInto?: number };
