import { yamlSites } from "../catalogs/sites.ts";
import { yamlTransformations } from "../catalogs/transformations.ts";
import type { Replica } from "../catalogs.ts";
import { yamlAnnotations, yamlMetadata } from "../syntax/annotations.ts";
import type { Entry } from "../syntax/entry.ts";
import { amountOf, type Reading } from "../syntax/reading.ts";
import { joinArguments } from "../syntax/words.ts";
import { readYaml } from "../syntax/yaml.ts";
import { formatName } from "../transformation-name.ts";
import { emptyWorkflow, type Job, LINKS, type Use, use, type Workflow } from "../workflow.ts";

export const YAML_JOB_TYPES = { job: "job", workflow: "pegasusWorkflow", dag: "condorWorkflow" } as const;

const keys = (text: string): string[] => `${text} profiles metadata hooks`.split(" ");
const WORKFLOW_KEYS = keys(
  "pegasus name version jobs jobDependencies siteCatalog replicaCatalog transformationCatalog",
);
const JOB_KEYS = keys("type id namespace name version file nodeLabel arguments stdin stdout stderr uses");
const USE_KEYS =
  "lfn type stageOut registerReplica optional size namespace version executable bypass forPlanning metadata".split(" ");
const TYPES = Object.values(YAML_JOB_TYPES);

/** Reads Pegasus 5's workflows, in YAML or in JSON. */
export function readYamlWorkflow(text: string, reading: Reading): Workflow {
  const { root, items } = readYaml(text, reading, ["jobs", "jobDependencies"]);
  // The schema forbids other keys, but people keep notes and anchors there, and only a near miss changes the run.
  for (const key of root.keys().filter((key) => !WORKFLOW_KEYS.includes(key))) {
    const meant = /dep/i.test(key) ? "jobDependencies" : WORKFLOW_KEYS.find((known) => isAlike(known, key));
    if (meant) root.get(key).problem(`"${key}" is not known here`, `Write ${meant}.`);
    else reading.warnings.push({ file: reading.file, place: "", message: `"${key}" is ignored`, remedy: "" });
  }
  const workflow: Workflow = {
    ...emptyWorkflow(root.optional("name") ?? ""),
    ...yamlAnnotations(root),
    ...yamlTransformations(root.get("transformationCatalog")),
    sites: yamlSites(root.get("siteCatalog")),
    replicas: root.get("replicaCatalog").list("replicas").flatMap(readReplicas),
  };
  for (const entry of items("jobs")) workflow.jobs.push(readJob(entry));
  for (const entry of items("jobDependencies")) {
    entry.allow(["id", "children"]);
    const parent = entry.required("id");
    for (const child of entry.texts("children")) workflow.dependencies.push({ parent, child });
  }
  return workflow;
}

function isAlike(known: string, key: string): boolean {
  return known.toLowerCase() === key.toLowerCase().replace(/[\W_]/g, "");
}

function readJob(entry: Entry): Job {
  entry.allow(JOB_KEYS);
  const type = entry.choice("type", TYPES) ?? "job";
  const kind = type === "job" ? "job" : type === "pegasusWorkflow" ? "workflow" : "dag";
  const uses = entry.list("uses").map(readUse);
  const { profiles, metadata, hooks } = yamlAnnotations(entry);
  return {
    id: entry.required("id"),
    kind,
    namespace: entry.optional("namespace") ?? "",
    name: entry.required(kind === "job" ? "name" : "file"),
    version: entry.optional("version") ?? "",
    label: entry.optional("nodeLabel"),
    arguments: joinArguments(entry.texts("arguments"), new Set(uses.map(({ lfn }) => lfn))),
    stdin: entry.optional("stdin"),
    stdout: entry.optional("stdout"),
    stderr: entry.optional("stderr"),
    uses,
    profiles,
    metadata,
    hooks,
  };
}

function readUse(entry: Entry): Use {
  entry.allow(USE_KEYS);
  const name = entry.required("lfn");
  const executable = entry.flag("executable");
  const lfn = executable
    ? formatName({ namespace: entry.optional("namespace") ?? "", name, version: entry.optional("version") ?? "" })
    : name;
  const metadata = entry.has("metadata") ? yamlMetadata(entry) : undefined;
  return use(lfn, entry.choice("type", LINKS, "required") ?? "none", {
    optional: entry.flag("optional"),
    transfer: entry.flag("stageOut"),
    register: entry.flag("registerReplica"),
    executable,
    size: amountOf(entry.optional("size") ?? metadata?.size),
    metadata,
  });
}

function readReplicas(entry: Entry): Replica[] {
  entry.allow(["lfn", "pfns", "regex", "checksum", "metadata"]);
  const common = {
    lfn: entry.required("lfn"),
    regex: entry.flag("regex"),
    sha256: entry.get("checksum").optional("sha256"),
    metadata: yamlMetadata(entry),
  };
  return entry
    .list("pfns")
    .map((pfn) => ({ ...common, pfn: pfn.required("pfn"), site: pfn.optional("site") ?? "local" }));
}
