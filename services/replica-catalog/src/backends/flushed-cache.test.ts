import { readFileSync } from "node:fs";
import { join } from "node:path";
import { scratchDir } from "@freshet/test/scratch";
import { expect, it } from "vitest";
import type { CatalogConfig } from "../config.ts";
import { openCatalog } from "../open.ts";
import { configFromProperties } from "../properties.ts";

it.each([
  ["true", '"a" "/1" site="here"\n'],
  ["false", 'a /1 site="here"\n'],
])("appends with quote = %s", async (quote, line) => {
  const folder = scratchDir();
  const properties = { "pegasus.catalog.replica": "FlushedCache", "pegasus.catalog.replica.quote": quote };
  const catalog = await openCatalog(configFromProperties(properties, { file: "", folder }) as CatalogConfig);
  await catalog.insert([{ lfn: "a", pfn: "/1", site: "here", attributes: {} }]);
  expect(readFileSync(join(folder, "rc.txt"), "utf8")).toBe(line);
});
