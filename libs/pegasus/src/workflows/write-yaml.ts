import { groupBy } from "@freshet/input/lists";
import { dump } from "js-yaml";
import { type Annotations, mergeProfiles } from "../annotations.ts";
import type { Platform, Site, Transformation } from "../catalogs.ts";
import { rewrittenWords } from "../syntax/words.ts";
import { formatName, parseName } from "../transformation-name.ts";
import { type Job, type Use, use, type Workflow } from "../workflow.ts";
import { YAML_JOB_TYPES } from "./read-yaml.ts";

const JOBS_PER_PIECE = 500;

/** The workflow in Pegasus 5's YAML, piece by piece. */
export function* writeYaml(workflow: Workflow): Generator<string> {
  const transformations = groupBy(workflow.transformations, formatName);
  const replicas = groupBy(workflow.replicas, ({ lfn, regex }) => `${regex === true} ${lfn}`);
  yield yamlOf(
    stated({
      pegasus: "5.0",
      name: workflow.name || "workflow",
      ...annotationsOf(workflow),
      siteCatalog: stated({ sites: workflow.sites.map(siteOf) }),
      replicaCatalog: stated({
        replicas: [...replicas.values()].map((copies) => {
          const [{ lfn, regex, sha256, metadata }] = copies;
          const pfns = copies.map(({ site, pfn }) => ({ site, pfn }));
          return stated({ lfn, pfns, regex: regex || undefined, checksum: stated({ sha256 }), metadata });
        }),
      }),
      transformationCatalog: stated({
        transformations: [...transformations.values()].flatMap(transformationOf),
        containers: workflow.containers.map((container) => stated({ ...container })),
      }),
    }),
  );
  yield "jobs:\n";
  for (let start = 0; start < workflow.jobs.length; start += JOBS_PER_PIECE) {
    const jobs = workflow.jobs.slice(start, start + JOBS_PER_PIECE);
    yield yamlOf(jobs.map((job) => jobOf(job, transformations.get(formatName(job)) ?? [])));
  }
  const jobDependencies = [...groupBy(workflow.dependencies, ({ parent }) => parent)].map(([id, edges]) => ({
    id,
    children: [...new Set(edges.map(({ child }) => child))],
  }));
  if (jobDependencies.length > 0) yield yamlOf({ jobDependencies });
}

function yamlOf(value: unknown): string {
  return dump(value, { noRefs: true, lineWidth: -1, seqNoIndent: true });
}

/** Without the keys that say nothing. */
function stated(entries: Record<string, unknown>): Record<string, unknown> {
  const isEmpty = (value: unknown): boolean =>
    value === undefined || value === "" || (typeof value === "object" && Object.keys(value ?? {}).length === 0);
  return Object.fromEntries(Object.entries(entries).filter(([, value]) => !isEmpty(value)));
}

function annotationsOf({ profiles, metadata, hooks }: Annotations): Record<string, unknown> {
  return { profiles, metadata, hooks: stated({ shell: hooks.map(({ on, command }) => ({ _on: on, cmd: command })) }) };
}

function platformOf({ arch, os, osRelease, osVersion }: Platform): Record<string, string> {
  return { arch, "os.type": os, "os.release": osRelease, "os.version": osVersion };
}

function siteOf(site: Site): unknown {
  const directories = site.directories.map(({ type, path, servers }) => stated({ type, path, fileServers: servers }));
  return stated({ name: site.name, ...platformOf(site), directories, grids: site.grids, profiles: site.profiles });
}

/** DAX may give a transformation in several parts; YAML has one entry for it. */
function transformationOf(parts: Transformation[]): unknown[] {
  const sites = parts.flatMap((part) =>
    part.executables.map((executable) => {
      const { site: name, pfn, installed, container, metadata } = executable;
      const profiles = mergeProfiles(part.profiles, executable.profiles);
      const type = installed ? "installed" : "stageable";
      return stated({ name, pfn, type, ...platformOf(executable), container, profiles, metadata });
    }),
  );
  if (sites.length === 0) return [];
  const { namespace, name, version } = parts[0];
  const metadata = Object.fromEntries(parts.flatMap((part) => Object.entries(part.metadata)));
  const annotations = annotationsOf({ profiles: {}, metadata, hooks: parts.flatMap(({ hooks }) => hooks) });
  const checksum = stated({ sha256: parts.find(({ sha256 }) => sha256)?.sha256 });
  const requires = parts.flatMap((part) => part.requires);
  return [stated({ namespace, name, version, requires, checksum, sites, ...annotations })];
}

/** What YAML cannot say of a transformation, each of its jobs says. */
function jobOf(job: Job, parts: Transformation[]): unknown {
  const isElsewhere = parts.every(({ executables }) => executables.length === 0);
  const needs = parts.flatMap(({ files, requires }) => [
    ...files.map((lfn) => use(lfn, "input")),
    ...(isElsewhere ? requires : []).map((name) => use(name, "input", { executable: true })),
  ]);
  const lfns = new Set(job.uses.map(({ lfn }) => lfn));
  const { id, namespace, name, version, label, stdin, stdout, stderr } = job;
  const what = job.kind === "job" ? { namespace, name, version } : { file: name };
  const hooks = [...job.hooks, ...(isElsewhere ? parts.flatMap((part) => part.hooks) : [])];
  return {
    ...stated({ type: YAML_JOB_TYPES[job.kind], id, ...what, nodeLabel: label, stdin, stdout, stderr }),
    arguments: rewrittenWords(job.arguments, lfns),
    uses: [...job.uses, ...needs.filter(({ lfn }) => !lfns.has(lfn))].map(useOf),
    ...stated(annotationsOf({ ...job, hooks })),
  };
}

function useOf({ lfn, link, optional, transfer, register, executable, size, metadata }: Use): unknown {
  const { namespace, name, version } = parseName(lfn);
  return stated({
    ...(executable ? { lfn: name, namespace, version, executable } : { lfn }),
    type: link,
    ...(link !== "input" && { stageOut: transfer !== false, registerReplica: register }),
    optional: optional || (transfer === "optional" && link !== "input") || undefined,
    size: size?.toString(),
    metadata,
  });
}
