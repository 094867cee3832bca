import type { DropPath, PathWait } from "@freshet/api/paths";
import { isApp, type PhysicalGraph } from "@freshet/graph/graph";
import { Heap } from "@freshet/graph/heap";
import { degree, neighbours, type Topology } from "@freshet/graph/topology";
import { positionsIn, reachable } from "./ancestry.ts";
import type { Place } from "./places.ts";

const READS = 0;
const WRITES = 1;
/** A writer whose path still holds a version that another app has yet to read. */
const WRITES_TOO_SOON = 2;

/** The apps that always take all their ways. Any other class may be a branch. */
const NEVER_BRANCHES =
  /\.(\w*Bash\w*App|PyFuncApp|PyMemberApp|DockerApp|MPIApp|JsFuncApp|CopyApp|SleepApp|NullBarrierApp)$/;

interface Version {
  path?: DropPath;
  writers: number[];
  /** What its writers come after, and those of them that the links do not see to. */
  after: number[];
  waitedFor: number[];
}

/**
 * One order of all drops that keeps to the links, and in which an app that writes a contested path comes as late as it
 * can. Apps that use one path take their turns in this order, whatever the hosts and the timing. Every wait points
 * backwards in it, so waits and links together can never form a cycle.
 */
export class Turns {
  readonly positionOf: Int32Array;
  private readonly maySkip: Set<number>;

  constructor(
    private readonly graph: PhysicalGraph,
    private readonly topology: Topology,
    contested: readonly Place[],
  ) {
    this.positionOf = positionsIn(this.order(contested));
    const mayBranch = graph.templates.map(({ isApp, dropclass }) => isApp && !NEVER_BRANCHES.test(dropclass));
    const branches = mayBranch.includes(true)
      ? [...graph.oids.keys()].filter((drop) => mayBranch[graph.templateOf[drop]])
      : [];
    this.maySkip = reachable(topology.downstream, branches);
  }

  producersOf(drop: number): number[] {
    return [...new Set(neighbours(this.topology.upstream, drop))].filter((above) => isApp(this.graph, above));
  }

  /** When the last of a drop's producers has its turn, or -1 for an input. */
  turnOf(drop: number): number {
    return this.producersOf(drop).reduce((last, app) => Math.max(last, this.positionOf[app]), -1);
  }

  /** Those of `earlier` that the links do not put before `drop`. */
  unlinked(earlier: readonly number[], drop: number): number[] {
    const { upstream } = this.topology;
    const direct = new Set(neighbours(upstream, drop));
    const doubtful = earlier.filter((other) => !direct.has(other));
    const first = doubtful.reduce((least, other) => Math.min(least, this.positionOf[other]), Infinity);
    const above =
      doubtful.length > 0 ? reachable(upstream, [drop], (other) => this.positionOf[other] >= first) : direct;
    return doubtful.filter((other) => !above.has(other));
  }

  /**
   * A writer waits for the version before its own and for everyone who reads that, and a reader for the latest version.
   * `writeTogether` tells the drops whose producers need not wait for one another.
   */
  waitsAt(place: Place, writeTogether: (path: DropPath) => boolean): PathWait[] {
    const { positionOf, topology } = this;
    const written = new Map<number, DropPath>();
    for (const path of place.drops) for (const app of this.producersOf(path.drop)) written.set(app, path);
    const consumers = place.drops.flatMap(({ drop }) => [...neighbours(topology.downstream, drop)]);
    const apps = [...new Set([...written.keys(), ...consumers])].filter((drop) => isApp(this.graph, drop));
    const turnOf = new Map(place.drops.map(({ drop }) => [drop, this.turnOf(drop)]));

    const waits: PathWait[] = [];
    const inputs = place.drops.map(({ drop }) => drop).filter((drop) => degree(topology.upstream, drop) === 0);
    let version: Version = { writers: [], after: [], waitedFor: [] };
    let readers: number[] = [];
    for (const app of apps.sort((a, b) => positionOf[a] - positionOf[b])) {
      const path = written.get(app);
      // The drop is waited for if possible, since it is summed after its producers have ended.
      const isWhole = version.path && (turnOf.get(version.path.drop) as number) < positionOf[app];
      const latest = !version.path ? inputs : isWhole ? [version.path.drop] : version.writers;
      const joins = path && path === version.path && readers.length === 0 && writeTogether(path);
      // A writer that a branch skips ends without waiting, so whoever comes next has to wait in its place.
      const inherited = version.writers.some((writer) => this.maySkip.has(writer)) ? version.waitedFor : [];
      const before = path ? [...latest, ...readers] : version.path ? latest : [];
      const unlinked = this.unlinked(joins ? version.after : [...before, ...inherited], app);
      if (unlinked.length > 0) waits.push({ app, after: unlinked, path: place.key });
      if (!path) readers.push(app);
      else if (joins) version.writers.push(app);
      else {
        version = { path, writers: [app], after: [...before, ...inherited], waitedFor: unlinked };
        readers = [];
      }
    }
    return waits;
  }

