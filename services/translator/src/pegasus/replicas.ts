import { join } from "node:path";
import type { PegasusReplicas } from "@freshet/api/pegasus";
import type { ReplicaCatalogServiceClient } from "@freshet/api/replica_catalog";
import { Replicas } from "@freshet/client/replicas";
import { percentDecoded } from "@freshet/input/urls";
import type { Replica } from "@freshet/pegasus/catalogs";
import type { Inheritance } from "@freshet/pegasus/inheritance";
import { CHANGED_DURING_A_RUN, REGISTERED } from "@freshet/pegasus/registration";
import { type Disk, LOCAL_SITE, pathOf } from "./disk.ts";
import { CatalogListing, folderListing, type Listing, replicaOf } from "./listing.ts";
import { type OwnEntry, sortEntries } from "./own-entries.ts";
import type { Scope } from "./scope.ts";
import { NO_WRITER, type Version } from "./version.ts";

const FETCHABLE = /^(https?|s3s?|scp|sftp):\/\//i;

/** A replica that a stage-in can try. */
export interface Copy {
  /** An absolute path, or a URL. */
  readonly location: string;
  /** The site whose agents can open the path. Empty for a URL, which any can. */
  readonly site: string;
  /** For a URL, the site that the catalog gives it, whose profiles may name credentials. */
  readonly server?: string;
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
      if (FETCHABLE.test(pfn)) usable.push({ location: pfn, site: "", server: site, sha256 });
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

function listingOf({ replicas, path }: PegasusReplicas): Listing {
  return path ? new CatalogListing([], replicas, [path]) : new CatalogListing(replicas.map(replicaOf));
}

/**
 * Finds copies of logical files. Of the places that the user lists, the first that has a name hides the rest, and a
 * sub-workflow's come before those of the workflow around it. What earlier runs registered comes last.
 */
export class ReplicaFinder {
  private readonly listings = new Map<Scope, Listing[]>();
  private readonly registered = new Map<string, ReturnType<typeof sortEntries>>();
  private readonly confirmed = new Map<string, Replica[]>();
  private readonly root: Scope;
  private readonly disk: Disk;
  private readonly service?: Replicas;

  constructor(root: Scope, disk: Disk, service?: ReplicaCatalogServiceClient) {
    const { options, workflow } = root;
    this.root = root;
    this.disk = disk;
    this.service = service && new Replicas(service);
    const paths = options.replicaFlags.filter((_, index) => index % 2 === 1);
    this.listings.set(root, [
      ...options.preferredReplicas.map(listingOf),
      new CatalogListing(workflow.replicas, options.replicas, paths),
      ...options.inheritedReplicas.map(listingOf),
    ]);
  }

  addSubWorkflow(scope: Scope, inputFolders: readonly string[]): void {
    const folders = inputFolders.map((folder) => folderListing(folder, this.disk));
    this.listings.set(scope, [...folders, new CatalogListing(scope.workflow.replicas)]);
  }

  /** Asks the patterns and the service about these names, all at once. Only names that were loaded count as registered. */
  async load(lfns: readonly string[]): Promise<void> {
    for (const listing of this.listings.get(this.root) ?? []) listing.load?.(lfns);
    for (const [lfn, entries] of (await this.service?.lookup(lfns)) ?? []) {
      if (entries.length > 0) this.registered.set(lfn, sortEntries(entries));
    }
  }

  /** Whether this very workflow says where the file is. */
  isListedBy(scope: Scope, lfn: string): boolean {
    return this.listingIn(scope, lfn) !== undefined || (scope === this.root && this.inInputFolder(lfn).length > 0);
  }

  /** The copies of an input. Of those that runs have registered, older ones with other content do not count. */
  copiesOf(lfn: string, scope: Scope = this.root): Copies {
    const own = this.ownEntriesOf(lfn).map(({ replica }) => replica);
    return this.copiesWith(
      own.filter(({ sha256 }) => sha256 === own[0].sha256),
      lfn,
      scope,
    );
  }

  /** The copies that stand for a job's output: the user's, and those registered ones that have been confirmed. */
  resultCopiesOf(lfn: string, scope: Scope): Copies {
    return this.copiesWith(this.confirmed.get(lfn) ?? [], lfn, scope);
  }

