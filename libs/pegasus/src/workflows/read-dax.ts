import { mergeProfiles } from "../annotations.ts";
import type { Replica, Transformation } from "../catalogs.ts";
import { xmlAnnotations, xmlMetadata, xmlPlatform, xmlProfiles } from "../syntax/annotations.ts";
import { amountOf, type Reading } from "../syntax/reading.ts";
import { type Element, readXml } from "../syntax/xml.ts";
import { formatName, type TransformationName } from "../transformation-name.ts";
import { type Argument, emptyWorkflow, type Job, LINKS, type Use, use, type Workflow } from "../workflow.ts";

const KINDS = { job: "job", dax: "workflow", dag: "dag" } as const;
const JOB_PARTS = ["argument", "profile", "metadata", "stdin", "stdout", "stderr", "uses", "invoke"];
const SECTIONS = [...Object.keys(KINDS), "child", "file", "filename", "executable", "transformation"];

/** Reads DAX 2.x and 3.x. */
export function readDax(text: string, reading: Reading): Workflow {
  const workflow = emptyWorkflow("");
  const root = readXml(text, reading, (element, adag) => {
    switch (element.name) {
      case "job":
      case "dax":
      case "dag":
        workflow.jobs.push(readJob(element, KINDS[element.name]));
        break;
      case "child": {
        element.allow(["parent"]);
        const child = element.required("ref");
        for (const parent of element.children("parent")) {
          workflow.dependencies.push({ parent: parent.required("ref"), child });
        }
        break;
      }
      case "file":
        workflow.replicas.push(...readReplicas(element));
        break;
      case "executable":
        workflow.transformations.push(readExecutable(element));
        break;
      case "transformation":
        workflow.transformations.push(readCompound(element));
        break;
      // Version 2 lists the files once more, and says nothing that the jobs do not.
      case "filename":
        break;
      default:
        adag.content.push(element);
    }
  });
  root.allow([...SECTIONS, "metadata", "invoke", "profile"]);
  return {
    ...workflow,
    ...xmlAnnotations(root),
    name: root.optional("name") ?? "",
    index: amountOf(root.optional("index")) ?? 0,
    count: amountOf(root.optional("count")) ?? 1,
  };
}

/** Version 2 says `file` where version 3 says `name`. */
function lfnOf(element: Element): string {
  return element.optional("file") ?? element.required("name");
}

function nameOf(element: Element, name = element.required("name")): TransformationName {
  return { namespace: element.optional("namespace") ?? "", name, version: element.optional("version") ?? "" };
}

function readJob(element: Element, kind: Job["kind"]): Job {
  element.allow(JOB_PARTS);
  const { profiles, metadata, hooks } = xmlAnnotations(element);
  const { namespace, name, version } = nameOf(element, kind === "job" ? element.required("name") : lfnOf(element));
  // The workflow generator's files give these as attributes.
  const runtime = amountOf(element.optional("runtime"));
  const cores = element.optional("cores");
  const measured = { ...(runtime !== undefined && { runtime: String(runtime) }), ...(cores && { cores }) };
  const lines = element.children("argument").map(argumentsOf);
  const stream = (part: string): string | undefined => {
    const child = element.child(part);
    return child && lfnOf(child);
  };
  return {
    id: element.required("id"),
    kind,
    namespace,
    name,
    version,
    label: element.optional("node-label"),
    arguments: lines.length === 1 ? lines[0] : lines.flatMap((parts) => [...parts, " "]),
    stdin: stream("stdin"),
    stdout: stream("stdout"),
    stderr: stream("stderr"),
    uses: element.children("uses").map(readUse),
    profiles: runtime === undefined && !cores ? profiles : mergeProfiles({ pegasus: measured }, profiles),
    metadata,
    hooks,
  };
}

function argumentsOf(element: Element): Argument[] {
  element.allow(["file", "filename"]);
  return element.content.map((part) => (typeof part === "string" ? part : { lfn: lfnOf(part) }));
}

function readUse(element: Element): Use {
  const executable = element.flag("executable") ?? element.optional("type") === "executable";
  const metadata = element.content.length > 0 ? xmlMetadata(element) : undefined;
  const lfn = executable ? formatName(nameOf(element, lfnOf(element))) : lfnOf(element);
  return use(lfn, element.choice("link", LINKS) ?? "input", {
    optional: element.flag("optional"),
    transfer: transferOf(element),
    register: element.flag("register") ?? !element.flag("dontRegister"),
    executable,
    size: amountOf(element.optional("size") ?? metadata?.size),
    metadata,
  });
}

/** Before version 2.1 the flags were put the other way round. */
function transferOf(element: Element): Use["transfer"] {
  if ((element.optional("transfer") ?? element.optional("dontTransfer")) === "optional") return "optional";
  return element.flag("transfer") ?? !element.flag("dontTransfer");
}

function readReplicas(element: Element): Replica[] {
  const lfn = lfnOf(element);
  const metadata = xmlMetadata(element);
  return element.children("pfn").map((pfn) => ({
    lfn,
    pfn: pfn.required("url"),
    site: pfn.optional("site") ?? "local",
    sha256: metadata["checksum.value"],
    metadata,
  }));
}

function readExecutable(element: Element): Transformation {
  const common = { installed: element.flag("installed") ?? true, ...xmlPlatform(element), metadata: {} };
  const executables = element.children("pfn").map((pfn) => ({
    site: pfn.optional("site") ?? "local",
    pfn: pfn.required("url"),
    profiles: xmlProfiles(pfn),
    ...common,
  }));
  const annotations = xmlAnnotations(element);
  const sha256 = annotations.metadata["checksum.value"];
  return { ...nameOf(element), ...annotations, executables, requires: [], files: [], sha256 };
}

/** It adds to the executable of the same name what else that needs. */
function readCompound(element: Element): Transformation {
  const name = nameOf(element);
  const uses = element.children("uses");
  const programs = uses.filter((each) => each.flag("executable") ?? true);
  return {
    ...name,
    ...xmlAnnotations(element),
    executables: [],
    requires: programs.map((each) => formatName(nameOf(each))).filter((other) => other !== formatName(name)),
    files: uses.filter((each) => !programs.includes(each)).map(lfnOf),
  };
}
