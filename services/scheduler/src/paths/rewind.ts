import { DropState } from "@freshet/api/graph";
import { PathFinding_State as Found, type PathFinding } from "@freshet/api/node_agent";
import type { DropPath, WriteStart } from "@freshet/api/paths";
import { labelOf, type PhysicalGraph, templateOf } from "@freshet/graph/graph";
import { hasBegun, isInSession, NOTHING } from "@freshet/graph/paths";
import { appSettings } from "@freshet/graph/settings";
import type { StateTable } from "@freshet/graph/state-table";
import { degree, neighbours, type Topology } from "@freshet/graph/topology";
import { reachable } from "./ancestry.ts";
import { type Place, placesAround, placesInside } from "./places.ts";
import type { Versions } from "./versions.ts";

const { INITIALIZED, COMPLETED } = DropState;
const GO_ON_REGARDLESS = "or resume with --accept-changes to go on from it as it is";

export interface PathSituation {
  graph: PhysicalGraph;
  topology: Topology;
  table: StateTable;
  hostOf: Int32Array;
  versions: Versions;
  /** What agents have found at the paths that they were asked about so far. */
  findings: ReadonlyMap<number, PathFinding>;
  /** By changed input, the consumer that was running when it changed. */
  authors: ReadonlyMap<number, number>;
  /** Go on from files as they are, where a change to them cannot be undone. */
  acceptChanges: boolean;
}

/** The part of recovery that knows the links. */
export interface Redoing {
  redo(drop: number): void;
  /** Notes that completed data is intact, and still needed. */
  keep(data: number): void;
  isRedone(drop: number): boolean;
  isOpen(drop: number): boolean;
  runs(app: number): boolean;
}

export interface Obstacle {
  message: string;
  /** It goes away if an agent with the right disk turns up. */
  mayPass: boolean;
}

export interface PathRepairs {
  /** Drops whose paths were taken to be in order without a finding. The plan holds only once there are none. */
  doubts: number[];
  /** Drops whose paths are to be put back as they were before them, the latest first. */
  restores: number[];
  /** Of the restored drops, those whose paths start from nothing. */
  cleared: number[];
  /** Completed drops that are to be sealed again as they are now, without running their producers. */
  resealed: number[];
  obstacles: Obstacle[];
  notices: string[];
}

/**
 * The part of recovery that knows that a path holds only one version at a time. Its invariant: whenever an app starts,
 * each path that it uses holds what it would hold at that app's turn in a run without faults. So a path is rewound if a
 * failed attempt has changed it, or if an app must run again whose turn has been overtaken by a later write; and every
 * write that a rewind takes back is made again.
 */
export class PathRecovery {
  private readonly doubts = new Set<number>();
  private readonly checked = new Set<Place[] | number>();
  private readonly restores = new Map<Place, { drop: number; clears: boolean }>();
  private readonly reachedOut = new Set<number>();
  private readonly undone = new Set<number>();
  private readonly resealed: number[] = [];
  private readonly obstacles = new Map<string, Obstacle>();
  private readonly notices = new Set<string>();
  /** By place, the earliest turn of the apps that are yet to use it. */
  private earliestUse = new Map<Place, number>();
  /** What follows from apps that had completed and now run again. */
  private readonly afterReruns = new Set<number>();
  private readonly invalidated = new Set<number>();

  constructor(
    private readonly at: PathSituation,
    private readonly plan: Redoing,
  ) {}

  /** Somebody needs this completed file or folder. */
  need(data: number): void {
    const place = this.at.versions.placeOf(data);
    if (this.at.table.expired[data] && !this.isUsersInput(data)) this.plan.redo(data);
    else if (place) this.checkFamily(place);
    else if (this.at.versions.pathOf(data)?.unmanaged) this.plan.keep(data);
    else if (this.isFirstCheckOf(data)) this.checkContent(data);
  }

