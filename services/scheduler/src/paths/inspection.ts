import { randomUUID } from "node:crypto";
import type { NodeAgentServiceClient, PathFacts } from "@freshet/api/node_agent";
import { DropPath } from "@freshet/api/paths";
import type { Agent } from "@freshet/api/session";
import { type PhysicalGraph, templateOf } from "@freshet/graph/graph";
import { isInSession } from "@freshet/graph/paths";
import { NO_PATHS, type PathLayout } from "@freshet/graph/plan";
import { appSettings } from "@freshet/graph/settings";
import { degree, type Topology } from "@freshet/graph/topology";
import { withDeadline } from "@freshet/rpc/retry";
import { forEachLimited } from "@freshet/rpc/streams";
import { declaredPaths } from "./declared.ts";
import { Disks } from "./disks.ts";
import { nameFiles } from "./file-names.ts";
import { layOut } from "./layout.ts";
import { familiesOf, type Place, placesInside, placesOf } from "./places.ts";
import { boundTo, isAhead, type PathsInUse } from "./units.ts";

const PATHS_PER_CALL = 4_096;
const AGENTS_AT_ONCE = 64;
const REMOVAL_MS = 2_000;

/** Asks agents what lies at paths, and has them try which of their file systems are one and the same. */
export class Inspection {
  readonly disks: Disks;

  constructor(
    private readonly session: string,
    private readonly agents: readonly Agent[],
    private readonly clientOf: (agent: Agent) => NodeAgentServiceClient,
    private readonly signal?: AbortSignal,
  ) {
    this.disks = new Disks(agents.map(({ name }) => name));
  }

  /** Marks are left only beside paths that are to be written. Agents tell what is only read by its identity. */
  private async look(wanted: Iterable<string>, purpose: "read" | "write"): Promise<void> {
    const { session, agents, disks, signal } = this;
    const token = purpose === "write" && agents.length > 1 ? randomUUID() : "";
    const paths = [...new Set(wanted)].filter((path) => token || !disks.knows(path));
    if (paths.length === 0) return;
    const facts = agents.map((): PathFacts[] => []);
    try {
      await forEachLimited([...agents.keys()], AGENTS_AT_ONCE, async (host) => {
        for (let first = 0; first < paths.length; first += PATHS_PER_CALL) {
          const request = { session, token, paths: paths.slice(first, first + PATHS_PER_CALL) };
          facts[host].push(...(await this.clientOf(agents[host]).inspectPaths(request, { signal })).facts);
        }
      });
    } finally {
      if (token) await this.removeMarks(token);
    }
    for (const [at, path] of paths.entries()) {
      disks.add(
        path,
        facts.map((found) => found[at]),
      );
    }
  }

  /** This is done even if the inspection was aborted. An agent that misses it removes its marks a little later. */
  private async removeMarks(token: string): Promise<void> {
    const removal = { session: this.session, token, removeMarks: true };
    const ask = (agent: Agent): Promise<unknown> =>
      withDeadline(REMOVAL_MS, (signal) => this.clientOf(agent).inspectPaths(removal, { signal }));
    await Promise.allSettled(this.agents.map(ask));
  }

  /** Decides the session's paths. `date` fills `{datetime}`, once, so that a run past midnight keeps its names. */
  async decideLayout(request: {
    graph: PhysicalGraph;
    topology(): Topology;
    pinOf(drop: number): number | undefined;
    date: Date;
    asReleased?: boolean;
  }): Promise<PathLayout> {
    const { graph, pinOf, date, asReleased = false } = request;
    const { session, disks } = this;
    const declared = declaredPaths(graph, request.topology, date.toISOString().slice(0, 10));
    if (declared.size === 0) return NO_PATHS;
    const topology = request.topology();
    const given = [...declared.values()].flatMap(({ path }) => path || []);
    await this.look(given, "read");
    const named = nameFiles({
      graph,
      topology,
      session,
      declared,
      factsOf: (path) => disks.anywhere(path),
      asReleased,
    });
    await this.look(
      named.map(({ path }) => path),
      "read",
    );
    const keyed = named.map(({ drop, path }) => DropPath.create({ drop, path, key: disks.anywhere(path).key }));
    const isWritten = ({ drops }: Place): boolean => drops.some(({ drop }) => degree(topology.upstream, drop) > 0);
    const written = placesOf(keyed).filter((place) => [place, ...placesInside(place)].some(isWritten));
    await this.lookForWriting(written.flatMap(({ drops }) => drops));
    const mayRetry = (app: number): boolean => appSettings(templateOf(graph, app).params).n_tries > 1;
    return layOut({ graph, topology, named, disks, pinOf, mayRetry });
  }

  /** Whether all the agents have one and the same file system at a folder. */
  async isSharedByAll(folder: string): Promise<boolean> {
    await this.look([folder], "write");
    return (
      this.disks.hostsWith(folder).length === this.agents.length &&
      this.disks.sharing(0, folder).length === this.agents.length
    );
  }

  /** Asks about the paths that have a say in where the rest of a session runs. */
  async lookAhead(request: Pick<PathsInUse, "topology" | "layout" | "table">): Promise<void> {
    const { layout, topology, table } = request;
    const isInUse = (path: DropPath): boolean => isAhead(table, path.drop) || boundTo(path, request).length > 0;
    const families = familiesOf(layout.paths).filter((paths) => paths.some(isInUse));
    const written = families.filter((paths) => paths.some(({ drop }) => degree(topology.upstream, drop) > 0));
    await this.lookForWriting(written.flat());
    await this.look(
      families.flat().map(({ path }) => path),
      "read",
    );
  }

  private async lookForWriting(paths: readonly DropPath[]): Promise<void> {
    const outside = paths.filter(({ key }) => !isInSession(key));
    await this.look(
      outside.map(({ path }) => path),
      "write",
    );
  }
}
