import type { Replica } from "@freshet/api/replica_catalog";
import type { Variables } from "../config.ts";

/** Where a catalog's text came from. */
export interface Source {
  file: string;
  variables: Variables;
}

/** A way of writing a catalog down. */
export interface CatalogFormat {
  /** Every entry in order, repeats included. Throws an InputError with all that is wrong. */
  read(text: string, source: Source): Replica[];
  /** The text with each entry replaced by what `change` gives, or dropped, and `added` at the end. Comments stay. */
  edit(
    text: string,
    source: Source,
    change: (entry: Replica) => Replica | undefined,
    added: readonly Replica[],
  ): string;
  /** A whole catalog, piece by piece. */
  write(pages: AsyncIterable<readonly Replica[]>): AsyncIterable<string>;
}
