import { DropState } from "@freshet/api/graph";
import type { PathMove } from "@freshet/api/node_agent";
import type { DropPath, WriteStart } from "@freshet/api/paths";
import { type Agent, type Content, SessionOptions } from "@freshet/api/session";
import type { Change } from "@freshet/graph/changes";
import { isApp, labelOf } from "@freshet/graph/graph";
import { hasBegun, isInSession, NOTHING } from "@freshet/graph/paths";
import type { Placement } from "@freshet/graph/plan";
import { isFinal } from "@freshet/graph/states";
import { neighbours } from "@freshet/graph/topology";
import { listed } from "@freshet/input/listing";
import { inputError } from "@freshet/input/problems";
import { withLapsedOrder } from "../paths/lapsed-order.ts";
import { keepToPaths, type PathHistory } from "../paths/placement.ts";
import { type Place, placesAround, placesInside } from "../paths/places.ts";
import { type BoundFamily, Units } from "../paths/units.ts";
import { namedPins } from "../planning/pins.ts";
import type { Planner } from "../planning/planner.ts";
import { isPortable, type Recovery, type Situation } from "./recovery.ts";
import { placeAgain } from "./replacement.ts";
import type { Roster } from "./roster.ts";
import type { Survey } from "./survey.ts";

const { INITIALIZED, COMPLETED } = DropState;

/** The session cannot go on without risking a wrong result, and only its user can decide what to do. */
export class FilesInDoubt extends Error {}

/**
 * Carries out a recovery: places what is left, and brings files and data into the state that the new epoch starts from.
 *
 * Files are mended before the resets are recorded. If that is cut short, the record still holds every write's start,
 * so the next recovery finds the same work to do. The other way round, a half-written file would lose the only row
 * that tells it from a file of the user's.
 */
export class Repair {
  /** By drop, the row that is to be recorded. The situation's table is kept up to date with them. */
  private readonly rows = new Map<number, Change>();
  /** What is needed to undo a write, taken before the resets wipe it from the table. */
  private readonly restores;
  private readonly notices: string[];
  private bound: readonly BoundFamily[] = [];

  /** Throws if the recovery has met an obstacle. */
  constructor(
    private readonly roster: Roster,
    private readonly survey: Survey,
    private readonly situation: Situation,
    private readonly recovery: Recovery,
  ) {
    const { table, versions } = situation;
    const { obstacles, restores, notices } = recovery.paths;
    const lasting = obstacles.filter(({ mayPass }) => !mayPass).map(({ message }) => message);
    if (lasting.length > 0) throw new FilesInDoubt(listed(lasting, 3));
    if (obstacles.length > 0) throw inputError(obstacles[0].message, "");

    const cleared = new Set(recovery.paths.cleared);
    const startFrom = (drop: number): WriteStart | undefined => {
      const start = table.startOf(drop);
      return start && cleared.has(drop) ? { ...start, before: NOTHING } : start;
    };
    this.notices = [...notices];
    this.restores = new Map(
      restores.map((drop) => [drop, { ...versions.recordOf(drop, table), start: startFrom(drop) }]),
    );
    for (const row of survey.inferred) this.rows.set(row.drop, row);
    const resealed = new Set(recovery.paths.resealed);
    for (const drop of recovery.reset) {
      const start = resealed.has(drop) ? undefined : startFrom(drop);
      // The reset keeps a note that the path began empty. A host that wrote it in an earlier epoch may still hold that
      // file and be given the path again, and the note lets it clear the file instead of taking it for the user's.
      const detail = start?.before === NOTHING ? { start: { ...start, left: undefined, undone: true } } : undefined;
      this.record({ drop, state: INITIALIZED, detail });
    }
  }

