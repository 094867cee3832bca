import { groupBy } from "@freshet/input/lists";
import { inputError } from "@freshet/input/problems";
import { type Annotations, type Metadata, mergeProfiles, type Profiles } from "../annotations.ts";
import type { Replica, Transformation } from "../catalogs.ts";
import { DAX_EVENTS } from "../syntax/annotations.ts";
import { parseName, type TransformationName } from "../transformation-name.ts";
import type { Job, Use, Workflow } from "../workflow.ts";

type Attributes = Record<string, string | number | boolean | undefined>;

const NAMESPACE = "http://pegasus.isi.edu/schema/DAX";
const TAGS = { job: "job", workflow: "dax", dag: "dag" };

/** What of a workflow DAX has no words for. */
export function lostInDax({ sites, containers, replicas }: Workflow): string[] {
  const parts = {
    "the site catalog": sites.length > 0,
    containers: containers.length > 0,
    "replicas given by regular expressions": replicas.some(({ regex }) => regex),
  };
  return Object.entries(parts).flatMap(([part, present]) => (present ? [part] : []));
}

/** The workflow as DAX 3.6, piece by piece. */
export function* writeDax(workflow: Workflow): Generator<string> {
  const { name, index, count } = workflow;
  yield '<?xml version="1.0" encoding="UTF-8"?>\n';
  yield `<adag${attributesOf({ xmlns: NAMESPACE, version: "3.6", name: name || "workflow", index, count })}>\n`;
  const section = (lines: string[]): string => lines.map((line) => `  ${line}\n`).join("");
  yield section([...metadataOf(workflow.metadata), ...hooksOf(workflow)]);
  const replicas = workflow.replicas.filter(({ regex }) => !regex);
  for (const copies of groupBy(replicas, ({ lfn }) => lfn).values()) yield section(fileOf(copies));
  for (const transformation of workflow.transformations) yield section(executablesOf(transformation));
  for (const transformation of workflow.transformations) yield section(compoundOf(transformation));
  for (const job of workflow.jobs) yield section(jobOf(job, workflow.profiles));
  for (const [ref, edges] of groupBy(workflow.dependencies, ({ child }) => child)) {
    const parents = [...new Set(edges.map(({ parent }) => parent))];
    yield section(
      element(
        "child",
        { ref },
        parents.flatMap((parent) => element("parent", { ref: parent })),
      ),
    );
  }
  yield "</adag>\n";
}

function escaped(text: string): string {
  if (/(?![\t\n\r\x7f-\x9f])\p{Cc}/u.test(text)) {
    throw inputError(`XML cannot hold the control character in ${JSON.stringify(text)}`, "Remove it.");
  }
  const names: Record<string, string> = { "&": "amp", "<": "lt", ">": "gt" };
  return text.replace(/[&<>\r]/g, (character) => `&${names[character] ?? "#13"};`);
}

function attributesOf(attributes: Attributes): string {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined && value !== "");
  const quoted = (text: string): string => escaped(text).replace(/["\t\n]/g, (each) => `&#${each.charCodeAt(0)};`);
  return given.map(([key, value]) => ` ${key}="${quoted(String(value))}"`).join("");
}

function element(tag: string, attributes: Attributes, children: string[] = []): string[] {
  const head = `<${tag}${attributesOf(attributes)}`;
  return children.length === 0 ? [`${head}/>`] : [`${head}>`, ...children.map((line) => `  ${line}`), `</${tag}>`];
}

function textElement(tag: string, attributes: Attributes, text: string): string {
  return `<${tag}${attributesOf(attributes)}>${escaped(text)}</${tag}>`;
}

function metadataOf(metadata: Metadata = {}, sha256?: string): string[] {
  const checksum = sha256 && { "checksum.type": "sha256", "checksum.value": sha256 };
  return Object.entries({ ...metadata, ...checksum }).map(([key, value]) => textElement("metadata", { key }, value));
}

function profilesOf(profiles: Profiles): string[] {
  return Object.entries(profiles).flatMap(([namespace, values = {}]) =>
    Object.entries(values).map(([key, value]) => textElement("profile", { namespace, key }, value)),
  );
}

function hooksOf({ hooks }: Annotations): string[] {
  return hooks.map(({ on, command }) => textElement("invoke", { when: DAX_EVENTS[on] }, command));
}

function nameOf({ namespace, name, version }: TransformationName): Attributes {
  return { namespace, name, version };
}

function fileOf(copies: Replica[]): string[] {
  const [{ lfn, metadata, sha256 }] = copies;
  const pfns = copies.flatMap(({ pfn, site }) => element("pfn", { url: pfn, site }));
  return element("file", { name: lfn }, [...metadataOf(metadata, sha256), ...pfns]);
}

function executablesOf(transformation: Transformation): string[] {
  return transformation.executables.flatMap((executable, index) => {
    const { installed, arch, os, osRelease: osrelease, osVersion: osversion, pfn: url, site } = executable;
    return element("executable", { ...nameOf(transformation), installed, arch, os, osrelease, osversion }, [
      ...profilesOf(transformation.profiles),
      ...metadataOf({ ...transformation.metadata, ...executable.metadata }, transformation.sha256),
      ...element("pfn", { url, site }, profilesOf(executable.profiles)),
      ...(index === 0 ? hooksOf(transformation) : []),
    ]);
  });
}

function compoundOf(transformation: Transformation): string[] {
  const uses = [
    ...transformation.requires.flatMap((name) => element("uses", nameOf(parseName(name)))),
    ...transformation.files.flatMap((name) => element("uses", { name, executable: false })),
  ];
  const hooks = transformation.executables.length === 0 ? hooksOf(transformation) : [];
  return uses.length === 0 ? [] : element("transformation", nameOf(transformation), [...uses, ...hooks]);
}

/** DAX has no profiles for a whole workflow, so each job takes them. */
function jobOf(job: Job, inherited: Profiles): string[] {
  const line = job.arguments.map((part) =>
    typeof part === "string" ? escaped(part) : element("file", { name: part.lfn }),
  );
  const stream = (tag: "stdin" | "stdout" | "stderr", link: string): string[] =>
    job[tag] ? element(tag, { name: job[tag], link }) : [];
  const name = job.kind === "job" ? nameOf(job) : { file: job.name };
  return element(TAGS[job.kind], { id: job.id, ...name, "node-label": job.label }, [
    ...(line.length > 0 ? [`<argument>${line.join("")}</argument>`] : []),
    ...metadataOf(job.metadata),
    ...profilesOf(mergeProfiles(inherited, job.profiles)),
    ...stream("stdin", "input"),
    ...stream("stdout", "output"),
    ...stream("stderr", "output"),
    ...job.uses.flatMap(useOf),
    ...hooksOf(job),
  ]);
}

function useOf({ lfn, link, optional, transfer, register, executable, size, metadata }: Use): string[] {
  const name = executable ? { ...nameOf(parseName(lfn)), executable } : { name: lfn };
  const flags = link === "input" ? {} : { transfer, register };
  return element("uses", { ...name, link, ...flags, optional: optional || undefined, size }, metadataOf(metadata));
}
