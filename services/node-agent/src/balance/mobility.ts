import { DropState } from "@freshet/api/graph";
import type { DropPath } from "@freshet/api/paths";
import type { DropIndex, SharePosition } from "@freshet/graph/drop-numbers";
import { isInSession } from "@freshet/graph/paths";
import { settingsOf } from "@freshet/graph/settings";
import { isFinal } from "@freshet/graph/states";
import { type Adjacency, degree, neighbours } from "@freshet/graph/topology";
import type { Share } from "../session/share.ts";

/** Which of a host's apps may leave it, as far as groups, streams and paths go. The scheduler judges pins and demands. */
export class Mobility {
  /** The drops that wait for a turn at a path, or are waited for. */
  private readonly inTurns: Set<DropIndex>;
  /** Kept because a barrier may have thousands of producers and as many consumers. */
  private readonly neededInPlace = new Map<SharePosition, boolean>();

  constructor(private readonly share: Share) {
    this.inTurns = new Set(share.parts.layout.waits.flatMap(({ app, after }) => [app, ...after] as DropIndex[]));
  }

  mayLeave(app: SharePosition): boolean {
    const { own, table, topology } = this.share;
    const { upstream, downstream } = topology;
    return (
      own[app] === 1 &&
      table.states[app] === DropState.INITIALIZED &&
      !this.isBound(app) &&
      !this.streams(upstream, app) &&
      !neighbours(upstream, app).some((input) => this.bindsReaders(input)) &&
      !neighbours(downstream, app).some((output) => this.bindsWriter(output, app))
    );
  }

  /** The outputs that go where the app goes. It writes to the others from there. */
  outputsOf(app: SharePosition): SharePosition[] {
    const { own, topology } = this.share;
    return [...neighbours(topology.downstream, app)].filter(
      (output) => own[output] && degree(topology.upstream, output) === 1,
    );
  }

  private bindsReaders(input: SharePosition): boolean {
    const path = this.pathOf(input);
    return path !== undefined && (path.readersBound || path.unmanaged);
  }

  private bindsWriter(output: SharePosition, app: SharePosition): boolean {
    const { share } = this;
    const { upstream } = share.topology;
    if (isFinal(share.table.states[output]) || this.isBound(output) || this.isNeededInPlace(output)) return true;
    if (!share.isOnDisk[share.templateOf[output]]) return false;
    if (degree(upstream, output) > 1) return true;
    const path = this.pathOf(output);
    if (!path) return false;
    // Nothing is known here of other hosts' disks. Each has a folder for the session, where a lone new name is safe.
    const isNew = !path.existed && share.table.attempts[app] === 0 && !share.table.details.get(output)?.start;
    const isAlone = !path.writersBound && !path.readersBound && !path.unmanaged;
    return !(share.own[output] && isInSession(path.key) && isNew && isAlone);
  }

  /** A stream is read beside its writer, and a container is sealed on its children's host. */
  private isNeededInPlace(output: SharePosition): boolean {
    const { downstream } = this.share.topology;
    const isNeeded =
      this.neededInPlace.get(output) ??
      (this.streams(downstream, output) ||
        neighbours(downstream, output).some((below) => !this.share.nodeOf(below).isApp));
    this.neededInPlace.set(output, isNeeded);
    return isNeeded;
  }

  private isBound(drop: SharePosition): boolean {
    const { graph, templateOf, indexes } = this.share;
    return this.inTurns.has(indexes[drop]) || Boolean(settingsOf(graph.templates[templateOf[drop]]).exclusive_force);
  }

  private streams({ start, link }: Adjacency<SharePosition>, drop: SharePosition): boolean {
    return link.subarray(start[drop], start[drop + 1]).some((each) => this.share.graph.links.streaming[each]);
  }

  private pathOf(drop: SharePosition): DropPath | undefined {
    return this.share.paths.get(this.share.indexes[drop]);
  }
}
