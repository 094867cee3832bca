import type { DropPath } from "@freshet/api/paths";
import { demandOf } from "@freshet/graph/demand";
import { isApp, labelOf, templateOf } from "@freshet/graph/graph";
import { isInSession } from "@freshet/graph/paths";
import { isFinal } from "@freshet/graph/states";
import { neighbours } from "@freshet/graph/topology";
import { listed } from "@freshet/input/listing";
import { groupBy } from "@freshet/input/lists";
import { inputError } from "@freshet/input/problems";
import { fits } from "../planning/hosts.ts";
import type { PlanningHost } from "../planning/planner.ts";
import { type BoundFamily, isAhead, type PathsInUse, type Units } from "./units.ts";

export interface PlacementRequest extends PathsInUse {
  units: Units;
  /** In the order of `disks.hosts`. One that is draining gets only what cannot go elsewhere. */
  hosts: readonly (PlanningHost & { draining: boolean })[];
  /** What the planner would like. */
  hostOf: Int32Array;
  pinOf(drop: number): number | undefined;
}

/** What a session has done so far. */
export interface PathHistory {
  /** Whether the drop is at work on its host, and cannot be moved. */
  isRooted(drop: number): boolean;
  /** The host on which a family's latest versions lie, if there are any; and whether they are whole enough to move. */
  holderOf(family: BoundFamily): { host: number; isSettled: boolean } | undefined;
  /** The host that saw the drop's path when it was last written. */
  lastWriterOf(drop: number): number | undefined;
}

const NO_HISTORY: PathHistory = { isRooted: () => false, holderOf: () => undefined, lastWriterOf: () => undefined };

export interface PathPlacement {
  hostOf: Int32Array;
  notices: string[];
}

/** Corrects a plan so that every app runs where it sees the paths that it is bound to. Throws if no host will do. */
export function keepToPaths(request: PlacementRequest, history = NO_HISTORY): PathPlacement {
  return new PathPlacer({ ...request, ...history }).place();
}

class PathPlacer {
  private readonly hostOf: Int32Array;
  private readonly notices: string[] = [];
  private readonly members: Map<string, number[]>;
  /** By unit, the hosts that are still open to it, and the path that has last narrowed them. */
  private readonly open = new Map<number, { hosts: number[]; path: string }>();
  private readonly everyHost: number[];
  private moved = 0;

  constructor(private readonly request: PlacementRequest & PathHistory) {
    const { units, hostOf, hosts } = request;
    this.hostOf = hostOf.slice();
    this.everyHost = [...hosts.keys()];
    this.members = groupBy(units.drops, (drop) => String(units.unitOf(drop)));
  }

  place(): PathPlacement {
    const { units, layout } = this.request;
    // Those that have no choice come first, so that the others can follow them.
    const choices = units.families.map((family) => ({ family, disks: this.disksFor(family) }));
    for (const { family, disks } of choices.sort((a, b) => a.disks.length - b.disks.length)) this.narrow(family, disks);
    for (const members of this.members.values()) this.settle(members);
    for (const path of layout.paths) if (!units.drops.has(path.drop) && !path.unmanaged) this.placeAlone(path);
    return { hostOf: this.hostOf, notices: this.notices };
  }

  /** The file systems that a family may lie on, the best first, each as the hosts that see it. */
  private disksFor(family: BoundFamily): number[][] {
    const { disks, hosts, holderOf, pinOf, isRooted } = this.request;
    const { outermost, paths, members } = family;
    const sharing = (host: number): number[] =>
      isInSession(outermost.key) ? [host] : disks.sharing(host, outermost.path);
    const rooted = members.find(isRooted);
    const holder = rooted === undefined ? holderOf(family) : { host: this.hostOf[rooted], isSettled: false };
    if (!holder && members.every((drop) => isFinal(this.request.table.states[drop]))) return [this.everyHost];
    const isUsers = paths.some(({ existed }) => existed);
    const home = holder && sharing(holder.host);
    if (home && (home.some((host) => !hosts[host].draining) || isUsers || !holder.isSettled)) return [home];

    const wished = [...members.flatMap((drop) => pinOf(drop) ?? []), ...members.map((drop) => this.hostOf[drop])];
    const candidates = [...new Set([...wished, ...this.everyHost])].filter((host) =>
      isUsers
        ? this.hasUsersFile(host, outermost)
        : !hosts[host].draining && this.hasRoom(host, paths, outermost, Boolean(home)),
    );
    const distinct = new Map(candidates.map(sharing).map((group) => [group[0], group]));
    if (distinct.size > 0 || home) return [...distinct.values(), ...(home ? [home] : [])];
    throw isUsers ? notFound(outermost) : occupied(outermost);
  }

  private hasUsersFile(host: number, { path, apart }: DropPath): boolean {
    return this.request.disks.has(host, path) && !apart.includes(this.request.hosts[host].name);
  }

