import { mkdirSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { dirname, join } from "node:path";
import type { PegasusOptions } from "@freshet/api/pegasus";
import { TranslateOptions } from "@freshet/api/translator";
import { indexByOid, templateOf } from "@freshet/graph/graph";
import { buildTopology, neighbours } from "@freshet/graph/topology";
import { Adag, type JobSpec } from "@freshet/pegasus/adag";
import { Source } from "@freshet/translator/source";
import { translate } from "@freshet/translator/translate";
import { expect } from "vitest";
import { scratchDir } from "./scratch.ts";

export type Spec = Omit<JobSpec, "transformation"> & { transformation?: string; after?: string[] };

export const scratch = (lfn: string) => ({ lfn, transfer: false });
export const catalog = (text: string) => ({ path: "catalog", content: Buffer.from(text) });
const TOOL = catalog('tr t { site local { pfn "/bin/sh" } }');

export function yamlOf(specs: Spec[]): string {
  const adag = new Adag("test");
  for (const { after = [], ...spec } of specs) {
    adag.addJob({ transformation: "t", ...spec });
    for (const parent of after) adag.addChild(spec.id, parent);
  }
  return adag.toYaml();
}

/** Plans a workflow in a folder with these files, each of which is a replica under its own name. */
export async function plan(
  workflow: Spec[] | string,
  files: Record<string, string> = {},
  options: Partial<PegasusOptions> = {},
) {
  const folder = scratchDir();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  const replicas = [...Object.keys(files).map((lfn) => ({ lfn, pfn: lfn })), ...(options.replicas ?? [])];
  const pegasus = { plan: true, folder, host: hostname(), transformationCatalog: TOOL, ...options, replicas };
  const text = typeof workflow === "string" ? workflow : yamlOf(workflow);
  const result = await translate(
    new Source("wf.yml", Buffer.from(text)),
    TranslateOptions.fromPartial({ file: "wf.yml", pegasus }),
  );
  const { graph } = result;
  const topology = buildTopology(graph);
  const at = (oid: string): number => indexByOid(graph).get(oid) ?? expect.unreachable(`there is no drop ${oid}`);
  const above = (oid: string): string[] => [...neighbours(topology.upstream, at(oid))].map((drop) => graph.oids[drop]);
  return {
    ...result,
    folder,
    topology,
    reused: result.pegasus?.jobs.filter(({ action }) => action === "reuse").map(({ id }) => id),
    params: (oid: string) => templateOf(graph, at(oid)).params,
    /** The apps that an app directly waits for. */
    waitsFor: (oid: string) => [...new Set(above(oid).flatMap(above))].sort(),
  };
}

export const replica = (lfn: string, pfn: string, site = "local", attributes = {}) => ({ lfn, pfn, site, attributes });