  /** For a folder that several apps write at once: each waits only for the other readers of the version that it updates. */
  waitsForReadersAt({ key, drops }: Place): PathWait[] {
    const { upstream, downstream } = this.topology;
    const versions = new Set(drops.map(({ drop }) => drop));
    const writers = new Set([...versions].flatMap((drop) => this.producersOf(drop)));
    const readersOf = new Map(
      [...versions].map((drop) => [drop, [...neighbours(downstream, drop)].filter((app) => !writers.has(app))]),
    );
    return [...writers].flatMap((app) => {
      const readers = [...neighbours(upstream, app)].flatMap((input) => readersOf.get(input) ?? []);
      const after = this.unlinked(
        readers.filter((reader) => this.positionOf[reader] < this.positionOf[app]),
        app,
      );
      return after.length > 0 ? { app, after, path: key } : [];
    });
  }

  private order(contested: readonly Place[]): Int32Array {
    const { size, upstream, downstream } = this.topology;
    const placeOf = new Map(contested.flatMap((place) => place.drops.map(({ drop }) => [drop, place] as const)));
    const writtenBy = (app: number): Place[] =>
      [...neighbours(downstream, app)].flatMap((output) => placeOf.get(output) ?? []);
    const onlyReads = (app: number, version: number): boolean =>
      !writtenBy(app).includes(placeOf.get(version) as Place);
    const unread = new Map(
      [...placeOf.keys()].map((version) => [
        version,
        neighbours(downstream, version).filter((app) => onlyReads(app, version)).length,
      ]),
    );
    const rankOf = (app: number): number => {
      const isAwaited = (input: number): boolean => (unread.get(input) ?? 0) > 0 && !onlyReads(app, input);
      return neighbours(upstream, app).some(isAwaited) ? WRITES_TOO_SOON : WRITES;
    };
    const writers = new Set([...placeOf.keys()].flatMap((drop) => this.producersOf(drop)));
    const unmet = new Int32Array(size);
    const done = new Uint8Array(size);
    const ready = new Heap();
    const offer = (drop: number): void => ready.push(writers.has(drop) ? rankOf(drop) : READS, drop);
    for (let drop = 0; drop < size; drop++) {
      unmet[drop] = degree(upstream, drop);
      if (unmet[drop] === 0) offer(drop);
    }
    const order = new Int32Array(size);
    for (let length = 0; ready.size > 0; ) {
      const drop = ready.pop();
      if (done[drop]) continue;
      done[drop] = 1;
      order[length++] = drop;
      for (const input of neighbours(upstream, drop)) {
        if (!unread.has(input) || !onlyReads(drop, input)) continue;
        unread.set(input, (unread.get(input) as number) - 1);
        // The consumers that are left are writers, which may have been held back for this reader.
        for (const writer of unread.get(input) === 0 ? neighbours(downstream, input) : [])
          if (!done[writer] && unmet[writer] === 0) offer(writer);
      }
      for (const below of neighbours(downstream, drop)) if (--unmet[below] === 0) offer(below);
    }
    return order;
  }
}
