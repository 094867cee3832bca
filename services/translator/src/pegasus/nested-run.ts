import { resolve } from "node:path";
import { CATALOG_FILES } from "@freshet/pegasus/catalogs/properties";
import type { Job } from "@freshet/pegasus/workflow";
import { LOCAL_SITE } from "./disk.ts";
import type { JobParams } from "./job-params.ts";
import { plannerArguments } from "./planner-arguments.ts";
import type { Scope } from "./scope.ts";
import type { Storage } from "./staging.ts";

/** What makes a job plan and run its sub-workflow itself, with `freshet run` in its folder among its inputs. */
export function nestedRun(job: Job, { options }: Scope, storages: readonly Storage[]): JobParams {
  const given = plannerArguments(job);
  const fromUser = (path: string): string => resolve(options.folder, path);
  const isInput = (name: string): boolean => job.uses.some(({ lfn }) => lfn === name);
  const storage = storages.find(({ site, location }) => site === LOCAL_SITE && location.startsWith("/"));
  const outputDir = given.outputDir ? fromUser(given.outputDir) : (storage?.location ?? fromUser("wf-output"));

  const inherited = Object.entries(options.properties).filter(([key]) => !key.startsWith("pegasus.catalog."));
  for (const [catalog, { property, names }] of [
    [options.siteCatalog, CATALOG_FILES.sites],
    [options.transformationCatalog, CATALOG_FILES.transformations],
  ] as const) {
    if (catalog && !names.some(isInput)) inherited.push([property, catalog.path]);
  }
  const sites = given.sites.length > 0 ? given.sites : options.sites;
  return {
    sub_workflow: { output_dir: outputDir, folder: options.folder, properties: Object.fromEntries(inherited) },
    execution_site: LOCAL_SITE,
    arguments: [
      `./${job.name}`,
      ...["--output-dir", outputDir, "--input-dir", [".", ...given.inputDirs.map(fromUser)].join(",")],
      ...options.replicaFlags,
      ...(given.conf ? ["--conf", isInput(given.conf) ? given.conf : fromUser(given.conf)] : []),
      ...Object.entries(given.properties).map(([key, value]) => `-D${key}=${value}`),
      ...(sites.length > 0 ? ["--sites", sites.join(",")] : []),
      ...(given.force || options.force ? ["--force"] : []),
    ],
  };
}
