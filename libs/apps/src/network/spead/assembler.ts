import { Heap } from "./heap.ts";
import { parsePacket } from "./packet.ts";

/** So many finished heaps are remembered, to know a late or repeated packet from a new heap. */
const REMEMBERED_HEAPS = 4096;

export interface AssemblerSettings {
  itemId: number;
  maxHeaps: number;
  maxHeapSize: number;
}

/** Turns datagrams into one item's values, in the order of the heap counters. It does no I/O. */
export class Assembler {
  /** The sender has ended the stream. */
  stopped = false;
  completeHeaps = 0;
  incompleteHeaps = 0;
  /** How many datagrams were ignored, by reason. */
  readonly ignored = new Map<string, number>();

  private readonly open = new Map<bigint, Heap>();
  private readonly closed = new Set<bigint>();
  /** Whole heaps that wait for an earlier one, lowest counter first. */
  private readonly waiting: { counter: bigint; values: Buffer[] }[] = [];
  private released = 0n;

  constructor(private readonly settings: AssemblerSettings) {}

  /** The values that this datagram makes ready. */
  accept(datagram: Buffer): Buffer[] {
    const packet = parsePacket(datagram);
    if (typeof packet === "string") return this.ignore(packet);
    this.stopped ||= packet.endsStream;
    if (this.closed.has(packet.heap)) return this.ignore("late or repeated");
    const heap = this.open.get(packet.heap) ?? new Heap(this.settings.maxHeapSize);
    this.open.set(packet.heap, heap);
    const refusal = heap.add(packet);
    if (refusal) this.ignore(refusal);
    else if (heap.isFull) this.close(packet.heap, heap);
    if (this.open.size > this.settings.maxHeaps) {
      const [oldest] = this.open;
      this.close(...oldest);
    }
    return this.release(this.settings.maxHeaps);
  }

  /** The remaining values, once nothing more will come. */
  finish(): Buffer[] {
    for (const [counter, heap] of this.open) this.close(counter, heap);
    return this.release(0);
  }

  private ignore(reason: string): Buffer[] {
    this.ignored.set(reason, (this.ignored.get(reason) ?? 0) + 1);
    return [];
  }

  private close(counter: bigint, heap: Heap): void {
    this.open.delete(counter);
    this.closed.add(counter);
    if (this.closed.size > REMEMBERED_HEAPS) {
      const [oldest] = this.closed;
      this.closed.delete(oldest);
    }
    const values = heap.values(this.settings.itemId);
    if (values) this.completeHeaps++;
    else this.incompleteHeaps++;
    const place = this.waiting.findLastIndex((earlier) => earlier.counter < counter) + 1;
    this.waiting.splice(place, 0, { counter, values: values ?? [] });
  }

  private release(mostWaiting: number): Buffer[] {
    const ready: Buffer[][] = [];
    for (let [next] = this.waiting; next; [next] = this.waiting) {
      if (next.counter > this.released + 1n && this.waiting.length <= mostWaiting) break;
      if (next.counter > this.released) this.released = next.counter;
      ready.push(next.values);
      this.waiting.shift();
    }
    return ready.flat();
  }
}