  /** For a resume: an input that has changed makes its finished consumers stale, even if nobody needs it any more. */
  reviewInputs(): void {
    for (const places of this.at.versions.families.values()) {
      for (const place of places) {
        const current = this.currentAt(place);
        const hasChanged = current && this.isUsersInput(current.drop) && this.found(current.drop) === Found.CHANGED;
        if (hasChanged) this.checkFamily(place);
      }
    }
  }

  followRerun(app: number): void {
    const { topology, table, versions } = this.at;
    if (versions.families.size === 0) return;
    const outputs = neighbours(topology.downstream, app);
    for (const drop of [...neighbours(topology.upstream, app), ...outputs]) {
      const place = versions.placeOf(drop);
      if (!place || this.isKeptAsItIs(drop, app)) continue;
      this.checkFamily(place);
      this.earliestUse.set(place, Math.min(versions.turnOf(app), this.earliestUse.get(place) ?? Infinity));
      if (table.states[app] === COMPLETED) this.walk(this.afterReruns, app);
    }
    if (!table.isTouched(app)) return;
    for (const output of outputs) {
      if (!this.isKeptAsItIs(output, app) && this.writesItself(app, output)) this.rewindIfApplied(output);
    }
  }

  followRemake(data: number): void {
    this.rewindIfApplied(data);
  }

  /** Takes back the writes that came after the turn of an app which is yet to run. */
  rewindOvertaken(): void {
    const { versions } = this.at;
    const uses = this.earliestUse;
    this.earliestUse = new Map();
    for (const [place, turn] of uses) {
      for (const near of [place, ...placesAround(place), ...placesInside(place)]) {
        // Apps only take turns at one and the same path. Elsewhere, only the links say which came first.
        const isLater = ({ drop, crowded }: DropPath): boolean =>
          versions.turnOf(drop) > turn && ((near === place && !crowded) || this.afterReruns.has(drop));
        const isOwnDrop = ({ drop }: DropPath): boolean =>
          versions.producersOf(drop).some((app) => versions.turnOf(app) <= turn);
        const overtaking = near.drops.find((path) => isLater(path) && !isOwnDrop(path) && this.isApplied(path.drop));
        if (overtaking) this.rewind(overtaking, "an earlier step has to run again");
      }
    }
  }

  repairs(): PathRepairs {
    const { versions } = this.at;
    const throughLinks = [...this.reachedOut].map((drop) => ({ drop, clears: false }));
    const restores = [...this.restores.values(), ...throughLinks].sort(
      (a, b) => versions.turnOf(b.drop) - versions.turnOf(a.drop),
    );
    return {
      doubts: [...this.doubts],
      restores: restores.map(({ drop }) => drop),
      cleared: restores.filter(({ clears }) => clears).map(({ drop }) => drop),
      resealed: [...new Set(this.resealed)].filter((drop) => !this.plan.isRedone(drop)),
      obstacles: [...this.obstacles.values()],
      notices: [...this.notices],
    };
  }

  private checkFamily({ drops }: Place): void {
    const places = this.at.versions.families.get(drops[0].family) as Place[];
    if (!this.isFirstCheckOf(places)) return;
    for (const place of places) {
      const current = this.currentAt(place);
      if (current) this.checkContent(current.drop);
    }
  }

  private isFirstCheckOf(subject: Place[] | number): boolean {
    return !this.checked.has(subject) && Boolean(this.checked.add(subject));
  }

  /** The completed version that a path should hold now. There is none while it, or a folder around it, is written. */
  private currentAt(place: Place): DropPath | undefined {
    const { table, versions } = this.at;
    const latest = place.drops.findLast(({ drop }) => table.states[drop] === COMPLETED || this.isApplied(drop));
    if (!latest || table.states[latest.drop] !== COMPLETED) return undefined;
    const covers = (outer: DropPath): boolean =>
      versions.turnOf(outer.drop) > versions.turnOf(latest.drop) && this.isApplied(outer.drop);
    return placesAround(place).some(({ drops }) => drops.some(covers)) ? undefined : latest;
  }

