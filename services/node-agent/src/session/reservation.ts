import { countIn } from "@freshet/input/counts";
import type { Holding, Room, Size } from "./room.ts";

/** One thing that apps take some of, and how much of it is free. */
interface Measure {
  of(size: Size): number;
  readonly free: number;
}

/**
 * The place of an app that has to wait. Another may overtake it in two ways: by taking only what it will not need, or
 * by being expected to end before it could start. That moment never moves later on account of an overtaker, so wrong
 * estimates cost the waiting app at most the rest of the overtakers that are running when it comes.
 */
export class Reservation {
  private spare?: Measure[];
  private start?: number;

  /** It holds only while `room` and `running` stay as they are. */
  constructor(
    private readonly size: Size,
    private readonly room: Room,
    private readonly running: () => Holding[],
  ) {}

  /** Whether an app that fits now would leave this one undelayed. `expectedEnd` is Infinity if it is not known. */
  allows(other: Size, expectedEnd: number): boolean {
    this.spare ??= this.findSpare();
    // Which devices will come free is not known, so none can be spared.
    const takesGpu = other.gpus > 0 && this.size.gpus > 0;
    if (!takesGpu && this.spare.every(({ of, free }) => of(other) === 0 || of(other) <= free)) return true;
    if (expectedEnd === Infinity) return false;
    this.start ??= this.expectedStart();
    return expectedEnd <= this.start;
  }

  /** Before the app can start, some holder of each thing that it lacks must end, and give back all that it holds. */
  private findSpare(): Measure[] {
    const { size, room } = this;
    const measures: Measure[] = [
      { of: ({ cpus }: Size) => cpus, free: room.cores },
      { of: ({ memoryBytes }: Size) => memoryBytes, free: room.memoryBytes },
      ...Object.keys(size.resources).map((name) => ({
        of: ({ resources }: Size) => countIn(resources, name),
        free: room.stock.free(name),
      })),
    ].filter(({ of }) => of(size) > 0);
    const lacking = measures.filter(({ of, free }) => of(size) > free).map(({ of }) => of);
    if (!room.stock.hasGpus(size.gpus)) lacking.push(({ gpus }) => gpus);
    const sizes = this.running().map((holding) => holding.size);
    const holders = lacking.map((of) => sizes.filter((held) => of(held) > 0));
    return measures.map(({ of, free }) => {
      const sureToReturn = holders.map((group) => group.reduce((least, held) => Math.min(least, of(held)), Infinity));
      return { of, free: free + Math.max(0, ...sureToReturn) - of(size) };
    });
  }

  private expectedStart(): number {
    const room = this.room.copy();
    let start = -Infinity;
    for (const holding of this.running().sort((a, b) => a.expectedEnd - b.expectedEnd)) {
      if (room.fits(this.size)) break;
      room.giveBack(holding);
      start = holding.expectedEnd;
    }
    return start;
  }
}
