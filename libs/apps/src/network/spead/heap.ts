import type { ItemPointer, Packet } from "./packet.ts";

const MOST_ITEMS = 65_536;

/** A heap in the making. It holds only what has arrived, whatever size its packets claim. */
export class Heap {
  private readonly payloads = new Map<number, Buffer>();
  /** With the offset of the first packet that carried each: the order in which they were sent. */
  private readonly pointers = new Map<string, { pointer: ItemPointer; sentAt: number }>();
  private size: number | undefined;
  private received = 0;

  constructor(private readonly mostBytes: number) {}

  /** Every byte of its stated size is here. A heap that states none is only judged once it has to make room. */
  get isFull(): boolean {
    return this.received === this.size;
  }

  /** Takes the packet, or says why not. */
  add({ heapSize, offset, payload, items }: Packet): string | undefined {
    if (heapSize !== undefined && heapSize !== (this.size ?? heapSize)) return "at odds with its heap's size";
    if (payload.length > 0 && this.payloads.has(offset)) return "repeated";
    if (Math.max(heapSize ?? 0, this.received + payload.length) > this.mostBytes) return "of a heap over maxHeapSize";
    if (this.pointers.size + items.length > MOST_ITEMS) return "of a heap with too many items";
    this.size ??= heapSize;
    if (payload.length > 0) this.payloads.set(offset, payload);
    this.received += payload.length;
    for (const pointer of items) {
      const key = `${pointer.id} ${"address" in pointer ? pointer.address : `=${pointer.immediate.toString("hex")}`}`;
      if (offset < (this.pointers.get(key)?.sentAt ?? offset + 1)) this.pointers.set(key, { pointer, sentAt: offset });
    }
    return undefined;
  }

  /** The values of the items with this id, or undefined if part of the heap is missing. */
  values(id: number): Buffer[] | undefined {
    const parts = [...this.payloads].sort(([a], [b]) => a - b);
    let end = 0;
    for (const [offset, payload] of parts) {
      if (offset !== end) return undefined;
      end += payload.length;
    }
    const pointers = [...this.pointers.values()].sort((a, b) => a.sentAt - b.sentAt).map(({ pointer }) => pointer);
    const addressed = pointers.filter((pointer) => "address" in pointer).sort((a, b) => a.address - b.address);
    if (end !== (this.size ?? end) || (addressed.at(-1)?.address ?? 0) > end) return undefined;

    const content = Buffer.concat(parts.map(([, payload]) => payload));
    return [
      ...addressed.flatMap((pointer, index) =>
        pointer.id === id ? [content.subarray(pointer.address, addressed[index + 1]?.address)] : [],
      ),
      ...pointers.flatMap((pointer) => (pointer.id === id && "immediate" in pointer ? [pointer.immediate] : [])),
    ];
  }
}
