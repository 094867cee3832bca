import { existsSync } from "node:fs";
import { isAbsolute, resolve } from "node:path";
import { nameOf, type PhysicalGraph } from "@freshet/graph/graph";
import { paramValue } from "@freshet/graph/params";
import type { Problem } from "@freshet/input/problems";

/** A file's path, with nothing in it that only an agent or a replica catalog can fill in. */
const LITERAL_PATH = /^(?!~|lfn:)[^${]*[^${/]$/;
const COUNTS_AS_EMPTY = "A missing input counts as empty, unless check_filepath_exists is set.";

function faultOf(path: string, runsHere: boolean): Pick<Problem, "message" | "remedy"> | undefined {
  if (!isAbsolute(path)) {
    const mend = existsSync(path) ? `Set its filepath to ${resolve(path)}.` : "Give its absolute path.";
    return {
      message: `${path} is looked for in the session's own folder, which starts empty, and no app writes it`,
      remedy: `${mend} ${COUNTS_AS_EMPTY}`,
    };
  }
  if (!runsHere || existsSync(path)) return undefined;
  return {
    message: `${path} is not on this machine, and no app writes it`,
    remedy: `Correct its filepath. ${COUNTS_AS_EMPTY}`,
  };
}

/** Input files that will not be found. A run takes them for empty, which is rarely what a mistyped path means. */
export function missingInputs(graph: PhysicalGraph, file: string, runsHere = true): Problem[] {
  const paths = graph.templates.map(({ dropclass, params }) => {
    const path = dropclass.endsWith(".FileDROP") && !paramValue(params, "pydata") && paramValue(params, "filepath");
    return typeof path === "string" && LITERAL_PATH.test(path) ? path : undefined;
  });
  const settled = new Set<string | undefined>([undefined]);
  for (const drop of graph.links.target) settled.add(paths[graph.templateOf[drop]]);
  const warnings: Problem[] = [];
  for (const drop of graph.links.source) {
    const path = paths[graph.templateOf[drop]] as string;
    if (settled.has(path)) continue;
    settled.add(path);
    const fault = faultOf(path, runsHere);
    if (fault) warnings.push({ file, place: `node "${nameOf(graph, drop)}"`, ...fault });
  }
  return warnings;
}