  /** Places what is left. `lingering` are the unfinished drops that cannot leave a draining agent. */
  async place(plan: Planner): Promise<{ placement: Placement; lingering: number[] }> {
    const { roster, survey, situation, recovery } = this;
    const { graph, topology, table, versions } = situation;
    const { anchored } = recovery;
    const { working } = roster;
    const open = [...table.states.keys()].filter((drop) => !isFinal(table.states[drop]));
    const busy = new Set(open.filter((drop) => anchored[drop]).map((drop) => survey.homeOf(drop)));
    const lingering = roster.agents.filter((agent) => agent.draining && busy.has(agent));
    const hosts = [...working, ...lingering, ...roster.agents.filter((agent) => agent.draining && !busy.has(agent))];

    const inspection = roster.inspection(hosts);
    const layout = withLapsedOrder(versions, table);
    const inUse = { graph, topology, table, layout, disks: inspection.disks };
    await inspection.lookAhead(inUse);
    const units = new Units(inUse);
    this.bound = units.families;
    const options = roster.session.options ?? SessionOptions.create();
    const request = { graph, table, before: survey.before, anchored, working, lingering, options };
    const planned = await placeAgain(plan, { ...request, together: units.labels(topology.size) }, roster.call.signal);
    for (const drop of [...recovery.needed, ...recovery.paths.resealed]) {
      const finder = survey.finders.get(drop);
      if (finder && finder !== survey.homeOf(drop)) planned.hostOf[drop] = hosts.indexOf(finder);
    }
    const pinOf = namedPins(graph, hosts);
    const { hostOf, notices } = keepToPaths(
      { ...inUse, units, hosts, hostOf: planned.hostOf, pinOf },
      this.history(hosts),
    );
    const told = new Set(roster.session.notices.map(({ text }) => text));
    this.notices.push(...notices.filter((text) => !told.has(text)));

    const placement = { ...planned, hosts: hosts.map(({ name }) => name), hostOf, layout };
    const held = open.filter((drop) => hostOf[drop] >= working.length);
    // What a failed update has left cannot be moved, so its host stays for as long as the session runs.
    const staysToTheEnd = held.length === 0 && hostOf.some((host) => host >= working.length);
    return { placement, lingering: staysToTheEnd ? open : held };
  }

  /** Gives what must be recorded. */
  async mendFiles(placement: Placement): Promise<{ rows: Iterable<Change>; notices: string[] }> {
    const newHomeOf = (drop: number): Agent => this.roster.named(placement.hosts[placement.hostOf[drop]]) as Agent;
    await this.restore();
    await this.clearNewHomes(newHomeOf);
    await this.adoptCopies(newHomeOf);
    await this.moveData(newHomeOf);
    return { rows: this.rows.values(), notices: this.notices };
  }

  private history(hosts: readonly Agent[]): PathHistory {
    const { graph, topology, table, versions } = this.situation;
    const indexOf = (agent: Agent | undefined): number | undefined => agent && hosts.indexOf(agent);
    const hasStarted = (drop: number): boolean => table.states[drop] !== INITIALIZED;
    return {
      isRooted: (drop) =>
        this.recovery.anchored[drop] === 1 &&
        !isFinal(table.states[drop]) &&
        (isApp(graph, drop) || hasStarted(drop) || neighbours(topology.upstream, drop).some(hasStarted)),
      lastWriterOf: (drop) => indexOf(this.survey.finders.get(drop)),
      holderOf: ({ paths, members }) => {
        const lying = paths.filter((path) => this.liesAtItsPath(path));
        const latestFirst = lying.sort((a, b) => versions.turnOf(b.drop) - versions.turnOf(a.drop));
        const found = [...latestFirst, ...paths].find(({ drop }) => this.survey.finders.has(drop));
        const holder = found ? this.survey.finders.get(found.drop) : lying[0] && this.survey.homeOf(lying[0].drop);
        if (lying.length === 0 || !holder) return undefined;
        const isWorkedOn = members.some((drop) => !isFinal(table.states[drop]));
        return {
          host: hosts.indexOf(holder),
          isSettled: isWorkedOn && lying.every(({ drop }) => table.states[drop] === COMPLETED),
        };
      },
    };
  }

  private liesAtItsPath({ drop, existed }: DropPath): boolean {
    const { table } = this.situation;
    return hasBegun(table.startOf(drop)) || (existed && table.states[drop] === COMPLETED);
  }

