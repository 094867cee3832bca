import { join, resolve } from "node:path";
import {
  PathRole,
  type ProvenanceServiceClient,
  SurveyFoldersResponse,
  type UserPath,
  type WorkFolderServiceClient,
} from "@freshet/api/provenance";
import type { ReplicaCatalogServiceClient } from "@freshet/api/replica_catalog";
import type { Agent, Session } from "@freshet/api/session";
import type { WorkCatalogServiceClient } from "@freshet/api/work_catalog";
import { listSessions } from "@freshet/graph/record-reader";
import { hasEnded } from "@freshet/graph/states";
import { percentDecoded } from "@freshet/input/urls";
import { detailsOf, hasStatus, ServerError, Status } from "@freshet/rpc/errors";
import { collect, streamOf } from "@freshet/rpc/streams";

const ITEMS_PER_MESSAGE = 4_096;

/** Who knows which files matter, and what the sessions' folders hold. */
export interface SurveySources {
  catalog: WorkCatalogServiceClient;
  provenance: ProvenanceServiceClient;
  /** Absent in a stack that has no replica catalog. */
  replicas?: ReplicaCatalogServiceClient;
  dialFolders(address: string): WorkFolderServiceClient;
}

export interface Folder extends SurveyFoldersResponse {
  agent: Agent;
}

export interface Survey {
  /** By session, also for sessions that exist no more. */
  folders: Map<string, Folder[]>;
  persistentDrops: Map<string, number>;
}

interface NamedFiles {
  paths: UserPath[];
  persistentDrops: number;
}

export class Surveyor {
  private readonly sources: SurveySources;
  /** By session and version. Otherwise each deletion would have the catalog read the graph of every session. */
  private ofEndedSessions = new Map<string, NamedFiles>();

  constructor(sources: SurveySources) {
    this.sources = sources;
  }

  /** Finds what the chosen sessions' folders hold. What any session at all reads or has delivered counts as in use. */
  async survey(chosen: readonly Session[], reachable: readonly Agent[]): Promise<Survey> {
    const { catalog, replicas, dialFolders } = this.sources;
    const sessions = await listSessions(catalog);
    const named = await this.namedFiles(sessions);
    const paths = [...named.values()].flatMap((files) => files.paths);
    if (replicas) for await (const path of replicaPaths(replicas)) paths.push(path);

    const spans = chosen.map(({ id, createdAt, endedAt }) => ({ session: id, createdAt, endedAt }));
    const known = sessions.map(({ id }) => id);
    const look = async (agent: Agent): Promise<Folder[]> => {
      const question = streamOf<object>(
        inMessages("sessions", spans),
        inMessages("known", known),
        inMessages("paths", paths),
      );
      const answers = await collect(dialFolders(agent.address).surveyFolders(question));
      return answers.map((answer) => ({ ...answer, agent }));
    };
    const present = new Set(reachable.map(({ name }) => name));
    const away = (await catalog.listAgents({})).agents.filter(({ name }) => !present.has(name));
    const found = [
      ...(await Promise.all(reachable.map(look))),
      ...away.map((agent) => byPathAlone(agent, new Set(known), paths)),
    ];

    const folders = new Map<string, Folder[]>();
    for (const folder of found.flat()) {
      const own = folders.get(folder.session) ?? [];
      own.push(folder);
      folders.set(folder.session, own);
    }
    return { folders, persistentDrops: new Map(Array.from(named, ([id, files]) => [id, files.persistentDrops])) };
  }

  private async namedFiles(sessions: readonly Session[]): Promise<Map<string, NamedFiles>> {
    const named = new Map<string, NamedFiles>();
    const ofEndedSessions = new Map<string, NamedFiles>();
    for (const { id, state, createdAt, endedAt, version } of sessions) {
      const key = `${id} ${createdAt} ${endedAt} ${version}`;
      const files = (hasEnded(state) && this.ofEndedSessions.get(key)) || (await this.readNamedFiles(id));
      named.set(id, files);
      if (hasEnded(state)) ofEndedSessions.set(key, files);
    }
    this.ofEndedSessions = ofEndedSessions;
    return named;
  }

  private async readNamedFiles(session: string): Promise<NamedFiles> {
    try {
      const answers = await collect(this.sources.provenance.listUserPaths({ session }));
      return { paths: answers.flatMap(({ paths }) => paths), persistentDrops: answers[0].persistentDrops };
    } catch (error) {
      // It has been removed since it was listed.
      if (hasStatus(error, Status.NOT_FOUND)) return { paths: [], persistentDrops: 0 };
      throw error;
    }
  }
}

async function* replicaPaths(catalog: ReplicaCatalogServiceClient): AsyncGenerator<UserPath> {
  try {
    for await (const { replicas } of catalog.findReplicas({})) {
      for (const { pfn, attributes } of replicas) {
        for (const path of pathsOfPfn(pfn, attributes.regex === "true"))
          yield { path, role: PathRole.REPLICA, session: "", unresolved: false };
      }
    }
  } catch (error) {
    if (!hasStatus(error, Status.UNAVAILABLE)) throw error;
    throw new ServerError(
      Status.UNAVAILABLE,
      "nothing is deleted while the replica catalog cannot say which files it names. " +
        `Check that it runs, and the scheduler's --replica-catalog: ${detailsOf(error)}`,
    );
  }
}

/** Whatever a PFN may mean on an agent's disk. A URL of any scheme or host may, since hosts share file systems. */
export function pathsOfPfn(pfn: string, isPattern: boolean): string[] {
  const written = pfn.replace(/^[a-z][\w+.-]*:(\/\/[^/]*)?/i, "");
  const path = isPattern ? written.replace(/[^/]*\[\d+\].*$/s, "") : written;
  const absolute = path.startsWith("/") ? path : resolve(path);
  return [...new Set([absolute, percentDecoded(absolute)])];
}

/** An agent that is away keeps its folders. Their sessions' records must stay too where only they protect a file there. */
function byPathAlone(agent: Agent, known: ReadonlySet<string>, paths: UserPath[]): Folder[] {
  const { workDir } = agent;
  return paths.flatMap((used) => {
    const session = used.path.startsWith(`${workDir}/`) ? used.path.slice(workDir.length + 1).split("/")[0] : "";
    return known.has(session)
      ? { ...SurveyFoldersResponse.create({ session, folder: join(workDir, session), used: [used] }), agent }
      : [];
  });
}

function* inMessages<T>(field: string, items: T[]): Generator<object> {
  for (let at = 0; at < items.length; at += ITEMS_PER_MESSAGE)
    yield { [field]: items.slice(at, at + ITEMS_PER_MESSAGE) };
}
