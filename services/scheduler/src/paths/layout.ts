import { PathFacts_Kind } from "@freshet/api/node_agent";
import { DropPath, type PathWait } from "@freshet/api/paths";
import type { PhysicalGraph } from "@freshet/graph/graph";
import { isInSession } from "@freshet/graph/paths";
import type { PathLayout } from "@freshet/graph/plan";
import { degree, neighbours, type Topology } from "@freshet/graph/topology";
import { groupBy } from "@freshet/input/lists";
import { reachable } from "./ancestry.ts";
import type { Disks } from "./disks.ts";
import { isInConstruct, type Named } from "./file-names.ts";
import { type Place, placesInside, placesOf } from "./places.ts";
import { Turns } from "./turns.ts";

export interface LayoutRequest {
  graph: PhysicalGraph;
  topology: Topology;
  named: readonly Named[];
  /** It knows every path and common path of `named`. */
  disks: Disks;
  /** The host that the graph asks for by name, for a drop. */
  pinOf(drop: number): number | undefined;
  mayRetry(app: number): boolean;
}

/** Works out which drops are versions of one thing, who must see it, and in which order they use it. */
export function layOut(request: LayoutRequest): PathLayout {
  return new LayoutBuilder(request).build();
}

class LayoutBuilder {
  private readonly folders: Set<number>;
  private readonly paths: DropPath[];
  /** Each family as its outermost place. */
  private readonly roots: Place[];
  private turnsIfNeeded?: Turns;

  constructor(private readonly request: LayoutRequest) {
    const { named, disks } = request;
    this.folders = new Set(named.filter(({ kind }) => kind === "folder").map(({ drop }) => drop));
    this.paths = named.map((each) => {
      const { key, kind } = disks.anywhere(each.path);
      return DropPath.create({ ...each, key, unmanaged: key === "" || kind === PathFacts_Kind.OTHER });
    });
    this.roots = rootsOf(this.paths.filter(({ unmanaged }) => !unmanaged)).flatMap((root) => this.split(root));
  }

  build(): PathLayout {
    const waits: PathWait[][] = [];
    for (const [family, root] of this.roots.entries()) {
      const places = [root, ...placesInside(root)];
      this.describe(family, root, places);
      for (const place of places) waits.push(this.sequence(place));
      for (const place of places) this.noteInnerWrites(place);
      this.bind(root, places);
    }
    this.joinCommonPaths();
    return { paths: this.paths, waits: waits.flat() };
  }

  /** Most graphs have no two drops at one path, and are spared the ordering. */
  private get turns(): Turns {
    const { graph, topology } = this.request;
    const contested = (): Place[] =>
      this.roots.flatMap((root) => [root, ...placesInside(root)]).filter(({ drops }) => drops.length > 1);
    this.turnsIfNeeded ??= new Turns(graph, topology, contested());
    return this.turnsIfNeeded;
  }

  private isWritten({ drop }: DropPath): boolean {
    return degree(this.request.topology.upstream, drop) > 0;
  }

  private pinOf({ drop }: DropPath): number | undefined {
    const { topology, pinOf } = this.request;
    return [drop, ...neighbours(topology.upstream, drop)].map(pinOf).find((host) => host !== undefined);
  }

