import { resolve } from "node:path";
import type { Json } from "@freshet/graph/graph";
import type { Inheritance } from "@freshet/pegasus/inheritance";
import type { Job } from "@freshet/pegasus/workflow";
import type { Dataflow } from "./dataflow.ts";
import { LOCAL_SITE } from "./disk.ts";
import type { JobParams } from "./job-params.ts";
import { plannerArguments } from "./planner-arguments.ts";
import type { ReplicaFinder } from "./replicas.ts";
import { NO_WRITER } from "./version.ts";

/** What makes a job plan and run its sub-workflow itself, with `freshet run` in its folder among its inputs. */
export function nestedRun(flow: Dataflow, task: number, job: Job, replicas: ReplicaFinder): JobParams {
  const { scope } = flow.tasks[task];
  const { options } = scope;
  const given = plannerArguments(job);
  const inputs = flow.inputs[task].map(({ version }) => version);
  const isDeclared = (lfn: string): boolean => job.uses.some((use) => use.lfn === lfn);
  const made = new Set(inputs.filter(({ lfn, writer }) => writer !== NO_WRITER && isDeclared(lfn)));
  const inheritance: Inheritance = {
    folder: options.folder,
    madeInputs: [...made].map(({ lfn }) => lfn),
    otherInputs: inputs.filter((version) => !made.has(version)).map(({ lfn }) => lfn),
    outputs: flow.outputs[task].map(({ lfn }) => lfn),
    replicas: replicas.handDown(scope),
    catalogs: JSON.stringify(scope.catalogs),
  };

  const pathOf = (name: string): string =>
    inputs.some(({ lfn }) => lfn === name) ? name : resolve(options.folder, name.replace(/^file:\/\//, ""));
  const flag = (name: string, value: string | undefined): string[] => (value ? [name, value] : []);
  const listFlag = (name: string, own: string[], outer: string[]): string[] =>
    flag(name, (own.length > 0 ? own : outer).join(","));
  const definitions = Object.entries(given.properties).map(
    ([key, value]) =>
      `-D${key}=${/^pegasus\.(catalog|dir)\..*(?<!repo)\.(file|directory)$/.test(key) ? pathOf(value) : value}`,
  );
  return {
    sub_workflow: { folder: options.folder, properties: options.properties, inheritance: inheritance as Json },
    execution_site: LOCAL_SITE,
    // The inner run only reads them.
    link_inputs: true,
    shell_arguments: undefined,
    arguments: [
      `./${job.name}`,
      ...flag("--conf", given.conf && pathOf(given.conf)),
      ...definitions,
      ...flag("--input-dir", given.inputDirs.map((path) => resolve(options.folder, path)).join(",")),
      ...given.catalogs.flatMap(([name, path]) => [name, pathOf(path)]),
      ...flag("--output-dir", given.outputDir ?? options.outputDir),
      ...flag("--transformations-dir", given.transformationsDir ?? options.transformationsDir),
      ...flag("--relative-dir", given.relativeDir ?? options.relativeDir),
      ...listFlag("--sites", given.sites, options.sites),
      ...listFlag("--output-sites", given.outputSites, options.outputSites),
      ...listFlag("--cluster", given.cluster, options.cluster),
      ...(given.force || options.force ? ["--force"] : []),
      ...(given.noCleanup || options.noCleanup ? ["--no-cleanup"] : []),
    ],
  };
}
