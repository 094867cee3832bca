import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";

const ROOT = join(import.meta.dirname, "..");

it("names only source files that exist in the journey of a drop", () => {
  const page = readFileSync(join(ROOT, "docs/journey.md"), "utf8");
  const paths = Array.from(page.matchAll(/`([^`\s]+\.tsx?)`/g), ([, path]) => path);
  expect(paths).toContain("services/node-agent/src/core/machine.ts");
  expect(paths.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});
