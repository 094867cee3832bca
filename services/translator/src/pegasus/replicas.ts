import { join } from "node:path";
import type { PegasusOptions } from "@freshet/api/pegasus";
import type { Replica as Entry, ReplicaCatalogServiceClient } from "@freshet/api/replica_catalog";
import { Replicas } from "@freshet/client/replicas";
import { compileRegex, fillGroups, firstMatches, regexFault } from "@freshet/input/patterns";
import { inputError } from "@freshet/input/problems";
import { percentDecoded } from "@freshet/input/urls";
import type { Replica } from "@freshet/pegasus/catalogs";
import { type Disk, LOCAL_SITE, pathOf } from "./disk.ts";

const FETCHABLE = /^(https?|s3s?|scp|sftp):\/\//i;

/** A replica that a stage-in can try. */
export interface Copy {
  /** An absolute path, or a URL. */
  readonly location: string;
  /** The site whose agents can open the path. Empty for a URL, which any can. */
  readonly site: string;
  readonly sha256?: string;
  readonly size?: number;
}

export interface Copies {
  /** Best first. */
  readonly usable: readonly Copy[];
  /** Why each of the others is of no use. */
  readonly rejected: readonly string[];
}

const NO_COPIES: Copies = { usable: [], rejected: [] };

/** Sorts out a file's replicas. Files come before URLs, and those of this site before those of others. */
export function selectCopies(replicas: readonly Replica[], folder: string, disk: Disk): Copies {
  const usable: Copy[] = [];
  const rejected: string[] = [];
  for (const { pfn, sha256, ...replica } of replicas) {
    const site = replica.site || LOCAL_SITE;
    const path = pathOf(pfn, folder);
    if (path === undefined) {
      if (FETCHABLE.test(pfn)) usable.push({ location: pfn, site: "", sha256 });
      else rejected.push(`${pfn.slice(0, pfn.indexOf(":"))}:// is not supported`);
    } else if (!disk.sees(site)) usable.push({ location: path, site, sha256 });
    else {
      // Pegasus takes a file URL literally, but tools that write catalogs often escape it.
      const location = path.includes("%") && disk.size(path) === undefined ? percentDecoded(path) : path;
      const size = disk.size(location);
      if (size === undefined) rejected.push(`there is no file ${path}`);
      else usable.push({ location, site, sha256, size });
    }
  }
  const distance = ({ site }: Copy): number => (site === LOCAL_SITE ? 0 : site ? 1 : 2);
  return { usable: usable.sort((a, b) => distance(a) - distance(b)), rejected };
}

function replicaOf({ lfn, pfn, site, attributes }: Entry): Replica {
  const isSha256 = (attributes["checksum.type"] ?? "sha256").toLowerCase() === "sha256";
  return {
    lfn,
    pfn,
    site,
    regex: attributes.regex === "true",
    sha256: isSha256 ? attributes["checksum.value"] : undefined,
  };
}

/** The replicas whose name is the same regular expression. */
interface Pattern {
  readonly regex: RegExp;
  readonly replicas: Replica[];
}

/** Finds copies of logical files: what the user names first, then what earlier runs registered. */
export class ReplicaFinder {
  private readonly named = new Map<string, Replica[]>();
  private readonly patterns = new Map<string, Pattern>();
  private readonly matched = new Map<string, Replica[]>();
  private readonly registered = new Map<string, Replica[]>();
  private readonly folders: string[] = [];
  private readonly options: PegasusOptions;
  private readonly disk: Disk;
  private readonly service?: Replicas;

  constructor(inline: readonly Replica[], options: PegasusOptions, disk: Disk, service?: ReplicaCatalogServiceClient) {
    this.options = options;
    this.disk = disk;
    this.service = service && new Replicas(service);
    this.addInline(inline);
    this.addInline(options.replicas.map(replicaOf));
    // Pegasus 5 looks here unasked.
    this.addFolders([join(options.folder, "input")]);
  }

  addInline(replicas: readonly Replica[]): void {
    for (const replica of replicas) {
      if (replica.regex) this.patternOf(replica.lfn).replicas.push(replica);
      else if (!this.named.get(replica.lfn)?.push(replica)) this.named.set(replica.lfn, [replica]);
    }
  }

  /** Folders in which to look for an input that no catalog has. */
  addFolders(folders: readonly string[]): void {
    if (this.disk.sees(LOCAL_SITE)) this.folders.push(...folders.filter((folder) => !this.folders.includes(folder)));
  }

  /** Asks the patterns and the service about these names, all at once. `copiesOf` knows only of names that were loaded. */
  async load(lfns: readonly string[]): Promise<void> {
    for (const { rule, match } of firstMatches([...this.patterns.values()], lfns)) {
      const [lfn] = match;
      const replicas = rule.replicas.map((replica) => ({ ...replica, lfn, pfn: fillGroups(replica.pfn, match) }));
      this.matched.set(lfn, replicas);
    }
    for (const [lfn, entries] of (await this.service?.lookup(lfns)) ?? []) {
      if (entries.length > 0) this.registered.set(lfn, entries.map(replicaOf).reverse());
    }
  }

  copiesOf(lfn: string): Copies {
    const named = this.named.get(lfn) ?? this.matched.get(lfn) ?? [];
    const registered = this.registered.get(lfn) ?? [];
    if (named.length + registered.length === 0) return NO_COPIES;
    const [first, second] = [named, registered].map((each) => selectCopies(each, this.options.folder, this.disk));
    const others = second.usable.filter(({ location }) => !first.usable.some((copy) => copy.location === location));
    return { usable: [...first.usable, ...others], rejected: [...first.rejected, ...second.rejected] };
  }

  /** The same for a file that the workflow needs, which may also lie in an input folder. */
  inputCopiesOf(lfn: string): Copies {
    const { usable, rejected } = this.copiesOf(lfn);
    if (this.named.has(lfn) && usable.length > 0) return { usable, rejected };
    const inFolders = this.folders.map((folder) => ({ lfn, pfn: join(folder, lfn), site: LOCAL_SITE }));
    return { usable: [...selectCopies(inFolders, "/", this.disk).usable, ...usable], rejected };
  }

  private patternOf(source: string): Pattern {
    const fault = regexFault(source);
    if (fault) throw inputError(fault.message, fault.remedy, { place: `replica "${source}"` });
    const pattern = this.patterns.get(source) ?? { regex: compileRegex(source), replicas: [] };
    this.patterns.set(source, pattern);
    return pattern;
  }
}
