import { lstat, readdir, realpath, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { PathRole, type SessionSpan, SurveyFoldersResponse, type UserPath } from "@freshet/api/provenance";
import { hasErrorCode } from "@freshet/input/problems";
import { PRIVATE_FOLDER } from "../data/bytes/disk.ts";
import { resolvePath } from "../data/files/naming.ts";
import { PathTracer } from "./paths.ts";

/** A session's times come from the catalog's clock, and a file's from this host's or a file server's. */
const BIRTH_SLACK_MS = 1_000;
const CHANGE_SLACK_MS = 60_000;
/** What a session leaves in its private folder. A state folder has the same name, but other entries. */
const PRIVATE_ENTRIES = /^(logs|claims|saved|copies|adopted|second|tmp|memory\.pack.*)$/;

export interface SurveyQuestion {
  sessions: SessionSpan[];
  known: string[];
  paths: UserPath[];
}

/** Describes the folders of the sessions asked about and of those that exist no more. Of others it only tells who uses them. */
export async function* surveyFolders(workDir: string, question: SurveyQuestion): AsyncGenerator<SurveyFoldersResponse> {
  const used = await usedEntries(workDir, question.paths);
  const asked = new Map(question.sessions.map((span) => [span.session, span]));
  const known = new Set(question.known);
  for (const entry of await readdir(workDir, { withFileTypes: true })) {
    const { name: session } = entry;
    const folder = join(workDir, session);
    const span = asked.get(session);
    const users = [...(used.get(session)?.values() ?? [])];
    if (!span && known.has(session)) {
      if (users.length > 0) yield SurveyFoldersResponse.create({ session, folder, used: users });
      continue;
    }
    if (!span && !(entry.isDirectory() && (await wasSessionFolder(folder)))) continue;
    // Where the folder is a link or a file, it was put there by the user.
    const inside = entry.isDirectory() ? await inspect(folder, span) : { bytes: 0, foreign: folder, changed: "" };
    yield { session, folder, used: users, ...inside };
  }
}

/** By entry of the work folder, and then by the session that uses it. */
async function usedEntries(workDir: string, paths: UserPath[]): Promise<Map<string, Map<string, UserPath>>> {
  const tracer = new PathTracer(await realpath(workDir));
  const used = new Map<string, Map<string, UserPath>>();
  for (const given of paths) {
    const { session, unresolved } = given;
    const path = unresolved ? resolvePath(given.path, { session, dir: join(workDir, session) }) : given.path;
    for (const entry of await tracer.entriesOn(path)) {
      if (given.role === PathRole.OUTPUT && entry === session) continue;
      used.set(entry, (used.get(entry) ?? new Map()).set(session, { ...given, path, unresolved: false }));
    }
  }
  return used;
}

async function wasSessionFolder(folder: string): Promise<boolean> {
  try {
    const entries = await readdir(join(folder, PRIVATE_FOLDER));
    return entries.length > 0 && entries.every((name) => PRIVATE_ENTRIES.test(name));
  } catch (error) {
    if (hasErrorCode(error, "ENOENT", "ENOTDIR", "EACCES")) return false;
    throw error;
  }
}

type Inside = Pick<SurveyFoldersResponse, "bytes" | "foreign" | "changed">;

/** Symbolic links are not followed, just as a removal does not follow them. */
async function inspect(root: string, span: SessionSpan | undefined): Promise<Inside> {
  const inside: Inside = { bytes: 0, foreign: "", changed: "" };
  const { dev } = await stat(dirname(root));
  const privateFolder = join(root, PRIVATE_FOLDER);
  const pending = [root];
  for (let path = pending.pop(); path !== undefined; path = pending.pop()) {
    const stats = await lstat(path);
    if (stats.isDirectory()) {
      if (stats.dev !== dev) inside.foreign ||= path;
      else for (const name of await readdir(path)) pending.push(join(path, name));
    } else if (stats.isFile()) {
      inside.bytes += stats.size;
      // A file with another name elsewhere is not lost.
      if (!span || stats.nlink > 1 || path.startsWith(`${privateFolder}/`)) continue;
      if (stats.birthtimeMs > 0 && stats.birthtimeMs < span.createdAt - BIRTH_SLACK_MS) inside.foreign ||= path;
      if (stats.mtimeMs > span.endedAt + CHANGE_SLACK_MS) inside.changed ||= path;
    }
  }
  return inside;
}
