import { resolve } from "node:path";
import { listed } from "@freshet/input/listing";
import { type Hook, mergeProfiles, type Profiles } from "@freshet/pegasus/annotations";
import {
  ANY_PLATFORM,
  type Container,
  type Executable,
  type Platform,
  soleProgram,
  type Transformation,
} from "@freshet/pegasus/catalogs";
import { HOSTED_SITES_PROPERTY } from "@freshet/pegasus/catalogs/properties";
import { formatName, parseName } from "@freshet/pegasus/transformation-name";
import type { Job } from "@freshet/pegasus/workflow";
import { type Disk, LOCAL_SITE, pathOf } from "./disk.ts";
import type { Findings } from "./findings.ts";
import { type Copy, selectCopies } from "./replicas.ts";
import type { Scope } from "./scope.ts";
import { placeOf, type Task } from "./tasks.ts";

/** A program that is copied into a job's folder. */
export interface StagedProgram {
  readonly name: string;
  readonly copies: readonly Copy[];
}

/** How a transformation runs at one site. */
export interface Placement {
  readonly site: string;
  /** The path of an installed program, or one to be staged. */
  readonly program: string | StagedProgram;
  readonly helpers: readonly StagedProgram[];
  readonly container?: Container;
  /** The container's image, if it is a file on the user's host that other hosts must be sent. */
  readonly image?: StagedProgram;
  /** The script that sets up a job's environment: its path at the site, or one to be staged. */
  readonly setup?: string | StagedProgram;
  /** The site is one of a hosted catalog that is not at hand, so any agent stands in for it. */
  readonly isAnywhere: boolean;
  /** The catalogs' profiles, which win over the job's. */
  readonly profiles: Profiles;
  readonly hooks: readonly Hook[];
}

interface Entry {
  transformation: Transformation;
  executable: Executable;
}

function suits(program: Platform, site: Platform): boolean {
  const plain = (text: string): string => text.toLowerCase().replace("amd64", "x86_64");
  const keys = ["arch", "os", "osRelease", "osVersion"] as const;
  return keys.every((key) => !program[key] || !site[key] || plain(program[key]) === plain(site[key]));
}

/** Chooses a site and a program for each job of one scope. Jobs of a transformation take turns at its sites. */
export class SiteSelector {
  private readonly choices = new Map<string, { placements: Placement[]; turn: number }>();
  private readonly setups = new Map<string, StagedProgram | undefined>();
  private readonly scope: Scope;
  private readonly disk: Disk;
  private readonly findings: Findings;

  constructor(scope: Scope, disk: Disk, findings: Findings) {
    this.scope = scope;
    this.disk = disk;
    this.findings = findings;
  }

  /** Undefined if the job can run nowhere, which is reported once for each transformation. */
  place(task: Task, job: Job, preferredSite?: string): Placement | undefined {
    const name = formatName(job);
    const wishes = { ...this.scope.profiles.selector, ...job.profiles.hints, ...job.profiles.selector };
    const wish = wishes["execution.site"] ?? wishes.execution_site ?? wishes.executionpool ?? "";
    const extras = task.uses.filter(({ executable }) => executable).map(({ lfn }) => lfn);
    const key = wish || wishes.pfn || extras.length > 0 ? [name, wish, wishes.pfn, ...extras].join("\0") : name;
    let choice = this.choices.get(key);
    if (!choice) {
      const entries = this.entriesOf(
        name,
        wishes.pfn && { site: wish || LOCAL_SITE, pfn: wishes.pfn, installed: true },
      );
      const sites = wish ? [wish] : this.sitesFor(entries);
      const reasons = new Set<string>();
      const placements = sites.flatMap((site) => this.placeAt(site, name, entries, extras, reasons) ?? []);
      if (placements.length === 0) this.report(task, name, entries, sites, reasons);
      // The site `local` stands for the submit host, which is used only if nothing else will do or it is asked for.
      const away = placements.filter(({ site }) => site !== LOCAL_SITE || this.scope.options.sites.length > 0);
      choice = { placements: away.length > 0 ? away : placements, turn: 0 };
      this.choices.set(key, choice);
    }
    const preferred = choice.placements.find(({ site }) => site === preferredSite);
    const placement: Placement | undefined = preferred ?? choice.placements[choice.turn++ % choice.placements.length];
    const setup = placement && this.setupOf(task, job, placement);
    return placement && setup ? { ...placement, setup } : placement;
  }