  private checkContent(data: number): void {
    const { table, versions, acceptChanges } = this.at;
    const found = this.found(data);
    const path = versions.pathOf(data);
    const place = versions.placeOf(data);
    const { location } = table.contentOf(data);
    if (found === Found.INTACT) this.plan.keep(data);
    else if (this.isUsersInput(data)) this.followInput(data, found);
    else if (found !== Found.CHANGED) this.plan.redo(data);
    else if (path && place && !isInSession(path.key) && !this.originOf(place)) {
      // Restoring a saved copy would put aside an edit that the user has made to a file of their own.
      if (acceptChanges) this.resealed.push(data);
      else
        this.refuse(`${location} has changed since ${this.labelOf(data)} completed. Put it back, ${GO_ON_REGARDLESS}`);
    } else {
      this.notices.add(`${location} has changed since ${this.labelOf(data)} completed, so it is made again`);
      this.plan.redo(data);
      this.redoPossibleAuthors(data);
    }
  }

  private followInput(input: number, found: Found): void {
    const { location } = this.at.table.contentOf(input);
    const name = `${location}, the input ${this.labelOf(input)},`;
    const author = this.at.authors.get(input);
    if (found === Found.GONE) this.refuse(`${name} has gone since it was read. Put it back, and resume`);
    else if (found === Found.UNSPECIFIED && !this.at.acceptChanges) {
      this.refuse(`${name} is on a disk that no running agent has. Start an agent that has it`, true);
    } else if (author !== undefined) {
      // Running the consumers again would repeat that app's change on top of itself.
      const fact = `${name} changed while ${this.labelOf(author)} ran`;
      if (this.at.table.states[author] !== COMPLETED && !this.at.acceptChanges) {
        this.refuse(`${fact}, and that attempt did not succeed. Put back what was there, ${GO_ON_REGARDLESS}`);
      }
      this.notices.add(`${fact}. That is taken for the app's own doing, so what has read it does not run again`);
      this.resealed.push(input);
    } else {
      this.notices.add(`${name} has changed, so the apps that use it run again`);
      this.invalidate(input);
    }
  }

  /** A consumer may have changed its input without saying so in the graph, for the sake of a later one. */
  private redoPossibleAuthors(data: number): void {
    const { topology, table } = this.at;
    const consumers = [...neighbours(topology.downstream, data)];
    const earlier = reachable(
      topology.upstream,
      consumers.filter((app) => this.plan.isOpen(app)),
      (drop) => drop !== data,
    );
    for (const app of consumers) if (earlier.has(app) && table.states[app] === COMPLETED) this.invalidate(app);
  }

  /** Does the drop again, and all that has followed from it. */
  private invalidate(drop: number): void {
    this.plan.redo(drop);
    for (const below of this.walk(this.invalidated, drop)) this.plan.redo(below);
  }

  /** Adds what follows from the drop to a set, and gives what was new to it. */
  private walk(seen: Set<number>, drop: number): Set<number> {
    const fresh = reachable(this.at.versions.ordering.downstream, [drop], (below) => !seen.has(below));
    for (const below of fresh) seen.add(below);
    return fresh;
  }

  private rewindIfApplied(drop: number): void {
    const path = this.at.versions.pathOf(drop);
    if (!path || !this.isApplied(drop)) return;
    const isComplete = this.at.table.states[drop] === COMPLETED;
    this.rewind(path, isComplete ? "that has to be done again" : "that attempt did not succeed");
  }

