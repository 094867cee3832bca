import type { FreeSessionsRequest, FreeSessionsResponse } from "@freshet/api/scheduler";
import { type Agent, type Session, SessionState } from "@freshet/api/session";
import { getSession } from "@freshet/graph/record-reader";
import { hasEnded, sessionStateName } from "@freshet/graph/states";
import { hasStatus, ServerError, Status } from "@freshet/rpc/errors";
import type { Fleet } from "../sessions/fleet.ts";
import { protectingSessions, reasonOfOthers, reasonOfOwnInputs, reasonOfResults } from "./rules.ts";
import { type Folder, Surveyor, type SurveySources } from "./survey.ts";

/** Every deletion of a session comes through here, and removes folders only on agents that it has just surveyed. */
export class Cleanup {
  private readonly catalog: SurveySources["catalog"];
  private readonly surveyor: Surveyor;
  private readonly fleet: Fleet;

  constructor(sources: SurveySources, fleet: Fleet) {
    this.catalog = sources.catalog;
    this.surveyor = new Surveyor(sources);
    this.fleet = fleet;
  }

  /** Deletes one session that the user has picked, with its results. Gives the bytes freed. */
  async destroy(id: string): Promise<number> {
    const session = await getSession(this.catalog, id);
    const isActive = session.state === SessionState.DEPLOYING || session.state === SessionState.RUNNING;
    if (isActive) throw refusal(id, `it is ${sessionStateName(session.state)}`, "Cancel it first.");
    if (session.epoch === 0) return this.remove(session, []);
    const agents = await this.fleet.reachable();
    const { folders } = await this.surveyor.survey([session], agents);
    const reason = reasonOfOthers(folders.get(id) ?? []);
    if (reason) throw refusal(id, reason, "Move that elsewhere, or first remove the session or replica that names it.");
    const changed = await this.reasonOfState(session);
    if (changed) throw refusal(id, changed, "Try again once it has ended.");
    return this.remove(session, agents);
  }

  /** Frees sessions in bulk, where nobody has looked at each. So it also keeps whatever may be of worth to its owner. */
  async *free(request: FreeSessionsRequest): AsyncGenerator<FreeSessionsResponse> {
    const chosen: Session[] = [];
    for (const id of new Set(request.sessions)) chosen.push(await getSession(this.catalog, id));
    const agents = await this.fleet.reachable();
    const ended = chosen.filter(({ state }) => hasEnded(state));
    const { folders, persistentDrops } = await this.surveyor.survey(ended, agents);
    const protecting = protectingSessions([...folders.values()].flat());

    for (const session of chosen) {
      const { id } = session;
      const own = folders.get(id) ?? [];
      folders.delete(id);
      const kept =
        (await this.reasonOfState(session)) ??
        reasonOfOthers(own) ??
        reasonOfOwnInputs(own) ??
        (request.includeResults ? undefined : reasonOfResults(own, persistentDrops.get(id) ?? 0)) ??
        protecting.get(id);
      const bytes = kept || request.dryRun ? sizeOf(own) : await this.remove(session, agents);
      yield { session: id, orphan: false, bytes, kept: kept ?? "" };
    }
    if (request.listOrphans || request.freeOrphans) yield* this.freeOrphans(folders, request);
  }

  private async *freeOrphans(
    folders: Map<string, Folder[]>,
    { freeOrphans, dryRun }: FreeSessionsRequest,
  ): AsyncGenerator<FreeSessionsResponse> {
    for (const [session, own] of folders) {
      // It may have been submitted during the survey.
      if (await this.exists(session)) continue;
      const kept =
        reasonOfOthers(own) ??
        reasonOfOwnInputs(own) ??
        (freeOrphans ? "" : "the record has no such session; --orphans frees its folder");
      if (!kept && !dryRun)
        await this.removeFolders(
          session,
          own.map(({ agent }) => agent),
        );
      yield { session, orphan: true, bytes: sizeOf(own), kept };
    }
  }

  /** A survey says nothing about a session that has been resumed since. */
  private async reasonOfState(surveyed: Session): Promise<string | undefined> {
    const now = await getSession(this.catalog, surveyed.id);
    if (!hasEnded(now.state)) return `it is ${sessionStateName(now.state)}`;
    return now.endedAt === surveyed.endedAt ? undefined : "it has run meanwhile";
  }

  private async remove({ id, epoch }: Session, surveyed: readonly Agent[]): Promise<number> {
    // The record goes first: it refuses if the session is running, and once it is gone nobody can resume it.
    await this.catalog.deleteSession({ session: id });
    // A session that was never deployed has made no folder, so one of its name is somebody else's.
    return this.removeFolders(id, epoch > 0 ? surveyed : []);
  }

  private async removeFolders(session: string, agents: readonly Agent[]): Promise<number> {
    const releases = await Promise.all(
      agents.map((agent) => this.fleet.clientOf(agent).releaseShare({ session, destroy: true })),
    );
    return releases.reduce((sum, { freedBytes }) => sum + freedBytes, 0);
  }

  private async exists(session: string): Promise<boolean> {
    try {
      await getSession(this.catalog, session);
      return true;
    } catch (error) {
      if (hasStatus(error, Status.NOT_FOUND)) return false;
      throw error;
    }
  }
}

function refusal(session: string, reason: string, remedy: string): ServerError {
  return new ServerError(Status.FAILED_PRECONDITION, `session ${session} cannot be deleted: ${reason}. ${remedy}`);
}

function sizeOf(folders: readonly Folder[]): number {
  return folders.reduce((sum, { bytes }) => sum + bytes, 0);
}
