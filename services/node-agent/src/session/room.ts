import type { Demand } from "@freshet/graph/demand";
import type { Need, Stock } from "@freshet/graph/stock";

/** What an app takes of its host. */
export type Size = Need & Pick<Demand, "cpus" | "memoryBytes">;

/** What one running app has taken. */
export interface Holding {
  readonly size: Size;
  readonly devices: readonly number[];
  /** In seconds. It is 0 for an app of unknown length, which may end at any moment. */
  readonly expectedEnd: number;
}

/** What is free on a host. */
export class Room {
  constructor(
    public cores: number,
    public memoryBytes: number,
    readonly stock: Stock,
  ) {}

  fits(size: Size): boolean {
    // A stream's reader may have taken more memory than there is.
    const hasMemory = size.memoryBytes === 0 || size.memoryBytes <= this.memoryBytes;
    return size.cpus <= this.cores && hasMemory && this.stock.has(size);
  }

  take(size: Size, expectedEnd: number): Holding {
    this.cores -= size.cpus;
    this.memoryBytes -= size.memoryBytes;
    return { size, devices: this.stock.take(size), expectedEnd };
  }

  giveBack({ size, devices }: Holding): void {
    this.cores += size.cpus;
    this.memoryBytes += size.memoryBytes;
    this.stock.giveBack(size, devices);
  }

  copy(): Room {
    return new Room(this.cores, this.memoryBytes, this.stock.copy());
  }
}