  /** Finds the latest state, before this write, that its path can be put back to. */
  private rewind(write: DropPath, why: string): void {
    const { versions } = this.at;
    if (this.undone.has(write.drop)) return;
    const place = versions.placeOf(write.drop) as Place;
    const turn = versions.turnOf(write.drop);
    const applied = ({ drops }: Place): DropPath[] => drops.filter(({ drop }) => this.isApplied(drop));
    const earlier = applied(place).filter(({ drop, crowded }) => crowded || versions.turnOf(drop) <= turn);
    // Of writers that were at work together, none saw a state that the others can start from, except nothing at all.
    const restorable = earlier.filter(
      ({ drop, crowded }) => this.startOf(drop).before === NOTHING || (!crowded && this.canRestore(drop)),
    );
    const point = restorable.at(-1) ?? this.originOf(place);
    const around = placesAround(place).flatMap(applied);
    if (point) {
      this.restore(place, point, restorable.length === 0 || this.startOf(point.drop).before === NOTHING);
      // A later update of a folder around it may have worked on this very file.
      const isBuiltOn = (outer: DropPath): boolean =>
        versions.turnOf(outer.drop) > versions.turnOf(point.drop) && !isAmong(point, outer, outer.writtenMeanwhile);
      for (const outer of around.filter(isBuiltOn)) this.rewind(outer, why);
      return;
    }
    const maker = around.findLast(({ drop }) => versions.turnOf(drop) < turn);
    if (maker) this.rewind(maker, why);
    else this.cannotRewind(write, why);
  }

  /** The write at which a path that did not exist begins. A folder may have been made on the way to a path inside it. */
  private originOf(place: Place): DropPath | undefined {
    const { versions } = this.at;
    const applied = place.drops.filter(({ drop }) => this.isApplied(drop));
    if (applied.length === 0 || applied[0].existed) return undefined;
    const fromNothing = applied.find(({ drop }) => this.startOf(drop).before === NOTHING);
    const madeIt = ({ drop }: DropPath): boolean =>
      this.isApplied(drop) && (applied[0].crowded || versions.turnOf(drop) < versions.turnOf(applied[0].drop));
    const wasMadeOnTheWay = !place.outer && placesInside(place).some(({ drops }) => drops.some(madeIt));
    // In a crowd, the one writer that found nothing may itself have left nothing.
    const wasMadeByCrowd = place.drops.some(
      ({ drop, crowded }) => crowded && this.at.table.startOf(drop)?.before === NOTHING,
    );
    return fromNothing ?? (wasMadeOnTheWay || wasMadeByCrowd ? applied[0] : undefined);
  }

  private restore(place: Place, point: DropPath, clears: boolean): void {
    const { versions } = this.at;
    const from = versions.turnOf(point.drop);
    const planned = this.restores.get(place);
    if (!planned || versions.turnOf(planned.drop) > from) this.restores.set(place, { drop: point.drop, clears });
    const isTakenBack = (path: DropPath): boolean =>
      (clears || versions.turnOf(path.drop) >= from) && !isAmong(path, point, point.writtenMeanwhile);
    const undone: number[] = [];
    for (const { drop } of [place, ...placesInside(place)].flatMap(({ drops }) => drops.filter(isTakenBack))) {
      const isAtWork = versions.producersOf(drop).some((app) => this.plan.runs(app));
      if (!this.isApplied(drop) && !isAtWork) continue;
      if (drop !== point.drop) this.restoreWhatItReached(drop);
      this.undone.add(drop);
      this.plan.redo(drop);
      undone.push(drop);
    }
    this.stopLaterUsers(place, undone);
  }

  /** An app that counts on these writes may have the path from another version, or from a folder around it. */
  private stopLaterUsers(place: Place, undone: readonly number[]): void {
    const { versions } = this.at;
    const running = [place, ...placesAround(place), ...placesInside(place)]
      .flatMap(({ drops }) =>
        drops.flatMap(({ drop }) => [...versions.producersOf(drop), ...versions.consumersOf(drop)]),
      )
      .filter((app) => this.plan.runs(app));
    if (running.length === 0) return;
    const writers = undone.flatMap((drop) => versions.producersOf(drop));
    const later = reachable(versions.ordering.downstream, [...undone, ...writers]);
    for (const app of running) if (later.has(app)) this.plan.redo(app);
  }