  private entriesOf(name: string, hinted?: "" | Pick<Executable, "site" | "pfn" | "installed">): Entry[] {
    const entries = this.scope
      .entriesOf(name)
      .flatMap((transformation) => transformation.executables.map((executable) => ({ transformation, executable })));
    // Pegasus 5 looks in this folder unasked.
    const { folder, transformationsDir } = this.scope.options;
    const pfn = resolve(folder, transformationsDir || "transformations", `./${parseName(name).name}`);
    const isInFolder = entries.length === 0 && this.disk.sees(LOCAL_SITE) && this.disk.size(pfn) !== undefined;
    const given = hinted || (isInFolder && { site: LOCAL_SITE, pfn, installed: false });
    if (!given) return entries;
    const transformation = soleProgram(name, given);
    return [{ transformation, executable: transformation.executables[0] }];
  }

  /** Those that the user allows; or else where the program is, and for a stageable one every site that computes. */
  private sitesFor(entries: Entry[]): string[] {
    if (this.scope.options.sites.length > 0) return this.scope.options.sites;
    // The site of a program in a container may be a mere label, which no catalog or agent has.
    const isBound = ({ installed, container, site }: Executable): boolean =>
      installed && (!container || site === LOCAL_SITE || this.scope.sites.has(site));
    const installedAt = entries
      .filter(({ executable }) => isBound(executable))
      .map(({ executable }) => executable.site);
    if (installedAt.length === entries.length) return [...new Set(installedAt)];
    const computing = [...this.scope.sites.values()].filter(
      ({ name, grids, profiles }) => grids.length > 0 || profiles.pegasus?.style || name === "condorpool",
    );
    return [...new Set([...installedAt, ...computing.map(({ name }) => name), LOCAL_SITE])];
  }

  private placeAt(
    site: string,
    name: string,
    entries: Entry[],
    extras: string[],
    reasons: Set<string>,
  ): Placement | undefined {
    const main = this.programAt(site, entries, reasons);
    if (!main) return undefined;
    const { transformation, executable } = main.entry;
    const parts = this.scope.entriesOf(name).filter((part) => part === transformation || part.executables.length === 0);
    const helpers: StagedProgram[] = [];
    const needed = new Set([...parts.flatMap(({ requires }) => requires), ...extras]);
    for (const other of needed) {
      if (other === name || other === transformation.name) continue;
      const helper = this.programAt(site, this.entriesOf(other), reasons);
      if (!helper) {
        reasons.add(`it needs ${other}, which has no program for the site ${site}`);
        return undefined;
      }
      if (typeof helper.program !== "string") helpers.push(helper.program);
      for (const part of this.scope.entriesOf(other)) for (const next of part.requires) needed.add(next);
    }
    const container = this.containerNamed(executable.container);
    if (executable.container && !container) {
      reasons.add(`its container "${executable.container}" is not in the catalog`);
      return undefined;
    }
    // A site's PATH and the like describe its hosts, and would mislead a program in a container.
    const ofSite = this.scope.sites.get(site)?.profiles;
    const atSite = { ...ofSite, ...(container && { env: {} }) };
    const profiles = mergeProfiles(atSite, container?.profiles ?? {}, transformation.profiles, executable.profiles);
    const values = [executable.pfn, container?.image ?? "", ...(container?.mounts ?? [])];
    // Nothing here reads PEGASUS_HOME, which many site catalogs set from a variable of Pegasus's own scripts.
    const { PEGASUS_HOME: _, ...env } = profiles.env ?? {};
    this.scope.requireVariables([...values, ...Object.values(env)], `transformation "${name}"`, this.findings);
    const { properties, hostedSiteCatalog } = this.scope.options;
    return {
      site,
      program: main.program,
      helpers,
      container,
      image: container && this.imageOf(container),
      isAnywhere: site !== LOCAL_SITE && HOSTED_SITES_PROPERTY in properties && !hostedSiteCatalog,
      profiles,
      hooks: parts.flatMap(({ hooks }) => hooks),
    };
  }

  private containerNamed(name = ""): Container | undefined {
    const container = this.scope.containers.get(name);
    if (container?.type !== "singularity") return container;
    return { ...container, image: pathOf(container.image, this.scope.options.folder) ?? container.image };
  }

  private imageOf({ type, image }: Container): StagedProgram | undefined {
    if (type !== "singularity" || this.scope.options.embedded || !this.disk.sees(LOCAL_SITE)) return undefined;
    const size = image.startsWith("/") ? this.disk.size(image) : undefined;
    return size === undefined
      ? undefined
      : { name: ".freshet-image", copies: [{ location: image, site: LOCAL_SITE, size }] };
  }

