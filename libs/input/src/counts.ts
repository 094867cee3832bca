/** Whole numbers by name, such as the resources that an agent offers. */
export type Counts = Readonly<Record<string, number>>;

const NAME = /^[\p{L}\d][\p{L}\d_.:/-]*$/u;
const MOST = 2 ** 31 - 1;

/** Reads an object, its JSON, or text such as `licence=2,disk=1`. Gives undefined for anything else. */
export function parseCounts(given: unknown): Counts | undefined {
  const entries = entriesOf(given);
  const isSound = ([name, count]: unknown[]): boolean =>
    NAME.test(String(name)) && typeof count !== "object" && /^\d+$/.test(String(count)) && Number(count) <= MOST;
  if (!entries?.every((entry) => entry.length === 2 && isSound(entry))) return undefined;
  const counts = Object.fromEntries(entries.map(([name, count]) => [name, Number(count)]));
  return Object.keys(counts).length === entries.length ? counts : undefined;
}

/** A name such as `constructor` is a name like any other. */
export function countIn(counts: Counts | undefined, name: string): number {
  return counts && Object.hasOwn(counts, name) ? counts[name] : 0;
}

function entriesOf(given: unknown): unknown[][] | undefined {
  if (typeof given !== "string") {
    return typeof given === "object" && given !== null && !Array.isArray(given) ? Object.entries(given) : undefined;
  }
  if (!given.trimStart().startsWith("{")) {
    const pairs = given.split(",").filter((pair) => pair.trim() !== "");
    return pairs.map((pair) => pair.split("=").map((part) => part.trim()));
  }
  try {
    return Object.entries(JSON.parse(given));
  } catch {
    return undefined;
  }
}
