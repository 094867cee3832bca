import { expect, it } from "vitest";
import { pathsOfPfn } from "./survey.ts";

it.each([
  ["/data/a", false, ["/data/a"]],
  ["file:/data/a", false, ["/data/a"]],
  ["file:///data/a%20%C3%A9", false, ["/data/a%20%C3%A9", "/data/a é"]],
  ["scp://me@host/data/100%", false, ["/data/100%"]],
  ["file:///data/part-[1]/[0]", true, ["/data/"]],
])("takes the PFN %s for a path", (pfn, isPattern, paths) => {
  expect(pathsOfPfn(pfn, isPattern)).toEqual(paths);
});
