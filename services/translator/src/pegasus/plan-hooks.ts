import type { Hook } from "@freshet/pegasus/annotations";
import type { Dataflow } from "./dataflow.ts";
import { LOCAL_SITE } from "./disk.ts";
import { CLASSES } from "./drops.ts";
import type { JobGraph } from "./job-graph.ts";
import { hookParams } from "./job-params.ts";
import type { Delivery } from "./plan-staging.ts";

/** Adds an app before each workflow that has start hooks, and one after each that has others, failed or not. */
export function planHooks(flow: Dataflow, graph: JobGraph, deliveries: readonly Delivery[]): void {
  const { drops, apps } = graph;
  for (const { id, scope, hooks, start, end } of flow.groups) {
    if (hooks.length === 0) continue;
    const members = Array.from({ length: end - start }, (_, index) => start + index);
    const running = members.filter((task) => apps[task] !== undefined);
    const isInside = (task: number): boolean => task >= start && task < end && apps[task] !== undefined;
    const add = (moment: string, chosen: Hook[]): number =>
      drops.addApp(`hook:${id && `${id}/`}${moment}`, CLASSES.hook, {
        moment,
        hooks: hookParams(chosen),
        folder: scope.options.folder,
        pegasus_workflow: scope.workflow.name,
        execution_site: LOCAL_SITE,
        num_cpus: 0,
        ...(moment === "end" && { input_error_threshold: 100, block_skip: true }),
      });

    const atStart = hooks.filter(({ on }) => on === "start" || on === "all");
    const first = atStart.length > 0 ? add("start", atStart) : undefined;
    if (first !== undefined) {
      const roots = running.filter((task) => !flow.parents[task].some(isInside));
      for (const task of roots) drops.order(first, apps[task] as number);
      // What only some of its roots wait for could come after another of them.
      const before = flow.parents[roots[0]]?.filter((parent) =>
        roots.every((root) => flow.parents[root].includes(parent)),
      );
      for (const app of before?.flatMap((parent) => apps[parent] ?? []) ?? []) drops.order(app, first);
    }
    const atEnd = hooks.filter(({ on }) => on !== "start" && on !== "never");
    if (atEnd.length === 0) continue;
    const last = add("end", atEnd);
    const leaves = running.filter((task) => !flow.children[task].some(isInside)).map((task) => apps[task] as number);
    for (const app of [...(first === undefined ? [] : [first]), ...leaves]) drops.order(app, last);
    for (const { task, app, isOptional } of deliveries) {
      if (task >= start && task < end) drops.order(app, last, isOptional ? "optional" : "");
    }
  }
}