  private async restore(): Promise<void> {
    const { roster, survey, recovery, restores } = this;
    const { table, versions, running } = this.situation;
    if (restores.size === 0) return;
    const { id: session, epoch } = roster.session;
    // On a shared file system, the writer that must be stopped may be on another host than the one that restores.
    const atWork = recovery.reset.filter((drop) => running.has(drop) || versions.pathOf(drop));
    await roster.ask(
      atWork,
      (drop) => survey.homeOf(drop),
      (client, stop) => client.restorePaths({ session, epoch, stop }, roster.call),
    );
    // Within a family the order matters, and its paths may have been found by several agents.
    const rounds = new Map<number, number>();
    const byRound: number[][] = [];
    for (const [drop, { path }] of restores) {
      const round = rounds.get(path?.family as number) ?? 0;
      rounds.set(path?.family as number, round + 1);
      byRound[round] ??= [];
      byRound[round].push(drop);
    }
    for (const round of byRound) {
      await roster.ask(
        round,
        (drop) => survey.finders.get(drop),
        async (client, drops) => {
          const paths = drops.flatMap((drop) => restores.get(drop) ?? []);
          this.notices.push(...(await client.restorePaths({ session, epoch, paths }, roster.call)).notices);
        },
      );
    }

    // What has been put back from a copy has the bytes of the earlier version, but not its stamp.
    const revived = [...restores.keys()].flatMap((drop) => {
      const place = versions.placeOf(drop) as Place;
      const lying = [place, ...placesAround(place), ...placesInside(place)].flatMap(
        ({ drops }) =>
          drops.findLast((path) => table.states[path.drop] === COMPLETED && this.liesAtItsPath(path)) ?? [],
      );
      return lying.map((path) => [path.drop, survey.finders.get(drop)] as const);
    });
    const restorerOf = new Map(revived);
    await roster.ask(
      [...restorerOf.keys()],
      (drop) => restorerOf.get(drop),
      async (client, drops, agent) => {
        const paths = drops.map((drop) => versions.recordOf(drop, table));
        const { findings } = await client.checkPaths({ session, paths }, roster.call);
        for (const [at, { stamp }] of findings.entries()) {
          const row = table.changeOf(drops[at]);
          if (!stamp) continue;
          survey.finders.set(row.drop, agent);
          this.record({ ...row, detail: { ...row.detail, stamp } });
        }
      },
    );
  }

  /** Clears the paths that must start empty on their new hosts, which may hold leftovers from an earlier epoch. */
  private clearNewHomes(newHomeOf: (drop: number) => Agent): Promise<void> {
    const { roster } = this;
    const { table, versions, running } = this.situation;
    const { id: session, epoch } = roster.session;
    const isInUse = ({ drop }: DropPath): boolean => {
      const producers = versions.producersOf(drop);
      const isAtWork = (app: number): boolean => running.has(app) && table.states[app] !== INITIALIZED;
      const start = table.startOf(drop);
      return hasBegun(start) || producers.some(isAtWork) || (producers.length === 0 && !start);
    };
    const vacant = [...versions.families.values()].flat().flatMap((place) => {
      const first = place.drops.find(({ drop }) => table.startOf(drop)?.undone);
      return first && ![place, ...placesInside(place)].some(({ drops }) => drops.some(isInUse)) ? first.drop : [];
    });
    return roster.ask(vacant, newHomeOf, async (client, drops) => {
      const paths = drops.map((drop) => versions.recordOf(drop, table));
      this.notices.push(...(await client.restorePaths({ session, epoch, paths }, roster.call)).notices);
    });
  }

  /** Has the new homes take the data that has been lost from the agents that hold its second copies. */
  private adoptCopies(newHomeOf: (drop: number) => Agent): Promise<void> {
    const { roster, survey } = this;
    const { graph, table, versions } = this.situation;
    const rescued = this.recovery.needed.filter((drop) => survey.holders.has(drop));
    if (rescued.length > 0) {
      const names = listed(
        rescued.map((drop) => labelOf(graph, drop)),
        3,
      );
      this.notices.push(`Lost data is restored from second copies: ${names}`);
    }
    return roster.ask(
      rescued,
      (drop) => survey.holders.get(drop),
      (_, held, { address: source }) =>
        roster.ask(held, newHomeOf, async (_client, drops, home) => {
          const onDisk = drops.filter((drop) => table.contentOf(drop).location);
          const moves = onDisk.map((drop) => ({ from: versions.recordOf(drop, table) }));
          const adoption = { session: roster.session.id, source, drops, moves };
          this.recordAdopted(drops, (await roster.copiesOf(home).adoptCopies({ adoption }, roster.call)).contents);
        }),
    );
  }

