import type { Translated } from "@freshet/client/translate";
import { GraphBuilder } from "@freshet/graph/builder";
import { decodeGraph, encodeGraph } from "@freshet/graph/chunks";
import { classOfStorage } from "@freshet/graph/drop-specs/classes";
import { literalPath } from "@freshet/graph/paths";

/**
 * Pegasus leaves out a job whose output exists, so a second run would have no drop of that name to read.
 * This adds one for each such output on a disk.
 */
export function withReusedOutputs(translated: Translated): Translated {
  const outputs = translated.report.pegasus?.outputs ?? [];
  const reused = outputs.filter(({ oid, destination }) => oid === "" && destination.startsWith("/"));
  if (reused.length === 0) return translated;
  const graph = decodeGraph(translated.chunks);
  const taken = new Set([...graph.oids, ...graph.templates.map(({ name }) => name)]);
  const builder = new GraphBuilder();
  builder.addGraph(graph);
  for (const { lfn, destination } of reused) {
    if (taken.has(lfn)) continue;
    taken.add(lfn);
    const params = { filepath: literalPath(destination), check_filepath_exists: true };
    builder.addDrop(
      lfn,
      builder.addTemplate({ isApp: false, dropclass: classOfStorage("file") as string, name: lfn, params }),
    );
  }
  return { ...translated, chunks: [...encodeGraph(builder.build())] };
}
