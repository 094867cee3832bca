const MAGIC_AND_VERSION = 0x5304;
const WORD = 8;

const HEAP_COUNTER = 1;
const HEAP_SIZE = 2;
const PAYLOAD_OFFSET = 3;
const PAYLOAD_LENGTH = 4;
const STREAM_CONTROL = 6;
const STOP = 2n;

/** An item holds a few bytes itself, or starts at an address in the heap and runs up to the next item. */
export type ItemPointer = { id: number; immediate: Buffer } | { id: number; address: number };

export interface Packet {
  heap: bigint;
  /** A sender need not tell. */
  heapSize: number | undefined;
  offset: number;
  payload: Buffer;
  items: ItemPointer[];
  endsStream: boolean;
}

/** A packet of SPEAD version 4, in any of the SPEAD-64 flavours; or else what is wrong with the datagram. */
export function parsePacket(datagram: Buffer): Packet | string {
  if (datagram.length < WORD || datagram.readUInt16BE(0) !== MAGIC_AND_VERSION) return "not SPEAD version 4";
  const [idBytes, addressBytes] = datagram.subarray(2, 4);
  if (idBytes === 0 || addressBytes === 0 || idBytes + addressBytes !== WORD) return "not a SPEAD-64 flavour";
  const payloadStart = WORD * (1 + datagram.readUInt16BE(6));
  if (payloadStart > datagram.length) return "cut short";

  const addressBits = addressBytes * 8;
  const standard = new Map<number, bigint>();
  const items: ItemPointer[] = [];
  for (let at = WORD; at < payloadStart; at += WORD) {
    const word = datagram.readBigUInt64BE(at);
    const id = Number(BigInt.asUintN(63, word) >> BigInt(addressBits));
    const value = BigInt.asUintN(addressBits, word);
    if (datagram[at] < 0x80) items.push({ id, address: Number(value) });
    else if (id <= STREAM_CONTROL) standard.set(id, value);
    else items.push({ id, immediate: datagram.subarray(at + idBytes, at + WORD) });
  }

  const [heap, size, offset, length] = [HEAP_COUNTER, HEAP_SIZE, PAYLOAD_OFFSET, PAYLOAD_LENGTH].map((id) =>
    standard.get(id),
  );
  if (heap === undefined || offset === undefined || length === undefined) return "without a place in a heap";
  if (Number(length) !== datagram.length - payloadStart) return "not of the length that it states";
  if (size !== undefined && offset + length > size) return "beyond the end of its heap";
  return {
    heap,
    heapSize: size === undefined ? undefined : Number(size),
    offset: Number(offset),
    payload: datagram.subarray(payloadStart),
    items,
    endsStream: standard.get(STREAM_CONTROL) === STOP,
  };
}
