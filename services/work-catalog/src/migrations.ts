import type { Schema } from "@freshet/db/migrate";
import { installedPath } from "@freshet/installation/paths";

const WORK_CATALOG_SCHEMA: Schema = {
  service: "work-catalog",
  folder: installedPath("services/work-catalog/migrations"),
};

const PEGASUS_SCHEMA: Schema = {
  service: "work-catalog-pegasus",
  folder: installedPath("services/work-catalog/migrations-pegasus"),
};

/** Everything that the work-catalog process keeps. */
export const WORK_CATALOG_SCHEMAS: readonly Schema[] = [WORK_CATALOG_SCHEMA, PEGASUS_SCHEMA];
