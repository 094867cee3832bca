import { posix, resolve } from "node:path";
import type { PegasusOutput } from "@freshet/api/pegasus";
import type { Params } from "@freshet/graph/graph";
import { listed } from "@freshet/input/listing";
import type { Problem } from "@freshet/input/problems";
import { LOCAL_SITE } from "./disk.ts";
import { CLASSES, type Drops } from "./drops.ts";
import type { Copies, Copy } from "./replicas.ts";
import type { Provenance } from "./reuse/work.ts";
import type { Scope } from "./scope.ts";
import { destinationOf, type Place } from "./storage.ts";

const TRIES = 3;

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

/** The files that hold the secrets for a site's servers, as its profiles name them, or else those of `local`. */
function credentialsOf(site: string, scope: Scope): Record<string, string> {
  const layers = [scope.sites.get(site)?.profiles, scope.sites.get(LOCAL_SITE)?.profiles, scope.profiles];
  const named = (key: string, name: string): Record<string, string> => {
    const [path] = layers.flatMap((layer) => layer?.pegasus?.[name.toLowerCase()] ?? layer?.env?.[name] ?? []);
    return path ? { [key]: resolve(scope.options.folder, path) } : {};
  };
  return { ...named("credentials_file", "PEGASUS_CREDENTIALS"), ...named("ssh_key", "SSH_PRIVATE_KEY") };
}

/** Adds the apps that bring files in and deliver them. They take no cores, since they wait for disks and networks. */
export class Staging {
  readonly outputs: PegasusOutput[] = [];
  private readonly sharedParams = new Map<Scope, Map<string, Params>>();
  private readonly drops: Drops;

  constructor(drops: Drops) {
    this.drops = drops;
  }

  /** Fills a file from the first of its copies that works. */
  stageIn(file: number, lfn: string, copies: readonly Copy[], scope: Scope, optional = false): void {
    const replicas = copies.map(({ location, server, sha256 }) => ({
      location,
      ...(scope.verifiesChecksums && sha256 && { sha256 }),
      ...(server && credentialsOf(server, scope)),
    }));
    const params = {
      replicas,
      num_cpus: 0,
      ...(optional && { optional }),
      ...(scope.isOn("pegasus.transfer.links") && { link: true }),
      ...(copies[0]?.site && { execution_site: copies[0].site }),
      ...(copies.some(({ site }) => !site) && { n_tries: TRIES }),
    };
    this.drops.write(this.drops.addApp(`stage-in:${lfn}`, CLASSES.stageIn, params), file, lfn);
  }

  /** Gives the app. */
  stageOut(file: number, lfn: string, place: Place, register: boolean, scope: Scope, provenance?: Provenance): number {
    const common = this.stageOutParams(place, register && scope.isOn("pegasus.register", true), scope);
    const shared = provenance ? { ...common, provenance } : common;
    const isShortened = lfn.includes("/") && !scope.isOn("pegasus.register.deep", true);
    const params =
      place.name === lfn && !isShortened
        ? shared
        : { ...shared, file_name: place.name, registered_name: isShortened ? posix.basename(lfn) : lfn };
    const app = this.drops.addApp(`stage-out:${lfn}`, CLASSES.stageOut, params);
    this.drops.read(file, app, lfn);
    this.outputs.push({ lfn, destination: destinationOf(place), oid: this.drops.oidOf(app) });
    return app;
  }

  /** Apps that are given the same object share a template, which keeps a large workflow small. */
  private stageOutParams({ site, folder }: Place, register: boolean, scope: Scope): Params {
    const known = this.sharedParams.get(scope) ?? new Map<string, Params>();
    const key = `${register}\0${site}\0${folder}`;
    let params = known.get(key);
    if (!params) {
      const reach = folder.startsWith("/")
        ? { execution_site: site }
        : { n_tries: TRIES, ...credentialsOf(site, scope) };
      params = { storage: folder, site, register, num_cpus: 0, ...reach };
      this.sharedParams.set(scope, known.set(key, params));
    }
    return params;
  }
}
