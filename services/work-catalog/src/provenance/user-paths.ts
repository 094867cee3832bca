import { dirname, join } from "node:path";
import { DropState } from "@freshet/api/graph";
import { PathRole, type UserPath } from "@freshet/api/provenance";
import { persists } from "@freshet/graph/drop-rules";
import { isApp, type Json, type Params } from "@freshet/graph/graph";
import { asObject, paramValue } from "@freshet/graph/params";
import { isRooted } from "@freshet/graph/paths";
import { neighbours } from "@freshet/graph/topology";
import type { SessionView } from "../session-view.ts";

const STAGE_IN = "freshet.pegasus.StageIn";
const STAGE_OUT = "freshet.pegasus.StageOut";

/** The files and folders that a session takes from its user or hands over, as far as its graph and record name them. */
export function userPathsOf(session: string, { graph, ledger, topology }: SessionView): UserPath[] {
  const found = new Map<string, UserPath>();
  const add = (path: Json | undefined, role: PathRole, unresolved = false): void => {
    if (typeof path !== "string" || !(unresolved ? path !== "" : path.startsWith("/"))) return;
    found.set(`${role} ${unresolved} ${path}`, { path, role, session, unresolved });
  };
  const given = graph.templates.map(({ isApp, params }) => (isApp ? "" : givenPath(params)));
  for (const [drop, template] of graph.templateOf.entries()) {
    const { dropclass, params } = graph.templates[template];
    if (given[template] !== "") {
      const isOutput = neighbours(topology.upstream, drop).some((above) => isApp(graph, above));
      const location = ledger.contentOf(drop)?.location;
      // A running session may not have come to this drop yet.
      add(given[template], isOutput ? PathRole.OUTPUT : PathRole.INPUT, true);
      // A scatter's outputs may be a million, in one folder.
      if (isOutput) add(location && dirname(location), PathRole.OUTPUT);
      else add(location, PathRole.INPUT);
    } else if (dropclass === STAGE_IN && Array.isArray(params.replicas)) {
      for (const replica of params.replicas) add(asObject(replica)?.location, PathRole.INPUT);
    } else if (dropclass === STAGE_OUT) {
      add(params.storage, PathRole.STAGED_OUTPUT);
    }
  }
  return [...found.values()];
}

/** How many drops marked `persist` would go with the session's folders. */
export function persistentDrops(session: string, { graph, ledger }: SessionView): number {
  const marked = graph.templates.map(({ isApp, params }) => !isApp && persists(params));
  let count = 0;
  for (const [drop, template] of graph.templateOf.entries()) {
    if (!marked[template] || ledger.table.states[drop] !== DropState.COMPLETED) continue;
    const { size, location } = ledger.table.contentOf(drop);
    if (location === "" ? size > 0 : location.startsWith("/") && `${location}/`.includes(`/${session}/`)) count++;
  }
  return count;
}

function givenPath(params: Params): string {
  const [folder, file] = ["dirname", "filepath"].map((name) => String(paramValue(params, name) ?? ""));
  return folder === "" || isRooted(file) ? file : join(folder, file);
}
