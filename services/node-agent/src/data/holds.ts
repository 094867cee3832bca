import type { DropIndex } from "@freshet/graph/drop-numbers";

/** Which drops are being read, and what waits for their readers to finish. */
export class Holds {
  private readonly readers = new Map<DropIndex, number>();
  private readonly waiting = new Map<DropIndex, (() => void)[]>();

  has(drop: DropIndex): boolean {
    return this.readers.has(drop);
  }

  take(drop: DropIndex): void {
    this.readers.set(drop, (this.readers.get(drop) ?? 0) + 1);
  }

  release(drop: DropIndex): void {
    const left = (this.readers.get(drop) ?? 1) - 1;
    if (left > 0) {
      this.readers.set(drop, left);
      return;
    }
    this.readers.delete(drop);
    const actions = this.waiting.get(drop) ?? [];
    this.waiting.delete(drop);
    for (const action of actions) action();
  }

  /** Acts at once if nobody reads the drop. */
  afterLastReader(drop: DropIndex, action: () => void): void {
    if (this.has(drop)) this.waiting.set(drop, [...(this.waiting.get(drop) ?? []), action]);
    else action();
  }
}