  /** The copies from which a file is staged in if no running job writes it. */
  stagedCopiesOf({ lfn, writer, use }: Version, scope: Scope): Copies {
    if (writer !== NO_WRITER) return this.resultCopiesOf(lfn, scope);
    // A checkpoint that an earlier run delivered may be that of other work.
    const isLeftOver = use.link === "checkpoint" && this.ownEntriesOf(lfn).length > 0;
    return this.inputCopiesOf(lfn, scope, isLeftOver ? this.copiesWith([], lfn, scope) : undefined);
  }

  /** Whether the user has a replica with which a job that would write the file can do without. */
  isListedResult(lfn: string, scope: Scope): boolean {
    if (this.copiesWith([], lfn, scope).usable.length === 0) return false;
    return !this.listingIn(this.ownerOf(lfn, scope), lfn)?.find(lfn)?.[0].isInputOnly;
  }

  /** What runs have registered under a name, the newest first. */
  ownEntriesOf(lfn: string): readonly OwnEntry[] {
    return this.registered.get(lfn)?.own ?? [];
  }

  /** Lets a registered copy stand for the output of its name. */
  confirm(replica: Replica): void {
    this.confirmed.set(replica.lfn, [...(this.confirmed.get(replica.lfn) ?? []), replica]);
  }

  /** By path: when a job last found that a file had changed since its workflow was planned. */
  async changesDuringRuns(): Promise<Map<string, string>> {
    const entries = (await this.service?.lookup([CHANGED_DURING_A_RUN]))?.get(CHANGED_DURING_A_RUN) ?? [];
    return new Map(entries.map(({ pfn, attributes }) => [pfn, attributes[REGISTERED.time]]));
  }

  select(replicas: readonly Replica[]): Copies {
    return selectCopies(replicas, this.root.options.folder, this.disk);
  }

  /** The copies of a file that the workflow needs, which may also lie in the folder `input`. */
  inputCopiesOf(lfn: string, scope: Scope = this.root, { usable, rejected } = this.copiesOf(lfn, scope)): Copies {
    const isSettled =
      this.ownerOf(lfn, scope) !== this.root || (usable.length > 0 && this.listingIn(this.root, lfn)?.spells(lfn));
    return { usable: isSettled ? usable : [...this.inInputFolder(lfn), ...usable], rejected };
  }

  /** Everything that a workflow can see, for a sub-workflow of it that is planned during the run. */
  handDown(scope: Scope): Inheritance["replicas"] {
    const own = this.listings.get(scope)?.flatMap((listing) => listing.handDown()) ?? [];
    return scope.parent ? [...own, ...this.handDown(scope.parent)] : own;
  }

  /** The user's copies, and after them these of Freshet's own. */
  private copiesWith(own: readonly Replica[], lfn: string, scope: Scope): Copies {
    const owner = this.ownerOf(lfn, scope);
    const named = this.listingIn(owner, lfn)?.find(lfn) ?? [];
    // What was inserted under the name may be another workflow's file.
    const inserted = (owner === this.root && this.registered.get(lfn)?.inserted) || [];
    const registered = owner === this.root || own === this.confirmed.get(lfn) ? [...inserted, ...own] : [];
    if (named.length + registered.length === 0) return NO_COPIES;
    const [first, second] = [this.select(named), this.select(registered)];
    const others = second.usable.filter(({ location }) => !first.usable.some((copy) => copy.location === location));
    return { usable: [...first.usable, ...others], rejected: [...first.rejected, ...second.rejected] };
  }

  /** The nearest workflow that lists the file, or else the outermost. */
  private ownerOf(lfn: string, scope: Scope): Scope {
    return !scope.parent || this.listingIn(scope, lfn) ? scope : this.ownerOf(lfn, scope.parent);
  }

  private listingIn(scope: Scope, lfn: string): Listing | undefined {
    return this.listings.get(scope)?.find((listing) => listing.find(lfn));
  }

  /** Pegasus 5 looks there unasked. */
  private inInputFolder(lfn: string): readonly Copy[] {
    if (!this.disk.sees(LOCAL_SITE)) return [];
    return selectCopies([{ lfn, pfn: join(this.root.options.folder, "input", lfn), site: LOCAL_SITE }], "/", this.disk)
      .usable;
  }
}
