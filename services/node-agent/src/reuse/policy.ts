import { DropState } from "@freshet/api/graph";
import type { Parameters, ValuesOf } from "@freshet/graph/declared-parameters";
import type { SharePosition } from "@freshet/graph/drop-numbers";
import { nameOf } from "@freshet/graph/graph";
import { degree, neighbours } from "@freshet/graph/topology";
import type { DataDrop } from "../data/data-plane.ts";
import { isPathBased } from "../data/storage-backend.ts";
import type { Share } from "../session/share.ts";

/** Why the graph alone says that an app runs every time, if it does. */
export function whyAlwaysRun(share: Share, app: SharePosition): string | undefined {
  const { settings } = share.appNodeOf(app);
  if (settings.reuse === false) return "its setting reuse is false";
  if (share.hasStreamingInputs(app)) return "it reads a stream";
  const { effectiveInputs } = share.appNodeOf(app).rules;
  if (effectiveInputs > 0 && effectiveInputs < degree(share.topology.upstream, app))
    return "it does not wait for all its inputs";
  const outputs = dropsBeside(share, app, "downstream");
  for (const output of outputs) {
    const obstacle = whyNotKept(output);
    if (obstacle) return `its output ${output.name} ${obstacle}`;
  }
  const effect = settings.reuse ? undefined : effectOf(share, app, outputs);
  return effect && `${effect}, so it is only reused with the setting reuse`;
}

/** A Null drop carries no data that could be the same. All that it says is that the apps before it have had their effects. */
export function freshSignal(share: Share, app: SharePosition): string | undefined {
  const { table, topology, graph } = share;
  const isFresh = (input: SharePosition): boolean =>
    table.states[input] === DropState.COMPLETED &&
    share.dataDrop(input).node.store.kind === "null" &&
    !table.details.get(input)?.takenOver;
  const fresh = share.appNodeOf(app).settings.reuse ? undefined : [...neighbours(topology.upstream, app)].find(isFresh);
  return fresh === undefined ? undefined : `an app before it has run, and ${nameOf(graph, fresh)} only orders the two`;
}

/** Why no setting can make an earlier content stand in for what the app would write. */
function whyNotKept(output: DataDrop): string | undefined {
  const { path, node } = output;
  if (output.streamingConsumers.length > 0) return "is read as a stream";
  if (node.store.kind !== "external" && node.store.convert) return "passes through a class of its own";
  if (path?.unmanaged) return "is a device, a pipe or the session's folder";
  if (isPathBased(output) && output.producers.length > 1) return "is written by other apps too";
  return path && !path.standsAlone ? "shares its path with other drops, as an update in place does" : undefined;
}

function effectOf(share: Share, app: SharePosition, outputs: readonly DataDrop[]): string | undefined {
  const { component, values, app: code } = share.appNodeOf(app);
  const effect = component.effects?.(values as ValuesOf<Parameters>);
  if (effect) return effect;
  // A built-in app that only orders others has no code that could do anything else.
  const isInert = !code.code && outputs.length > 0;
  if (!isInert && outputs.every(({ node }) => node.store.kind === "null")) return "it has no outputs that hold data";
  const stored = [...dropsBeside(share, app, "upstream"), ...outputs].find(
    ({ node }) => node.store.kind === "external",
  );
  return stored && `${stored.name} lies in an external store`;
}

function dropsBeside(share: Share, app: SharePosition, side: "upstream" | "downstream"): DataDrop[] {
  return [...neighbours(share.topology[side], app)].map((drop) => share.dataDrop(drop));
}

/** True also for data that has no producers. */
export function producersWereReused({ topology, table }: Share, data: SharePosition): boolean {
  return neighbours(topology.upstream, data).every((producer) => table.details.get(producer)?.takenOver);
}