  /**
   * What nobody writes has no versions, so each such drop stands alone. And equal paths that the graph pins to separate
   * disks are different files, unless the links make one follow from the other.
   */
  private split(root: Place): Place[] {
    const { disks, topology } = this.request;
    const paths = dropsIn(root);
    if (paths.length === 1) return [root];
    if (!paths.some((path) => this.isWritten(path))) return paths.flatMap((path) => rootsOf([path]));
    const diskOf = (path: DropPath): string | undefined => {
      const host = this.pinOf(path);
      return host === undefined ? undefined : disks.on(host, root.drops[0].path).disk;
    };
    const pinned = [...new Set(paths.flatMap((path) => diskOf(path) ?? []))];
    if (isInSession(root.key) || pinned.length < 2) return [root];
    const below = reachable(
      topology.downstream,
      paths.map(({ drop }) => drop),
    );
    const origins = groupBy(
      paths.filter(({ drop }) => !below.has(drop)),
      (path) => diskOf(path) ?? pinned[0],
    );
    const lineages = [...origins.values()].map((sources) => {
      const drops = sources.map(({ drop }) => drop);
      const descendants = reachable(topology.downstream, drops);
      return [...sources, ...paths.filter(({ drop }) => descendants.has(drop))];
    });
    // A drop that follows from files on several disks belongs to the lineage on its own.
    const lineageOf = (path: DropPath): number => {
      const own = lineages.findIndex((each) => each.includes(path) && (diskOf(each[0]) ?? pinned[0]) === diskOf(path));
      return own >= 0 ? own : lineages.findIndex((each) => each.includes(path));
    };
    return [...groupBy(paths, (path) => String(lineageOf(path))).values()].flatMap(rootsOf);
  }

  private describe(family: number, root: Place, places: Place[]): void {
    const { disks } = this.request;
    const paths = places.flatMap(({ drops }) => drops);
    const outermost = root.drops[0].path;
    const first = paths.find((path) => !this.isWritten(path)) ?? paths[0];
    const home = isInSession(root.key) ? undefined : (this.pinOf(first) ?? disks.hostsWith(outermost)[0]);
    const near = home === undefined ? undefined : disks.sharing(home, outermost);
    const apart = near ? disks.hosts.filter((_, host) => !near.includes(host)) : [];
    for (const path of paths) {
      const depth = path.key.slice(root.key.length).split("/").length - 1;
      Object.assign(path, { family, depth, apart, existed: home !== undefined && disks.has(home, path.path) });
    }
  }

  /** Apps take turns at a path, except that those which add to a Directory, or are copies in a Scatter, work side by side. */
  private sequence(place: Place): PathWait[] {
    if (place.drops.length === 1) return [];
    const { turns } = this;
    const turnOf = new Map(place.drops.map(({ drop }) => [drop, turns.turnOf(drop)]));
    place.drops.sort((a, b) => (turnOf.get(a.drop) as number) - (turnOf.get(b.drop) as number));
    const writes = place.drops.filter((path) => this.isWritten(path));
    // A retry undoes whatever has changed in the folder, so nobody else may be at work in it meanwhile.
    const mayCrowd = writes.every(
      ({ drop }) => this.folders.has(drop) && !turns.producersOf(drop).some(this.request.mayRetry),
    );
    const onlyAdds = (path: DropPath): boolean =>
      isInConstruct(this.request.graph.iids[path.drop]) || !this.updatesItsInput(path, place);
    const overlaps = ({ drop }: DropPath, at: number): boolean =>
      at > 0 &&
      onlyAdds(writes[at]) &&
      turns.producersOf(drop).some((app) => turns.unlinked([writes[at - 1].drop], app).length > 0);
    if (!mayCrowd || !writes.some(overlaps)) {
      return turns.waitsAt(place, (path) => this.folders.has(path.drop) || !this.updatesItsInput(path, place));
    }
    for (const path of place.drops) path.crowded = true;
    return turns.waitsForReadersAt(place);
  }

  private updatesItsInput({ drop }: DropPath, place: Place): boolean {
    const { upstream } = this.request.topology;
    const inputs = new Set([...neighbours(upstream, drop)].flatMap((app) => [...neighbours(upstream, app)]));
    return place.drops.some((other) => inputs.has(other.drop));
  }