  /** Whether output can go to this host without meeting another file that merely has the same path on another disk. */
  private hasRoom(host: number, paths: readonly DropPath[], { key, path, apart }: DropPath, isMoving = false): boolean {
    const { disks, hosts, lastWriterOf } = this.request;
    if (isInSession(key) || !disks.has(host, path)) return true;
    if (isMoving || apart.includes(hosts[host].name)) return false;
    const writer = paths.map(({ drop }) => lastWriterOf(drop)).find((other) => other !== undefined);
    return writer === undefined || disks.sharing(host, path).includes(writer);
  }

  private narrow({ members, outermost }: BoundFamily, choices: number[][]): void {
    const { units, graph } = this.request;
    const own = [...new Set(members.map((drop) => units.unitOf(drop)))];
    const common = (unit: number, disk: number[]): number[] => this.openTo(unit).filter((host) => disk.includes(host));
    const disk = choices.find((hosts) => own.every((unit) => common(unit, hosts).length > 0));
    if (disk) {
      for (const unit of own) this.open.set(unit, { hosts: common(unit, disk), path: outermost.key });
      return;
    }
    const stuck = own.find((unit) => common(unit, choices[0]).length === 0) as number;
    const apps = (this.members.get(String(stuck)) as number[]).filter((drop) => isApp(graph, drop));
    const other = this.open.get(stuck)?.path;
    const names = choices[0].map((host) => this.request.hosts[host].name);
    const labels = apps.map((app) => labelOf(graph, app));
    throw inputError(
      `${listed(labels, 5)} must work in place on ${outermost.key}, which only ${listed(names, 5)} can see, but ` +
        (other
          ? `also on ${other}, which lies elsewhere`
          : "needs cores, memory or a site that only another agent has"),
      "Put the path on a file system that the agents share, or give each step an output with a path of its own.",
    );
  }

  private openTo(unit: number): number[] {
    const { graph, table, hosts } = this.request;
    if (!this.open.has(unit)) {
      const apps = (this.members.get(String(unit)) as number[]).filter(
        (drop) => isApp(graph, drop) && !isFinal(table.states[drop]),
      );
      const demands = [...new Set(apps.map((app) => templateOf(graph, app)))].map(({ params }) => demandOf(params));
      const fitting = this.everyHost.filter((host) => demands.every((demand) => fits(demand, hosts[host])));
      this.open.set(unit, { hosts: fitting, path: "" });
    }
    return this.open.get(unit)?.hosts as number[];
  }

  private settle(members: number[]): void {
    const { graph, table, units, hosts, pinOf, isRooted } = this.request;
    const unit = units.unitOf(members[0]);
    const open = this.openTo(unit);
    const working = open.filter((host) => !hosts[host].draining);
    const choices = working.length > 0 ? working : open;
    const apps = members.filter((drop) => isApp(graph, drop) && !isFinal(table.states[drop]));
    const wished = [
      ...apps.flatMap((app) => pinOf(app) ?? []),
      ...[...apps, ...members].map((drop) => this.hostOf[drop]),
    ];
    const rooted = members.find(isRooted);
    const host =
      rooted === undefined
        ? (wished.find((each) => choices.includes(each)) ?? choices[this.moved++ % choices.length] ?? wished[0])
        : this.hostOf[rooted];
    const displaced = apps.filter((app) => this.hostOf[app] !== host && pinOf(app) === this.hostOf[app]);
    for (const drop of members) if (!isRooted(drop)) this.hostOf[drop] = host;
    if (displaced.length === 0) return;
    const labels = displaced.map((app) => labelOf(graph, app));
    this.notices.push(
      `${listed(labels, 5)} will run on ${hosts[host].name}, and not where the graph says, in order to work in place on ` +
        this.open.get(unit)?.path,
    );
  }

  /** An input goes to a host that has it. An output goes to its producer, unless the graph wants it on another disk. */
  private placeAlone(path: DropPath): void {
    const { topology, table, disks, hosts, pinOf, isRooted } = this.request;
    const { drop } = path;
    if (!isAhead(table, drop) || isFinal(table.states[drop]) || isRooted(drop)) return;
    const producers = neighbours(topology.upstream, drop);
    const planned = this.hostOf[drop];
    if (producers.length === 0) {
      if (!path.existed || this.hasUsersFile(planned, path)) return;
      const having = this.everyHost.filter((host) => this.hasUsersFile(host, path));
      if (having.length === 0) throw notFound(path);
      this.hostOf[drop] = having.find((host) => !hosts[host].draining) ?? having[0];
      return;
    }
    const near = this.hostOf[producers[0]];
    const isFree = isInSession(path.key) || pinOf(drop) !== planned || disks.sharing(planned, path.path).includes(near);
    const wished = isFree && producers.length === 1 && !hosts[near].draining ? [near, planned] : [planned];
    const host = [...wished, ...this.everyHost].find((each) => this.hasRoom(each, [path], path));
    if (host === undefined) throw occupied(path);
    this.hostOf[drop] = host;
  }
}

function notFound({ key }: DropPath): Error {
  return inputError(
    `${key} was there when the session began, but no running agent has it`,
    "Put it back, or start an agent that has it.",
  );
}

function occupied({ key }: DropPath): Error {
  return inputError(
    `every running agent has another file at ${key}, on a disk of its own`,
    "Move that file away, or start the agent that was to write it.",
  );
}
