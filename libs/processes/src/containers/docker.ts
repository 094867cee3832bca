import { rmSync, writeFileSync } from "node:fs";
import { access, constants } from "node:fs/promises";
import { createInterface } from "node:readline";
import { unlessAborted } from "@freshet/components/abort";
import type { Host } from "@freshet/components/host";
import type Dockerode from "dockerode";
import { containerStampPath, Ownership } from "../ownership.ts";

const AGENT_LABEL = "freshet.agent";
const START_LABEL = "freshet.start";
const KEPT_LABEL = "freshet.kept";
const PING_MS = 3000;

export interface OwnUser {
  readonly uid: number;
  readonly gid: number;
  readonly groups: readonly number[];
}

/** The daemon that DOCKER_HOST names, or the local one: `host.shared(Docker)`. */
export class Docker {
  private readonly host: Host;
  private connection: Promise<Dockerode> | undefined;
  private readonly pulls = new Map<string, Promise<void>>();
  /** The agent may have containers, and the daemon has answered. */
  private used = false;
  private securityOptions: string[] | undefined;

  constructor(host: Host) {
    this.host = host;
  }

  client(): Promise<Dockerode> {
    this.connection ??= import("dockerode").then(({ default: Client }) => new Client());
    return this.connection;
  }

  /** Why containers cannot run here, as far as the socket's file shows. A connection could start a sleeping daemon. */
  async unavailable(): Promise<string | undefined> {
    const modem: object = (await this.client()).modem;
    const socket = await (modem as { getSocketPath(): Promise<string> | undefined }).getSocketPath();
    return socket ? access(socket, constants.W_OK).then(() => undefined, describeFailure) : undefined;
  }

  /** Throws, with the remedy, unless the daemon answers. */
  async ping(): Promise<void> {
    const client: { ping(options: object): Promise<unknown> } = await this.client();
    await client.ping({ abortSignal: AbortSignal.timeout(PING_MS) }).catch((cause) => {
      throw new Error(describeFailure(cause), { cause });
    });
  }

  /** Who a container must run as to have the rights of the agent's user. */
  async ownUser(): Promise<OwnUser> {
    this.securityOptions ??= (await (await this.client()).info()).SecurityOptions;
    // Under a rootless daemon the container's root is the user, and any other id is a stranger to the user's files.
    if (this.securityOptions?.includes("name=rootless")) return { uid: 0, gid: 0, groups: [] };
    // A daemon that remaps ids cannot start a container with a group beyond its range.
    const groups = this.securityOptions?.includes("name=userns") ? [] : (process.getgroups?.() ?? []);
    return { uid: process.getuid?.() ?? 0, gid: process.getgid?.() ?? 0, groups };
  }

  /** Pulls an image unless the daemon has it. */
  ensureImage(image: string, signal: AbortSignal): Promise<void> {
    // One pull at a time for each image, so that the rest find it there. Each reports its own failure.
    const attempt = (): Promise<void> => this.pullIfMissing(image, signal);
    const pull = this.pulls.get(image)?.then(attempt, attempt) ?? attempt();
    this.pulls.set(image, pull);
    return unlessAborted(pull, signal);
  }

  /** Makes a container for the time of `use`. It is labelled, so that the agent finds it again after a crash. */
  async withContainer<T>(
    options: Dockerode.ContainerCreateOptions,
    keep: () => boolean,
    use: (container: Dockerode.Container) => Promise<T>,
  ): Promise<T> {
    const client = await this.client();
    const { agent, start } = this.host.shared(Ownership);
    const Labels = { ...options.Labels, [AGENT_LABEL]: agent, [START_LABEL]: start, [KEPT_LABEL]: String(keep()) };
    writeFileSync(containerStampPath(this.host), "");
    const container = await client.createContainer({ ...options, Labels });
    this.used = true;
    try {
      return await use(container);
    } finally {
      if (!keep()) await remove(container);
    }
  }

  /** Removes the containers of earlier starts of this agent, and returns how many there were. */
  removeOrphans(): Promise<number> {
    return this.removeOwn((start) => start !== this.host.shared(Ownership).start);
  }

  async close(): Promise<void> {
    if (!this.used) return;
    try {
      await this.removeOwn(() => true);
      rmSync(containerStampPath(this.host), { force: true });
    } catch (error) {
      this.host.settings.log.warn(`containers may be left until the next start: ${daemonMessage(error)}`);
    }
  }

  private async removeOwn(startMatches: (start: string) => boolean): Promise<number> {
    const client = await this.client();
    const label = [`${AGENT_LABEL}=${this.host.shared(Ownership).agent}`];
    const all = await client.listContainers({
      all: true,
      filters: { label },
      abortSignal: AbortSignal.timeout(PING_MS),
    });
    this.used = true;
    const doomed = all.filter(
      ({ Labels, State }) => startMatches(Labels[START_LABEL]) && (Labels[KEPT_LABEL] !== "true" || State !== "exited"),
    );
    await Promise.all(doomed.map(({ Id }) => remove(client.getContainer(Id))));
    return doomed.length;
  }

  private async pullIfMissing(image: string, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const client = await this.client();
    try {
      if (await client.getImage(image).inspect().catch(unlessStatus(404))) return;
      // Without a tag, the daemon would pull every tag of the image.
      const progress = await client.pull(hasVersion(image) ? image : `${image}:latest`, { abortSignal: signal });
      for await (const line of createInterface({ input: progress })) {
        const failure = line.trim() === "" ? undefined : JSON.parse(line).error;
        if (failure) throw new Error(failure);
      }
    } catch (cause) {
      signal.throwIfAborted();
      const remedy = "Check its name; pull a private image with `docker pull` first.";
      throw new Error(`cannot pull the image ${image}: ${daemonMessage(cause)}. ${remedy}`, { cause });
    }
  }
}

function describeFailure({ code, message }: NodeJS.ErrnoException): string {
  const daemon = `The Docker daemon${process.env.DOCKER_HOST ? ` at ${process.env.DOCKER_HOST}` : ""}`;
  if (code === "EACCES") return `${daemon} does not admit this user. Join the docker group, or use rootless Docker.`;
  return `${daemon} does not answer (${code ?? message}). Start it, or set DOCKER_HOST.`;
}

/** Whether an image's name has a tag or a digest. */
export function hasVersion(image: string): boolean {
  return /:[^/]*$/.test(image);
}

/** For `catch`: lets through every failure but the given answers of the daemon. */
export function unlessStatus(...statuses: number[]): (error: unknown) => undefined {
  return (error) => {
    if (!statuses.includes((error as { statusCode: number }).statusCode)) throw error;
    return undefined;
  };
}

export function daemonMessage(error: unknown): string {
  return (error as Error).message.replace(/^\(HTTP code \d+\) .*? - /, "").trim();
}

async function remove(container: Dockerode.Container): Promise<void> {
  // 409: it is being removed already.
  await container.remove({ force: true, v: true }).catch(unlessStatus(404, 409));
}
