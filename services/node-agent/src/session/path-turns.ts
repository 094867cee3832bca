import { DropState } from "@freshet/api/graph";
import type { PathWait } from "@freshet/api/paths";
import type { DropIndex, SharePosition } from "@freshet/graph/drop-numbers";
import { isFinal } from "@freshet/graph/states";
import type { Share } from "./share.ts";

/**
 * Makes apps use a path in the order that the layout gives, where no link orders them. Otherwise an update in place
 * could change a file that an earlier app is still reading. Only this host's drops are waited for: the plan puts such
 * apps on one host, so one that is elsewhere has completed in an earlier epoch.
 */
export class PathTurns {
  private readonly waitsOf = new Map<SharePosition, PathWait[]>();
  /** By drop, the apps that are held back until it ends. */
  private readonly held = new Map<SharePosition, SharePosition[]>();

  constructor(private readonly share: Share) {
    for (const wait of share.parts.layout.waits) {
      const app = share.dropAt(wait.app as DropIndex) as SharePosition;
      this.waitsOf.set(app, [...(this.waitsOf.get(app) ?? []), wait]);
    }
  }

  /** Whether the app must wait. If so, `release` returns it when the drop that it waits for ends; ask again then. */
  holdsBack(app: SharePosition): boolean {
    const unfinished = this.awaitedBy(app).find(({ drop }) => !isFinal(this.share.table.states[drop]));
    if (!unfinished) return false;
    if (!this.held.has(unfinished.drop)) this.held.set(unfinished.drop, []);
    this.held.get(unfinished.drop)?.push(app);
    return true;
  }

  release(ended: SharePosition): SharePosition[] {
    const apps = this.held.get(ended) ?? [];
    this.held.delete(ended);
    return apps;
  }

  /** An app must not overtake one that has failed, which needs the path as it is when the session is resumed. */
  whyNotRun(app: SharePosition): string | undefined {
    const { table } = this.share;
    const hasFailed = ({ drop }: { drop: SharePosition }): boolean =>
      table.states[drop] === DropState.ERROR || table.states[drop] === DropState.CANCELLED;
    const failed = this.awaitedBy(app).find(hasFailed);
    return (
      failed &&
      `it was not run, because its turn at ${failed.path} comes after ${this.share.labelOf(failed.drop)}, which has failed`
    );
  }

  private awaitedBy(app: SharePosition): { drop: SharePosition; path: string }[] {
    const { share } = this;
    return (this.waitsOf.get(app) ?? []).flatMap(({ after, path }) =>
      share.dropsAt(after as DropIndex[]).flatMap((drop) => (share.own[drop] ? { drop, path } : [])),
    );
  }
}
