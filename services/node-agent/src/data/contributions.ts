import type { DropIndex } from "@freshet/graph/drop-numbers";
import type { DataDrop } from "./data-plane.ts";

/** What each producer has committed to the drops that are not complete yet. */
export class Contributions<T> {
  private readonly byDrop = new Map<DropIndex, Map<DropIndex, T>>();

  constructor(private readonly discard: (contribution: T) => void) {}

  has(drop: DropIndex): boolean {
    return this.byDrop.has(drop);
  }

  /** Replaces the app's earlier one. Undefined is for an attempt that wrote nothing. */
  set(drop: DropIndex, app: DropIndex, contribution: T | undefined): void {
    const byApp = this.byDrop.get(drop);
    const earlier = byApp?.get(app);
    if (earlier !== undefined) this.discard(earlier);
    if (contribution === undefined) byApp?.delete(app);
    else this.byDrop.set(drop, (byApp ?? new Map<DropIndex, T>()).set(app, contribution));
  }

  /**
   * Removes and returns a drop's contributions in link order, so that its bytes do not depend on which producer ended
   * first. What a client has written comes last.
   */
  take(drop: DataDrop): T[] {
    const byApp = this.byDrop.get(drop.index);
    if (!byApp) return [];
    this.byDrop.delete(drop.index);
    if (byApp.size === 1) return [...byApp.values()];
    return [...new Set([...drop.producers, ...byApp.keys()])].flatMap((app) => byApp.get(app) ?? []);
  }

  forget(drop: DropIndex): void {
    for (const contribution of this.byDrop.get(drop)?.values() ?? []) this.discard(contribution);
    this.byDrop.delete(drop);
  }

  clear(): void {
    for (const drop of this.byDrop.keys()) this.forget(drop);
  }
}
