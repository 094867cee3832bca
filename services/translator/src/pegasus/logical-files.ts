import type { PegasusOptions } from "@freshet/api/pegasus";
import { type DropTemplate, labelOf, type PhysicalGraph } from "@freshet/graph/graph";
import { asObject } from "@freshet/graph/params";
import { buildTopology, degree } from "@freshet/graph/topology";
import { emptyWorkflow } from "@freshet/pegasus/workflow";
import type { Peers, Translation } from "../format.ts";
import { diskOf } from "./disk.ts";
import { Drops } from "./drops.ts";
import { Findings } from "./findings.ts";
import { logicalName } from "./logical-name.ts";
import { ReplicaFinder } from "./replicas.ts";
import { Scope } from "./scope.ts";
import { isSafeName, missingInput, Staging, unsafeName } from "./staging.ts";
import { destinationOf, storagesOf } from "./storage.ts";

/** Stages in each File drop that names a logical file and has no producer; stages out and registers the others. */
export async function stageLogicalFiles(
  { graph, warnings }: Translation,
  file: string,
  options: PegasusOptions,
  peers: Peers,
): Promise<Translation> {
  const findings = new Findings(!options.simulate);
  for (const problem of options.problems) findings.problem(problem);
  for (const warning of options.warnings) findings.warn(warning);
  const scope = new Scope(file, emptyWorkflow(""), options, findings);
  findings.checkReading();
  const names = graph.templates.map(logicalName);
  const replicas = new ReplicaFinder(scope, diskOf(options), peers.replicas);
  await replicas.load(names.flatMap((name) => name ?? []));

  const drops = copyOf(graph);
  const staging = new Staging(drops);
  const { upstream } = buildTopology(graph);
  const named = [...graph.templateOf].flatMap((template, drop) => {
    const lfn = names[template];
    return lfn
      ? { drop, lfn, isOutput: degree(upstream, drop) > 0, where: { file, place: `node ${labelOf(graph, drop)}` } }
      : [];
  });
  const storages = named.some(({ isOutput }) => isOutput) ? storagesOf(scope, diskOf(options), findings) : [];
  const inUse = new Set<string>();
  for (const { drop, lfn, isOutput, where } of named.sort((a, b) => Number(a.isOutput) - Number(b.isOutput))) {
    if (!isSafeName(lfn)) findings.obstacle(unsafeName(lfn, where));
    else if (!isOutput) {
      const copies = replicas.inputCopiesOf(lfn);
      if (copies.usable.length === 0) findings.obstacle(missingInput(lfn, copies, where));
      else inUse.add(copies.usable[0].location);
      staging.stageIn(drop, lfn, copies.usable, scope);
    } else {
      for (const storage of storages) {
        const place = storage.placeFor(lfn);
        if (!place) continue;
        const destination = destinationOf(place);
        const message = `it would overwrite ${destination}, which another drop reads or writes`;
        if (inUse.has(destination))
          findings.obstacle({ ...where, message, remedy: "Give it a logical name of its own." });
        inUse.add(destination);
        staging.stageOut(drop, lfn, place, true, scope);
      }
    }
  }
  findings.check();
  const pegasus = { jobs: [], outputs: staging.outputs, label: "" };
  return { graph: drops.builder.build(), warnings: [...warnings, ...findings.warnings], pegasus };
}

/** The same drops under the same indexes, with the logical files now ordinary ones in the session's folder. */
function copyOf(graph: PhysicalGraph): Drops {
  const drops = new Drops(graph.oids);
  const templates = graph.templates.map((template) => (logicalName(template) ? withoutPath(template) : template));
  drops.builder.addGraph({ ...graph, templates });
  return drops;
}

function withoutPath(template: DropTemplate): DropTemplate {
  const { filepath: _own, check_exists: _check, ...params } = template.params;
  const { filepath: _argument, ...applicationArgs } = asObject(params.applicationArgs) ?? {};
  return { ...template, params: { ...params, applicationArgs } };
}
