import { NodeUsage } from "@freshet/api/work_catalog";
import { expect, it } from "vitest";
import { adviceOn } from "./usage.ts";

const GIB = 2 ** 30;

it.each<[Partial<NodeUsage>, string[]]>([
  [{ askedCores: 1, busiestCores: 3.8 }, ["Set num_cpus to 4."]],
  [{ askedCores: 8, busiestCores: 0.9 }, ["Set num_cpus to 1."]],
  [{ askedCores: 1, busiestCores: 0.01 }, []],
  [{ askedCores: 8, askedMemory: 8 * GIB }, []],
  [{ usage: { peakMemory: 4 * GIB } }, ["Set memory_mb to about 5120."]],
  [{ askedMemory: 4 * GIB, usage: { peakMemory: 3 * GIB } }, []],
])("advises on %j", (node, remedies) => {
  expect(adviceOn(NodeUsage.create(node))).toEqual(remedies.map((remedy) => expect.stringContaining(remedy)));
});
