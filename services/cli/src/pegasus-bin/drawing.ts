import { groupBy } from "@freshet/input/lists";
import { type Job, reads, type Workflow, writes } from "@freshet/pegasus/workflow";

export interface DrawingOptions {
  /** The parts of a job's label, such as `xform-id`. */
  label: string;
  nosimplify?: boolean;
  remove?: string[];
  files?: boolean;
  width?: number;
  height?: number;
}

type Edge = readonly [from: string, to: string];

/** An abstract workflow in Graphviz's language. */
export function drawWorkflow({ jobs, dependencies }: Workflow, options: DrawingOptions): string {
  const { remove = [], width, height } = options;
  const shown = jobs.filter(({ name }) => !remove.includes(name));
  const ids = new Set(shown.map(({ id }) => id));
  const lfns = new Set(options.files ? shown.flatMap(({ uses }) => uses.map(({ lfn }) => lfn)) : []);
  const edges: Edge[] = dependencies.flatMap(({ parent, child }) =>
    ids.has(parent) && ids.has(child) ? [[parent, child]] : [],
  );
  for (const { id, uses } of options.files ? shown : []) {
    for (const use of uses) {
      if (writes(use)) edges.push([id, `file:${use.lfn}`]);
      else if (reads(use)) edges.push([`file:${use.lfn}`, id]);
    }
  }
  const lines = [
    ...(width || height ? [`size="${width ?? height},${height ?? width}"`] : []),
    ...shown.map((job) => `${quoted(job.id)} [shape=ellipse, label=${quoted(labelOf(job, options.label))}]`),
    ...[...lfns].map((lfn) => `${quoted(`file:${lfn}`)} [shape=box, label=${quoted(lfn)}]`),
    ...(options.nosimplify ? edges : withoutShortCuts(edges)).map((edge) => edge.map(quoted).join(" -> ")),
  ];
  return `digraph workflow {\n${lines.map((line) => `  ${line};\n`).join("")}}\n`;
}

function labelOf({ id, name, label }: Job, kind: string): string {
  const parts: Record<string, string> = { id, xform: name, label: label ?? name };
  return [...new Set(kind.split("-").map((part) => parts[part]))].join("\n");
}

function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
}

/** Leaves out each edge whose ends a longer path joins. */
function withoutShortCuts(edges: readonly Edge[]): Edge[] {
  const from = groupBy(edges, ([source]) => source);
  const targetsOf = (node: string): string[] => from.get(node)?.map(([, target]) => target) ?? [];
  return [...from.values()].flatMap((own) => {
    const further = new Set(own.length > 1 ? own.flatMap(([, target]) => targetsOf(target)) : []);
    for (const node of further) for (const next of targetsOf(node)) further.add(next);
    return own.filter(([, target]) => !further.has(target));
  });
}
