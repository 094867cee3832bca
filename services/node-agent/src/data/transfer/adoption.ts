import { rename } from "node:fs/promises";
import { basename, dirname } from "node:path";
import { PathFinding_State, type PathMove, type RecordedPath } from "@freshet/api/node_agent";
import type { Content } from "@freshet/api/session";
import { entryAt, rawPath } from "@freshet/content/tree";
import { appendChunks } from "../bytes/disk.ts";
import { pathBeside } from "../bytes/replace-file.ts";
import type { DataDrop } from "../data-plane.ts";
import { copyTree } from "../files/copy-tree.ts";
import type { FileBackend } from "../files/file-backend.ts";
import { type Findings, stampToRecord, writtenByOthers } from "../files/findings.ts";
import { isInside, resolveLike } from "../files/naming.ts";
import { removeTree } from "../files/removal.ts";
import { bareStamp, MISSING, sight } from "../files/stamps.ts";
import { makeFolder, type SessionSpace } from "../session-space.ts";
import type { Copies } from "./copies.ts";
import { downloadTo, saveAt } from "./download.ts";
import type { Incoming } from "./peers.ts";

export interface Adopter {
  readonly space: SessionSpace;
  readonly files: FileBackend;
  readonly findings: Findings;
  readonly copies: Copies;
}

/**
 * Makes this host the home of a completed file or folder, whose `home` is still the agent that has it.
 * If that has lost it, `openCopy` gives its second copy.
 * No bytes are copied where this host sees them, and nothing outside the session's folder is ever replaced.
 */
export async function adoptPath(
  adopter: Adopter,
  drop: DataDrop,
  move: PathMove,
  signal: AbortSignal,
  openCopy?: () => Promise<Incoming>,
): Promise<Content> {
  const { space, files, findings, copies } = adopter;
  const from = move.from as RecordedPath;
  const { path, start } = from;
  const content = from.content as Content;
  const isMarker = bareStamp(content.stamp ?? "") === MISSING;
  async function lyingAt(location: string): Promise<Content> {
    const { stamp } = await sight(location, { except: writtenByOthers(path), signal });
    return { ...content, location, stamp: isMarker ? MISSING : stampToRecord(space, path, location, stamp) };
  }
  const named = isMarker ? undefined : await copies.handOver(drop.index, content);
  if (named !== undefined) return lyingAt(named);
  await copies.removeName(files.locationOf(drop));
  if (isMarker && !start) {
    await appendChunks(files.generatedPath(drop), []);
    return lyingAt(files.generatedPath(drop));
  }
  const own = path ? resolveLike(path, content.location, space) : files.generatedPath(drop);
  if (move.cameAlong) return lyingAt(own);
  const isInSight = (await findings.check(from, true, signal)).state === PathFinding_State.INTACT;
  const isSessions = isInside(space.dir, own);
  if (isInSight && (own === content.location || !(isSessions || move.isWrittenOn))) return lyingAt(content.location);

  const isFree = !(await entryAt(rawPath(own)));
  const mustBeAtOwn = move.isWrittenOn || !path;
  if (mustBeAtOwn && !isFree && !isSessions)
    throw new Error(`${own} cannot be moved to ${space.resources.agent}, which has another file there`);
  // A copy of a user's input does not belong among the user's files on another disk.
  const mayBeAtOwn = isFree && (isSessions || start !== undefined);
  const location = mustBeAtOwn || mayBeAtOwn ? own : space.privatePath("adopted", String(drop.index), basename(own));
  const part = pathBeside(location);
  makeFolder(dirname(location));
  try {
    // Hard links let it outlive the other agent's folder without disturbing those who read it there. What is still to
    // be updated is moved instead: an agent that has stalled may yet run its own update, which a link would pass on.
    if (isInSight)
      await copyTree(rawPath(content.location), rawPath(part), move.isWrittenOn && isSessions ? "move" : "link");
    else if (openCopy) await saveAt(part, await openCopy());
    else await downloadTo(part, await space.resources.peers(), { session: space.session, drop, content }, signal);
    if (isInside(space.dir, location)) await removeTree(rawPath(location));
    await rename(part, location);
  } finally {
    await removeTree(rawPath(part));
  }
  return lyingAt(location);
}
