import { readFile, realpath } from "node:fs/promises";
import { basename, dirname, join, relative } from "node:path";
import { type InspectPathsRequest, PathFacts_Kind as Kind, PathFacts } from "@freshet/api/node_agent";
import { fileStamp, statIfThere } from "@freshet/content/file-stamps";
import { unlessGone } from "@freshet/content/tree";
import { hasErrorCode } from "@freshet/input/problems";
import { ServerError, Status } from "@freshet/rpc/errors";
import { forEachLimited } from "@freshet/rpc/streams";
import type { Logger } from "@freshet/telemetry/log";
import { PRIVATE_FOLDER } from "../bytes/disk.ts";
import { Marks } from "./marks.ts";
import { isAtOrInside, resolvePath, type SessionFolder } from "./naming.ts";
import { folderIdentity } from "./stamps.ts";

const PATHS_AT_ONCE = 32;
/** What these hide is reported by the drop that meets it, with its name. */
const UNREACHABLE = ["EACCES", "EPERM", "ENAMETOOLONG", "ERR_INVALID_ARG_VALUE"];

/** Says what lies at paths on this host, and finds out by trying whether other agents see the same file system there. */
export class Inspector {
  private readonly marks: Marks;

  constructor(
    private readonly agent: string,
    log: Logger,
  ) {
    this.marks = new Marks(agent, log);
  }

  async inspect(folder: SessionFolder, { paths, token, removeMarks }: InspectPathsRequest): Promise<PathFacts[]> {
    if (!/^[\w-]*$/.test(token)) throw new ServerError(Status.INVALID_ARGUMENT, "the token is no file name");
    if (removeMarks) await this.marks.remove(token);
    const [home, claims] = await Promise.all([withoutLinks(folder.dir), claimsIn(folder.dir)]);
    const facts: PathFacts[] = [];
    await forEachLimited([...paths.keys()], PATHS_AT_ONCE, async (at) => {
      const path = resolvePath(paths[at], folder);
      const found = await this.factsOf(path, folder.dir, home.path, token).catch((error) =>
        hasErrorCode(error, ...UNREACHABLE) ? { key: path, disk: this.agent } : Promise.reject(error),
      );
      facts[at] = PathFacts.create({ ...found, claimed: claims.size > 0 && claims.has(encodeURI(path)) });
    });
    return facts;
  }

  close(): Promise<void> {
    return this.marks.close();
  }

  private async factsOf(path: string, dir: string, realDir: string, token: string): Promise<Partial<PathFacts>> {
    if (isAtOrInside(dir, path)) return { key: relative(dir, path), disk: this.agent };
    const real = await withoutLinks(path);
    if (isAtOrInside(realDir, real.path)) return { key: relative(realDir, real.path), disk: this.agent };
    const stats = await statIfThere(path);
    const kind = !stats
      ? Kind.UNSPECIFIED
      : stats.isFile()
        ? Kind.FILE
        : stats.isDirectory()
          ? Kind.FOLDER
          : Kind.OTHER;
    // A folder may be a mount point, so the mark goes into it, and not beside it.
    const folder = stats && kind !== Kind.FOLDER ? dirname(real.path) : real.existing;
    const identity = stats?.isFile() ? fileStamp(stats) : folderIdentity(folder);
    const disk = kind === Kind.OTHER ? this.agent : (token && (await this.marks.firstIn(folder, token))) || identity;
    return { key: real.path, kind, disk };
  }
}

/** The path with every link in its existing part followed, and that part. */
async function withoutLinks(path: string): Promise<{ path: string; existing: string }> {
  const real = await realpath(path).catch(unlessGone);
  if (real !== undefined) return { path: real, existing: real };
  const outer = await withoutLinks(dirname(path));
  return { path: join(outer.path, basename(path)), existing: outer.existing };
}

/**
 * The paths that release 0.1.0 noted as made by the session, in lines of `DROP PATH .`. A later line with -1 for the
 * drop only says that the path came to be shared, or was removed.
 */
async function claimsIn(dir: string): Promise<Set<string>> {
  const journal = await readFile(join(dir, PRIVATE_FOLDER, "claims"), "latin1").catch(unlessGone);
  const claims = new Set<string>();
  for (const [, drop, path] of journal?.matchAll(/^(-1|\d+) (\/\S*) \.\r?$/gm) ?? []) {
    if (drop !== "-1") claims.add(path);
  }
  return claims;
}
