import { join } from "node:path";
import { compileRegex, fillGroups, firstMatches, regexFault } from "@freshet/input/patterns";
import { inputError } from "@freshet/input/problems";
import type { Replica } from "@freshet/pegasus/catalogs";
import { INPUT_ONLY, type Inheritance, type ReplicaEntry } from "@freshet/pegasus/inheritance";
import { type Disk, LOCAL_SITE } from "./disk.ts";

/** One place in which the user says where logical files are. */
export interface Listing {
  /** Prepares for these names, which is quicker than to be asked for each. */
  load?(lfns: readonly string[]): void;
  find(lfn: string): readonly Replica[] | undefined;
  /** Whether it has the name itself, and not through a pattern. */
  spells(lfn: string): boolean;
  /** The same for a sub-workflow that is planned during the run. */
  handDown(): Inheritance["replicas"];
}

export function replicaOf({ lfn, pfn, site, attributes }: ReplicaEntry): Replica {
  const isSha256 = (attributes["checksum.type"] ?? "sha256").toLowerCase() === "sha256";
  return {
    lfn,
    pfn,
    site,
    regex: attributes.regex === "true",
    isInputOnly: INPUT_ONLY in attributes,
    sha256: isSha256 ? attributes["checksum.value"] : undefined,
  };
}

function entryOf({ lfn, pfn, site, regex, isInputOnly, sha256 }: Replica): ReplicaEntry {
  return {
    lfn,
    pfn,
    site,
    attributes: {
      ...(regex && { regex: "true" }),
      ...(isInputOnly && { [INPUT_ONLY]: "true" }),
      ...(sha256 && { "checksum.value": sha256 }),
    },
  };
}

export function folderListing(folder: string, disk: Disk): Listing {
  const spells = (lfn: string): boolean => disk.size(join(folder, lfn)) !== undefined;
  return {
    find: (lfn) => (spells(lfn) ? [{ lfn, pfn: join(folder, lfn), site: LOCAL_SITE }] : undefined),
    spells,
    handDown: () => [folder],
  };
}

/** The replicas whose name is the same regular expression. */
interface Pattern {
  readonly regex: RegExp;
  readonly replicas: Replica[];
}

export class CatalogListing implements Listing {
  private readonly named = new Map<string, Replica[]>();
  private readonly patterns = new Map<string, Pattern>();
  private readonly matched = new Map<string, Replica[] | undefined>();
  private readonly inline: readonly Replica[];
  private readonly paths: readonly string[];

  /** `filed` are the entries that were read from `paths`. */
  constructor(inline: readonly Replica[], filed: readonly ReplicaEntry[] = [], paths: readonly string[] = []) {
    // Entries that came with a request are in no file that a sub-workflow could read again.
    this.inline = paths.length > 0 ? inline : [...inline, ...filed.map(replicaOf)];
    this.paths = paths;
    for (const replica of [...inline, ...filed.map(replicaOf)]) {
      if (replica.regex) this.patternOf(replica.lfn).replicas.push(replica);
      else if (!this.named.get(replica.lfn)?.push(replica)) this.named.set(replica.lfn, [replica]);
    }
  }

  load(lfns: readonly string[]): void {
    if (this.patterns.size === 0) return;
    for (const lfn of lfns) this.matched.set(lfn, undefined);
    for (const { rule, match } of firstMatches([...this.patterns.values()], lfns)) {
      const [lfn] = match;
      const replicas = rule.replicas.map((replica) => ({ ...replica, lfn, pfn: fillGroups(replica.pfn, match) }));
      this.matched.set(lfn, replicas);
    }
  }

  find(lfn: string): readonly Replica[] | undefined {
    if (this.named.has(lfn) || this.patterns.size === 0) return this.named.get(lfn);
    if (!this.matched.has(lfn)) this.load([lfn]);
    return this.matched.get(lfn);
  }

  spells(lfn: string): boolean {
    return this.named.has(lfn);
  }

  handDown(): Inheritance["replicas"] {
    return [...(this.inline.length > 0 ? [this.inline.map(entryOf)] : []), ...this.paths];
  }

  private patternOf(source: string): Pattern {
    const fault = regexFault(source);
    if (fault) throw inputError(fault.message, fault.remedy, { place: `replica "${source}"` });
    const pattern = this.patterns.get(source) ?? { regex: compileRegex(source), replicas: [] };
    this.patterns.set(source, pattern);
    return pattern;
  }
}
