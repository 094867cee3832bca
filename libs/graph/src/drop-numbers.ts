declare const numbering: unique symbol;

/** A drop's index in its session's whole graph. It never changes, so the record, the protos and stored data use it. */
export type DropIndex = number & { readonly [numbering]: "index in the graph" };

/**
 * A drop's position in one share, which numbers its drops afresh so that its tables are dense. It means nothing on
 * another host or in another epoch, so it must not be sent, stored or kept beyond its share.
 */
export type SharePosition = number & { readonly [numbering]: "position in a share" };

/** Where a loop over a share's drops begins. */
export const FIRST_POSITION = 0 as SharePosition;

/** A column with a value for each drop of a share. Nothing but a position can look one up. */
export type ByPosition<Value> = Record<SharePosition, Value> & { readonly length: number };

/** An Int32Array whose elements are drops in one numbering. */
export type DropArray<Drop extends number> = {
  [at: number]: Drop;
  [Symbol.iterator](): ArrayIterator<Drop>;
  find(test: (drop: Drop) => unknown): Drop | undefined;
  some(test: (drop: Drop) => unknown): boolean;
  every(test: (drop: Drop) => unknown): boolean;
  filter(test: (drop: Drop) => unknown): DropArray<Drop>;
  subarray(begin: number, end: number): DropArray<Drop>;
} & Int32Array;