  private recordAdopted(drops: readonly number[], contents: readonly Content[]): void {
    for (const [at, { size, checksum, ...rest }] of contents.entries()) {
      const start = this.situation.table.startOf(drops[at]);
      const detail = { ...rest, start: start && { ...start, location: rest.location } };
      this.record({ drop: drops[at], state: COMPLETED, size, checksum, detail });
    }
  }

  /** Brings needed data from the hosts that are leaving, or have gone, to its new homes. */
  private async moveData(newHomeOf: (drop: number) => Agent): Promise<void> {
    const { roster, survey } = this;
    const { table, versions } = this.situation;
    const hasMoved = (drop: number): boolean => survey.homeOf(drop) !== newHomeOf(drop);
    // While nobody needed it, a drop may have been given a new home and still lie in the session folder of its old one.
    const liesElsewhere = (drop: number): boolean =>
      hasMoved(drop) ||
      (isInSession((versions.pathOf(drop) as DropPath).key) &&
        !table.contentOf(drop).location.startsWith(`${newHomeOf(drop).workDir}/`));
    const moves = new Map(
      this.bound.flatMap((family) => this.movesOf(family, (drop) => !survey.holders.has(drop) && liesElsewhere(drop))),
    );
    const inFamilies = new Set(this.bound.flatMap(({ paths }) => paths.map(({ drop }) => drop)));
    const alone = this.recovery.needed.filter(
      (drop) => hasMoved(drop) && !inFamilies.has(drop) && !survey.holders.has(drop),
    );
    const staysPut = (drop: number): boolean => isPortable(table, drop) || versions.pathOf(drop)?.unmanaged === true;
    for (const drop of alone.filter(staysPut)) this.record(table.changeOf(drop));
    const bulky = [...moves.keys(), ...alone.filter((drop) => !staysPut(drop))];
    const moveOf = (drop: number): PathMove[] => {
      if (!table.contentOf(drop).location) return [];
      return [{ from: versions.recordOf(drop, table), isWrittenOn: false, cameAlong: false, ...moves.get(drop) }];
    };
    // What comes along with another drop's folder is taken over once that has arrived.
    for (const cameAlong of [false, true]) {
      const round = bulky.filter((drop) => (moves.get(drop)?.cameAlong ?? false) === cameAlong);
      const sourceOf = (drop: number): Agent => survey.finders.get(drop) ?? survey.homeOf(drop) ?? newHomeOf(drop);
      await roster.ask(round, sourceOf, (_, fromSource, { address: source }) =>
        roster.ask(fromSource, newHomeOf, async (client, drops) => {
          const request = { session: roster.session.id, source, drops, moves: drops.flatMap(moveOf) };
          this.recordAdopted(drops, (await client.adoptDrops(request, roster.call)).contents);
        }),
      );
    }
  }

  /**
   * How a family's completed drops move to another host. Only the latest version of each outermost path is on disk to
   * be copied. Paths inside it arrive with that copy, and earlier versions have no bytes of their own left.
   */
  private movesOf(
    { paths, members }: BoundFamily,
    hasMoved: (drop: number) => boolean,
  ): [number, Omit<PathMove, "from">][] {
    const { table, versions } = this.situation;
    if (members.every((drop) => isFinal(table.states[drop]))) return [];
    const isComplete = ({ drop }: DropPath): boolean => table.states[drop] === COMPLETED;
    return paths
      .filter((path) => isComplete(path) && hasMoved(path.drop))
      .map((path) => {
        const place = versions.placeOf(path.drop) as Place;
        const lies = (other: DropPath): boolean => this.liesAtItsPath(other);
        const isCovered =
          place.drops.findLast(lies) !== path || placesAround(place).some(({ drops }) => drops.some(lies));
        return [path.drop, { isWrittenOn: lies(path), cameAlong: lies(path) && isCovered }];
      });
  }

  private record(row: Change): void {
    this.situation.table.set(row.drop, row);
    this.rows.set(row.drop, row);
  }
}
