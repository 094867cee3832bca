/** Where no app takes this long, the order and the places of apps matter less than planning them would cost. */
export const NOTABLE_SECONDS = 0.1;

/** About what gigabit Ethernet carries. */
const BYTES_PER_SECOND = 100e6;

/** Whether a weight is what a node gets when its author says nothing: 0, the translators' 1, or EAGLE's 5. */
export function isPlaceholder(weight: number): boolean {
  return weight === 0 || weight === 1 || weight === 5;
}

/** The weight of a data drop of this size. */
export function transferSeconds(bytes: number): number {
  return bytes / BYTES_PER_SECOND;
}

/** Of the values that are not NaN. NaN if there are none. */
export function meanOfKnown(values: Iterable<number>): number {
  let sum = 0;
  let count = 0;
  for (const value of values) {
    if (Number.isNaN(value)) continue;
    sum += value;
    count++;
  }
  return sum / count;
}
