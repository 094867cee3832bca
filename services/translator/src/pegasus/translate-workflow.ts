import { setImmediate as pause } from "node:timers/promises";
import { PegasusOptions } from "@freshet/api/pegasus";
import type { TranslateOptions } from "@freshet/api/translator";
import { inputError } from "@freshet/input/problems";
import type { Peers, Translation } from "../format.ts";
import type { Source } from "../source.ts";
import { diskOf } from "./disk.ts";
import { Findings } from "./findings.ts";
import { openWorkflow } from "./open-workflow.ts";
import { type Planned, planWorkflow, unrollWorkflow } from "./plan.ts";
import { ReplicaFinder } from "./replicas.ts";

export async function translateWorkflow(source: Source, request: TranslateOptions, peers: Peers): Promise<Translation> {
  const { file, maxDrops, pegasus: options = PegasusOptions.create() } = request;
  const findings = new Findings(options.plan && !options.simulate);
  const root = openWorkflow(source, options, findings);
  await pause();
  let planned: Planned;
  if (options.plan) {
    for (const problem of options.problems) findings.problem(problem);
    for (const warning of options.warnings) findings.warn(warning);
    const disk = diskOf(options);
    const replicas = new ReplicaFinder(root, disk, peers.replicas);
    planned = await planWorkflow(root, maxDrops, { replicas, disk, findings, sums: peers.sums });
  } else planned = await unrollWorkflow(root, maxDrops, findings);
  findings.check();

  const { graph, report } = planned;
  if (graph.oids.length > maxDrops) {
    const message = `the workflow needs ${graph.oids.length} drops, and the limit is ${maxDrops}`;
    throw inputError(message, "Raise the limit with --max-drops.", { file });
  }
  const reused = report.jobs.filter(({ action }) => action === "reuse").length;
  if (reused > 0) {
    const message = `${reused} of ${report.jobs.length} jobs are left out, because their results exist`;
    findings.warn({ file, place: "", message, remedy: "To run them anyway, add --force." });
  }
  return { graph, warnings: findings.warnings, pegasus: report };
}