  /** A folder's stamp must leave out what other drops write in it, unless they are known to be done by then. */
  private noteInnerWrites(place: Place): void {
    const inner = placesInside(place).flatMap(({ drops }) => drops.filter((path) => this.isWritten(path)));
    if (inner.length === 0) return;
    const { upstream, downstream } = this.request.topology;
    const { positionOf } = this.turns;
    const positions = inner.map(({ drop }) => positionOf[drop]).sort((a, b) => a - b);
    const relative = (paths: DropPath[]): string[] => [
      ...new Set(
        paths
          .flatMap(({ key, commonPath }) => (commonPath ? [key, this.request.disks.anywhere(commonPath).key] : [key]))
          .map((key) => key.slice(place.key.length + 1)),
      ),
    ];
    for (const path of place.drops.filter(({ crowded }) => !crowded)) {
      const producers = this.turns.producersOf(path.drop);
      const above = reachable(upstream, [path.drop], (drop) => positionOf[drop] >= positions[0]);
      const below = reachable(downstream, [path.drop], (drop) => positionOf[drop] <= positions[positions.length - 1]);
      const isOwn = ({ drop }: DropPath): boolean =>
        this.turns.producersOf(drop).every((app) => producers.includes(app));
      const others = inner.filter((other) => !above.has(other.drop) && !isOwn(other));
      const isLater = ({ drop }: DropPath): boolean => below.has(drop) || !this.isWritten(path);
      path.writtenLater = relative(others.filter(isLater));
      path.writtenMeanwhile = relative(others.filter((other) => !isLater(other)));
    }
  }

  /**
   * Only output that starts from nothing may be written elsewhere and sent to its path, and only a version that nobody
   * changes any more may be copied to a reader. Everyone else has to see the path itself.
   */
  private bind(root: Place, places: Place[]): void {
    const isAlone = places.length === 1 && root.drops.length === 1;
    const lastVersion = places.length === 1 && !root.drops[0].crowded ? root.drops.at(-1) : undefined;
    for (const place of places) {
      const isFirstInside = (path: DropPath): boolean => place.drops[0] === path && place.inner.length === 0;
      for (const path of place.drops) {
        const isFolder = this.folders.has(path.drop);
        const hasMany = degree(this.request.topology.upstream, path.drop) > 1;
        path.readersBound = path !== lastVersion;
        path.standsAlone = isAlone;
        const isFirstUpdate = places.length === 1 && place.drops[1] === path && !this.isWritten(place.drops[0]);
        path.followsInput = isFirstUpdate && !hasMany && !path.crowded;
        if (!this.isWritten(path)) continue;
        if (!hasMany) path.writersBound = !isAlone || path.existed;
        else if (!isFolder) path.writersBound = this.updatesItsInput(path, place);
        else {
          const mayGather = isAlone && !this.producersFollowOneAnother(path.drop);
          path.writersBound = !mayGather || path.existed;
          path.spread = path.existed && isFirstInside(path) && mayGather;
        }
      }
    }
  }

  private producersFollowOneAnother(drop: number): boolean {
    const { positionOf } = this.turns;
    const producers = this.turns.producersOf(drop);
    const below = reachable(
      this.request.topology.downstream,
      producers,
      (other) => positionOf[other] < positionOf[drop],
    );
    return producers.some((app) => below.has(app));
  }

  /** The last instance of a node gives its file the name in the graph, so it is needed where other drops use that name. */
  private joinCommonPaths(): void {
    const byKey = new Map(this.paths.map((path) => [path.key, path]));
    const merged = new Map<number, number>();
    for (const path of this.paths) {
      const namesake =
        path.path === path.lastInstancePath && byKey.get(this.request.disks.anywhere(path.commonPath).key);
      if (!namesake) continue;
      merged.set(path.family, namesake.family);
      path.writersBound = namesake.writersBound = true;
    }
    for (const path of this.paths) path.family = merged.get(path.family) ?? path.family;
  }
}

function rootsOf(paths: readonly DropPath[]): Place[] {
  return placesOf(paths).filter(({ outer }) => !outer);
}

function dropsIn(root: Place): DropPath[] {
  return [root, ...placesInside(root)].flatMap(({ drops }) => drops);
}
