import { neighbours } from "@freshet/graph/topology";
import type { SessionView } from "../session-view.ts";

/** A part of an app's code that lies in the session's folder is named by a relative path. */
const IN_SESSION = /^(?:file|script) ([^/].*)$/s;

/**
 * A program may leave a file in the session's folder that the graph does not mention, such as an index beside its output.
 * That shows when a later command names the file. A session that reused the program's result would lack it, so this gives
 * the apps directly before such a command, each with the file's name.
 */
export function strayFiles({ graph, topology, ledger }: SessionView): Map<number, string> {
  const named = [...ledger.table.details].flatMap(([app, { work }]) =>
    (work?.code ?? []).flatMap(({ name }) => IN_SESSION.exec(name)?.slice(1) ?? []).map((file) => ({ app, file })),
  );
  const suspects = new Map<number, string>();
  if (named.length === 0) return suspects;
  const locations = graph.oids.flatMap((_, drop) => ledger.contentOf(drop)?.location || []);
  const names = new Set(locations.map((location) => location.slice(location.lastIndexOf("/") + 1)));
  for (const { app, file } of named) {
    if (file.split("/").some((step) => names.has(step))) continue;
    for (const input of neighbours(topology.upstream, app))
      for (const producer of neighbours(topology.upstream, input)) suspects.set(producer, file);
  }
  return suspects;
}
