import type { Replica } from "@freshet/pegasus/catalogs";
import type { ReplicaEntry } from "@freshet/pegasus/inheritance";
import { REGISTERED } from "@freshet/pegasus/registration";
import { replicaOf } from "./listing.ts";

/** Release 0.1.0 registered outputs with exactly these attributes, and with no mark of its own. */
const OF_RELEASE_0_1 = "checksum.type checksum.value size";

/** An output that Freshet has registered, with the attributes that `REGISTERED` describes. */
export interface OwnEntry {
  readonly replica: Replica;
  readonly time: string;
  readonly content?: string;
  readonly work?: string;
  readonly marks?: string;
}

/** Tells what runs have registered under one name from what users have inserted. In each list the newest is first. */
export function sortEntries(entries: readonly ReplicaEntry[]): { own: OwnEntry[]; inserted: Replica[] } {
  const own: OwnEntry[] = [];
  const inserted: Replica[] = [];
  for (const entry of entries.toReversed()) {
    const { [REGISTERED.time]: time, [REGISTERED.content]: content } = entry.attributes;
    const { [REGISTERED.work]: work, [REGISTERED.marks]: marks } = entry.attributes;
    const isOwn = time !== undefined || Object.keys(entry.attributes).sort().join(" ") === OF_RELEASE_0_1;
    if (isOwn) own.push({ replica: replicaOf(entry), time: time ?? "", content, work, marks });
    else inserted.push(replicaOf(entry));
  }
  // An entry that is registered again keeps its place in the catalog.
  return { own: own.sort((a, b) => Number(a.time < b.time) - Number(a.time > b.time)), inserted };
}
