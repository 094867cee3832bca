import { resolve } from "node:path";
import type { PegasusOutput } from "@freshet/api/pegasus";
import type { Params } from "@freshet/graph/graph";
import { listed } from "@freshet/input/listing";
import type { Problem } from "@freshet/input/problems";
import { LOCAL_SITE, pathOf } from "./disk.ts";
import { CLASSES, type Drops } from "./drops.ts";
import type { Findings } from "./findings.ts";
import type { Copies, Copy } from "./replicas.ts";
import type { Scope } from "./scope.ts";

const WRITABLE = /^(s3s?|scp|sftp):\/\//i;
const TRIES = 3;

/** A folder to which outputs are delivered. */
export interface Storage {
  readonly site: string;
  /** An absolute path at the site, or a URL. */
  readonly location: string;
}

type Where = Pick<Problem, "file" | "place">;

/** Whether a logical name stays inside the folder that it is put in, and is the only spelling of its path. */
export function isSafeName(lfn: string): boolean {
  return !/(^|\/)\.{0,2}(\/|$)/.test(lfn);
}

export function unsafeName(lfn: string, where: Where): Problem {
  const remedy = 'Use a relative name with no "." or ".." in its path, and give the real path in the replica catalog.';
  return { ...where, message: `"${lfn}" cannot be a logical file name`, remedy };
}

export function missingInput(lfn: string, { rejected }: Copies, where: Where): Problem {
  const why = rejected.length > 0 ? `has no usable replica: ${listed(rejected)}` : "is in no replica catalog";
  const remedy = "Say where it is in replicas.yml or rc.txt, or name its folder with --input-dir.";
  return { ...where, message: `the input "${lfn}" ${why}`, remedy };
}

/** Where a scope's outputs go: the storage of each output site. */
export function storagesOf(scope: Scope, findings: Findings): Storage[] {
  const { outputSites, outputDir, folder } = scope.options;
  const sites = [...new Set(outputSites.length > 0 ? outputSites : [LOCAL_SITE])];
  return sites.flatMap((site): Storage[] => {
    if (outputDir && (site === LOCAL_SITE || sites.length === 1))
      return [{ site, location: resolve(folder, outputDir) }];
    const directories = scope.sites.get(site)?.directories ?? [];
    const [directory] = ["sharedStorage", "localStorage"].flatMap((type) =>
      directories.filter((each) => each.type === type),
    );
    if (!directory && site === LOCAL_SITE) return [{ site, location: resolve(folder, "wf-output") }];
    const urls = directory?.servers.filter(({ operation }) => operation !== "get").map(({ url }) => url) ?? [];
    // Behind a server that we cannot talk to, such as GridFTP, the site's own agents still see the path.
    const given = urls.find((url) => WRITABLE.test(url) || pathOf(url, folder)) ?? directory?.path;
    const place = `site "${site}"`;
    if (given) {
      scope.requireVariables([given], place, findings);
      return [{ site, location: pathOf(given, folder) ?? given.replace(/\/+$/, "") }];
    }
    const remedy = "Give it a storage directory in the site catalog, or change --output-sites.";
    findings.obstacle({ file: scope.file, place, message: "there is nowhere to put outputs at this site", remedy });
    return [];
  });
}

export function destinationOf({ location }: Storage, lfn: string): string {
  return `${location === "/" ? "" : location}/${lfn}`;
}

function stageOutParams({ site, location }: Storage, register: boolean): Params {
  const reach = location.startsWith("/") ? { execution_site: site } : { n_tries: TRIES };
  return { storage: location, site, register, num_cpus: 0, ...reach };
}

/** Adds the apps that bring files in and deliver them. They take no cores, since they wait for disks and networks. */
export class Staging {
  readonly outputs: PegasusOutput[] = [];
  private readonly stageOutParams = new Map<Storage, { registering: Params; plain: Params }>();
  private readonly drops: Drops;
  private readonly verifies: boolean;

  constructor(drops: Drops, scope: Scope) {
    this.drops = drops;
    this.verifies = scope.property("pegasus.integrity.checking") !== "none";
  }

  /** Fills a file from the first of its copies that works. */
  stageIn(file: number, lfn: string, copies: readonly Copy[], optional = false): void {
    const replicas = copies.map(({ location, sha256 }) => ({ location, ...(this.verifies && sha256 && { sha256 }) }));
    const params = {
      replicas,
      num_cpus: 0,
      ...(optional && { optional }),
      ...(copies[0]?.site && { execution_site: copies[0].site }),
      ...(copies.some(({ site }) => !site) && { n_tries: TRIES }),
    };
    this.drops.write(this.drops.addApp(`stage-in:${lfn}`, CLASSES.stageIn, params), file, lfn);
  }

  /** Gives the app. */
  stageOut(file: number, lfn: string, storage: Storage, register: boolean): number {
    const params = this.stageOutParams.get(storage) ?? {
      registering: stageOutParams(storage, true),
      plain: stageOutParams(storage, false),
    };
    this.stageOutParams.set(storage, params);
    const app = this.drops.addApp(`stage-out:${lfn}`, CLASSES.stageOut, register ? params.registering : params.plain);
    this.drops.read(file, app, lfn);
    this.outputs.push({ lfn, destination: destinationOf(storage, lfn), oid: this.drops.oidOf(app) });
    return app;
  }
}