  /** Going back to before a link was made does not take back what was written through it. */
  private restoreWhatItReached(drop: number): void {
    if (!this.isApplied(drop) || !this.startOf(drop).reachesOut) return;
    if (this.canRestore(drop)) this.reachedOut.add(drop);
    else this.cannotRewind(this.at.versions.pathOf(drop) as DropPath, "it leads by a link to files that lie elsewhere");
  }

  private cannotRewind(write: DropPath, why: string): void {
    const location = this.startOf(write.drop).location || write.key;
    const by = this.at.versions.producersOf(write.drop).slice(0, 3);
    const fact = `${location} has been changed by ${by.map((app) => this.labelOf(app)).join(" or ")}, and ${why}`;
    if (this.at.acceptChanges) {
      this.notices.add(`${fact}. The session goes on from it as it is`);
      if (this.at.table.states[write.drop] === COMPLETED) return;
      this.plan.redo(write.drop);
      // The update checks its input before it starts, so the record must have that as it is now.
      if (write.followsInput) this.resealed.push((this.at.versions.placeOf(write.drop) as Place).drops[0].drop);
    } else if (this.found(write.drop) === Found.UNSPECIFIED) {
      this.refuse(`${fact}. It is on a disk that no running agent has. Start an agent that has it`, true);
    } else this.refuse(`${fact}. Freshet cannot undo the change. Put back what was there, ${GO_ON_REGARDLESS}`);
  }

  /** Whether the path shows anything of the drop's writing, or may. */
  private isApplied(drop: number): boolean {
    const { table, versions } = this.at;
    if (!hasBegun(table.startOf(drop))) return false;
    if (table.states[drop] === COMPLETED || versions.producersOf(drop).some((app) => this.plan.runs(app))) return true;
    return this.found(drop) !== Found.INTACT;
  }

  /** A finished result outside the session's folder stays if its app runs again only for another output. */
  private isKeptAsItIs(drop: number, app: number): boolean {
    const { table, versions } = this.at;
    const path = versions.pathOf(drop);
    if (!path || path.writersBound || isInSession(path.key) || table.states[drop] !== COMPLETED) return false;
    return versions.producersOf(drop).includes(app);
  }

  /** False for a producer that gets a private path, so that its failed attempts leave nothing at the drop's own. */
  private writesItself(app: number, output: number): boolean {
    const { graph, topology, table, hostOf, versions } = this.at;
    const path = versions.pathOf(output);
    if (!path || path.writersBound || degree(topology.upstream, output) === 1) return true;
    if (table.states[app] === INITIALIZED || table.states[output] === COMPLETED) return false;
    return hostOf[app] === hostOf[output] && appSettings(templateOf(graph, app).params).n_tries === 1;
  }

  private isUsersInput(drop: number): boolean {
    const { topology, table, versions } = this.at;
    return degree(topology.upstream, drop) === 0 && versions.pathOf(drop) !== undefined && !table.startOf(drop);
  }

  private startOf(drop: number): WriteStart {
    return this.at.table.startOf(drop) as WriteStart;
  }

  private found(drop: number): Found {
    return this.findingOf(drop)?.state ?? Found.INTACT;
  }

  private canRestore(drop: number): boolean {
    return this.findingOf(drop)?.canRestore ?? true;
  }

  private findingOf(drop: number): PathFinding | undefined {
    const finding = this.at.findings.get(drop);
    if (!finding) this.doubts.add(drop);
    return finding;
  }

  private refuse(message: string, mayPass = false): void {
    this.obstacles.set(message, { message, mayPass });
  }

  private labelOf(drop: number): string {
    return labelOf(this.at.graph, drop);
  }
}

/** Whether a path is, or lies in, one of some paths that are given relative to a folder's. */
function isAmong({ key }: DropPath, folder: DropPath, relative: readonly string[]): boolean {
  return relative.some((inner) => `${key}/`.startsWith(`${folder.key}/${inner}/`));
}
