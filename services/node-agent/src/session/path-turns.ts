import { DropState } from "@freshet/api/graph";
import type { PathWait } from "@freshet/api/paths";
import { labelOf } from "@freshet/graph/graph";
import { isFinal } from "@freshet/graph/states";
import type { Share } from "./share.ts";

/** Holds back the apps whose turn at a path has not come. What they wait for is on this host, unless it has completed. */
export class PathTurns {
  private readonly waitsOf = new Map<number, PathWait[]>();
  /** By drop, the apps that are held back until it ends. */
  private readonly held = new Map<number, number[]>();

  constructor(private readonly share: Share) {
    for (const wait of share.parts.layout.waits) {
      const app = share.dropAt(wait.app) as number;
      this.waitsOf.set(app, [...(this.waitsOf.get(app) ?? []), wait]);
    }
  }

  /** If so, `release` gives the app back once it is worth asking again. */
  holdsBack(app: number): boolean {
    const unfinished = this.awaitedBy(app).find(({ drop }) => !isFinal(this.share.table.states[drop]));
    if (!unfinished) return false;
    if (!this.held.has(unfinished.drop)) this.held.set(unfinished.drop, []);
    this.held.get(unfinished.drop)?.push(app);
    return true;
  }

  release(ended: number): number[] {
    const apps = this.held.get(ended) ?? [];
    this.held.delete(ended);
    return apps;
  }

  /** An app must not overtake one that has failed, which needs the path as it is when the session is resumed. */
  whyNotRun(app: number): string | undefined {
    const { graph, table } = this.share;
    const hasFailed = ({ drop }: { drop: number }): boolean =>
      table.states[drop] === DropState.ERROR || table.states[drop] === DropState.CANCELLED;
    const failed = this.awaitedBy(app).find(hasFailed);
    return (
      failed &&
      `it was not run, because its turn at ${failed.path} comes after ${labelOf(graph, failed.drop)}, which has failed`
    );
  }

  private awaitedBy(app: number): { drop: number; path: string }[] {
    const { share } = this;
    return (this.waitsOf.get(app) ?? []).flatMap(({ after, path }) =>
      share.dropsAt(after).flatMap((drop) => (share.own[drop] ? { drop, path } : [])),
    );
  }
}