  /** The variable names a script at the site. The profile names one on the user's host, and on `local` counts everywhere. */
  private setupOf(task: Task, job: Job, { site, profiles }: Placement): Placement["setup"] {
    const { sites, options } = this.scope;
    const layers = [profiles, sites.get(site)?.profiles, job.profiles, this.scope.profiles];
    const path = layers.find((layer) => layer?.env?.PEGASUS_LITE_ENV_SOURCE)?.env?.PEGASUS_LITE_ENV_SOURCE;
    if (path) return path;
    layers.push(sites.get(LOCAL_SITE)?.profiles);
    const pfn = layers.find((layer) => layer?.pegasus?.pegasus_lite_env_source)?.pegasus?.pegasus_lite_env_source;
    if (!pfn) return undefined;
    if (!this.setups.has(pfn)) {
      const name = ".freshet-setup";
      const { usable, rejected } = selectCopies([{ lfn: name, pfn, site: LOCAL_SITE }], options.folder, this.disk);
      this.setups.set(pfn, usable.length > 0 ? { name, copies: usable } : undefined);
      const remedy = "Mend the profile pegasus_lite_env_source.";
      for (const message of rejected) this.findings.obstacle({ ...placeOf(task), message, remedy });
    }
    return this.setups.get(pfn);
  }

  /** An installed program if the site has one, and otherwise a stageable one from anywhere. */
  private programAt(
    site: string,
    entries: Entry[],
    reasons: Set<string>,
  ): { entry: Entry; program: Placement["program"] } | undefined {
    const { folder } = this.scope.options;
    const platform = this.scope.sites.get(site) ?? ANY_PLATFORM;
    const suitable = entries.filter(({ executable }) => {
      // A container goes wherever its job goes, and with it the programs that are installed in it.
      if (executable.installed && executable.site !== site && !executable.container) return false;
      if (suits(executable, platform)) return true;
      reasons.add(`${executable.pfn} is for ${describe(executable)}, but the site ${site} is ${describe(platform)}`);
      return false;
    });
    const isHere = ({ executable }: Entry): number => Number(executable.site === site);
    for (const entry of suitable
      .filter(({ executable }) => executable.installed)
      .sort((a, b) => isHere(b) - isHere(a))) {
      const { pfn, container } = entry.executable;
      const isOnPath = !pfn.includes("/");
      const program = isOnPath ? pfn : (pathOf(pfn, folder) ?? pfn);
      if (isOnPath || container || !this.disk.sees(site) || this.disk.isProgram(program)) return { entry, program };
      reasons.add(
        this.disk.size(program) === undefined ? `there is no file ${program}` : `${program} is not executable`,
      );
    }
    const stageable = suitable.filter(({ executable }) => !executable.installed);
    const found = stageable.map(({ transformation: { name, sha256 }, executable: { pfn, site } }) =>
      selectCopies([{ lfn: name, pfn, site, sha256 }], folder, this.disk),
    );
    for (const reason of found.flatMap(({ rejected }) => rejected)) reasons.add(reason);
    const entry = stageable.find((_, index) => found[index].usable.length > 0);
    const copies = found.flatMap(({ usable }) => usable);
    return entry && { entry, program: { name: entry.transformation.name.replace(/^\.*$|\//g, "_"), copies } };
  }

  private report(task: Task, name: string, entries: Entry[], sites: string[], reasons: Set<string>): void {
    let message = `${name} cannot run: ${[...reasons].join("; ")}`;
    let remedy = "Mend its entry in the transformation catalog.";
    if (entries.length === 0) {
      const similar = this.scope.namesLike(name).filter((other) => other !== name);
      message = `${name} is not in the transformation catalog${similar.length > 0 ? `, which has ${listed(similar)}` : ""}`;
      remedy = "Add it to transformations.yml or tc.txt, in the folder where you run freshet.";
    } else if (reasons.size === 0) {
      const elsewhere = [...new Set(entries.map(({ executable }) => executable.site))];
      message = `${name} is installed at ${listed(elsewhere)}, and not at ${listed(sites)}`;
      remedy = "Name one of its sites in --sites, or add an entry to the transformation catalog.";
    }
    this.findings.obstacle({ ...placeOf(task), message, remedy });
  }
}

function describe({ arch, os, osRelease, osVersion }: Platform): string {
  return [arch, os, osRelease, osVersion].filter(Boolean).join(" ");
}
