/** The gateway sorts drops with this, and the page its other tables, so that all sort alike. */

export type SortKey = string | number | undefined;

const { compare } = new Intl.Collator("en", { numeric: true });

/** Numbers within text count by their value. Rows without a key come last in either direction, and ties keep their order. */
export function sortBy<T>(rows: readonly T[], keyOf: (row: T) => SortKey, descending = false): T[] {
  const sign = descending ? -1 : 1;
  const keyed = rows.map((row) => ({ row, key: keyOf(row) }));
  keyed.sort(({ key: a }, { key: b }) => {
    if (a === b) return 0;
    if (a === undefined || b === undefined) return a === undefined ? 1 : -1;
    return sign * (typeof a === "number" && typeof b === "number" ? a - b : compare(String(a), String(b)));
  });
  return keyed.map(({ row }) => row);
}
