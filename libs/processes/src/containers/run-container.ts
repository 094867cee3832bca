import { createReadStream, existsSync } from "node:fs";
import { type FileHandle, open } from "node:fs/promises";
import type { Duplex } from "node:stream";
import type { Usage } from "@freshet/api/session";
import { unlessAborted } from "@freshet/components/abort";
import type { AppContext } from "@freshet/components/app";
import type { Host } from "@freshet/components/host";
import { shellWords } from "@freshet/input/shell-words";
import type Dockerode from "dockerode";
import { readFrames } from "../docker-frames.ts";
import { feed } from "../feed.ts";
import { findProgram } from "../find-program.ts";
import { GRACE_SECONDS } from "../process-table.ts";
import { appEnvironment, gpuEnvironment, requireSuccess, writtenFolders } from "../run-command.ts";
import { meterContainer } from "./container-meter.ts";
import { Docker, daemonMessage, type OwnUser, unlessStatus } from "./docker.ts";

export interface Mount {
  readonly source: string;
  /** The same as `source` by default. */
  readonly target?: string;
  readonly readOnly?: boolean;
}

export interface PortMapping {
  /** The host's interface. */
  readonly address: string;
  readonly hostPort: number;
  /** Such as "80/tcp". */
  readonly containerPort: string;
}

export interface ContainerRun {
  readonly host: Host;
  /** Pulled if the daemon does not have it. */
  readonly image: string;
  /** In place of the image's own; empty for none. */
  readonly entrypoint?: readonly string[];
  /** Given to the entry point. The image's own command if there are none. */
  readonly args: readonly string[];
  /** The image's own by default. */
  readonly cwd?: string;
  readonly env?: Readonly<Record<string, string>>;
  /** Of two with one target, the later counts. */
  readonly mounts?: readonly Mount[];
  /** The agent's own user and groups by default, so that it owns the outputs. */
  readonly user?: string;
  readonly ports?: readonly PortMapping[];
  readonly sharedMemoryBytes?: number;
  /** Leaves the container in place, unless it was cancelled. */
  readonly keep?: boolean;
  /** Files on the host. Output goes to the attempt's logs by default. */
  readonly stdin?: { readonly file: string };
  readonly stdout?: { readonly file: string };
  readonly stderr?: { readonly file: string };
  /** What the record shows as the command. */
  readonly shown?: string;
  /** Told the container's IP address once it runs; undefined if it has none. */
  started?(address: string | undefined): void;
}

/** Without one of these programs the daemon refuses to start a container that asks for GPUs. */
const GPU_HOOKS = ["nvidia-container-runtime-hook", "nvidia-cdi-hook"];
/** A selection would be numbered afresh inside the container, and CUDA_VISIBLE_DEVICES would then name the wrong ones. */
const ALL_GPUS = { Count: -1, Capabilities: [["gpu"]] };

const STDERR = 2;
const TAIL_BYTES = 1024;

/** Runs a container as an app's attempt: logged, recorded and cancelled with it. Throws unless it exits with 0. */
export async function runContainer(context: AppContext<unknown>, run: ContainerRun): Promise<void> {
  const { signal } = context;
  const docker = run.host.shared(Docker);
  const shown = run.shown ?? shellWords([...(run.entrypoint ?? []), ...run.args]);
  context.record({ command: `[${run.image}] ${shown}`.trim() });
  const folders = writtenFolders(context, context.sessionDir);
  await docker.ensureImage(run.image, signal);
  const options = createOptions(context, run, await docker.ownUser());
  const keep = (): boolean => !!run.keep && !signal.aborted;
  await docker.withContainer(options, keep, async (container) => {
    const stderrTail = await runToEnd(container, context, run);
    const { State } = await container.inspect();
    const outOfMemory = State.OOMKilled && State.ExitCode !== 0;
    requireSuccess(context, { code: State.ExitCode, signal: undefined, outOfMemory, stderrTail }, folders);
  });
}

/** Returns the last of its standard error. */
async function runToEnd(
  container: Dockerode.Container,
  context: AppContext<unknown>,
  run: ContainerRun,
): Promise<string> {
  const { signal } = context;
  const attachment = { stream: true, hijack: true, stdin: !!run.stdin, stdout: true, stderr: true };
  const stream = (await container.attach(attachment)) as Duplex;
  const ended = new AbortController();
  let metering: Promise<Usage> | undefined;
  async function startAndWait(): Promise<void> {
    await container.start().catch((cause) => {
      throw new Error(`cannot start the container: ${daemonMessage(cause)}`, { cause });
    });
    metering = meterContainer(container, ended.signal);
    if (run.started) {
      const networks = Object.values((await container.inspect()).NetworkSettings.Networks);
      run.started(networks.map(({ IPAddress }) => IPAddress).find(Boolean));
    }
    const input = run.stdin && feed(createReadStream(run.stdin.file), stream);
    await unlessAborted(Promise.all([container.wait(), input]), signal);
  }
  try {
    const [tail] = await Promise.all([keepOutput(stream, context, run), startAndWait()]);
    return tail;
  } catch (error) {
    await container.stop({ t: GRACE_SECONDS }).catch(unlessStatus(304, 404));
    throw error;
  } finally {
    stream.destroy();
    ended.abort();
    if (metering) context.record({ usage: await metering });
  }
}

async function keepOutput(stream: Duplex, context: AppContext<unknown>, run: ContainerRun): Promise<string> {
  const logs = context.logFiles();
  const files: FileHandle[] = [];
  let tail = "";
  try {
    files.push(await open(run.stdout?.file ?? logs.stdout, run.stdout ? "w" : "a"));
    files.push(await open(run.stderr?.file ?? logs.stderr, run.stderr ? "w" : "a"));
    for await (const { kind, body } of readFrames(stream)) {
      if (kind === STDERR) tail = (tail + body.subarray(-TAIL_BYTES).toString()).slice(-TAIL_BYTES);
      await files[kind === STDERR ? 1 : 0].appendFile(body);
    }
    return tail;
  } finally {
    for (const file of files) await file.close();
  }
}

function createOptions(
  context: AppContext<unknown>,
  run: ContainerRun,
  own: OwnUser,
): Dockerode.ContainerCreateOptions {
  const mounts = new Map((run.mounts ?? []).map((mount) => [mount.target ?? mount.source, mount]));
  const absent = [...mounts.values()].find(({ source }) => !existsSync(source));
  if (absent) throw new Error(`cannot mount ${absent.source} in the container: it does not exist`);
  const ports: Record<string, { HostIp: string; HostPort: string }[]> = {};
  for (const { address, hostPort, containerPort } of run.ports ?? []) {
    ports[containerPort] = [...(ports[containerPort] ?? []), { HostIp: address, HostPort: String(hostPort) }];
  }
  const User = run.user ?? `${own.uid}:${own.gid}`;
  const env = { ...appEnvironment(context), ...run.env, ...gpuEnvironment(context) };
  return {
    Image: run.image,
    // One empty word is how the daemon is told to drop the image's entry point.
    Entrypoint: run.entrypoint && (run.entrypoint.length > 0 ? [...run.entrypoint] : [""]),
    Cmd: run.args.length > 0 ? [...run.args] : undefined,
    WorkingDir: run.cwd,
    User,
    Env: Object.entries(env).map(([name, value]) => `${name}=${value}`),
    Labels: { "freshet.session": context.session, "freshet.oid": context.oid },
    OpenStdin: !!run.stdin,
    StdinOnce: !!run.stdin,
    ExposedPorts: Object.fromEntries(Object.keys(ports).map((port) => [port, {}])),
    HostConfig: {
      // As process 1, the command would ignore SIGTERM.
      Init: true,
      // Data at a facility is mostly shared through a project's group.
      GroupAdd: User.split(":")[0] === String(own.uid) ? own.groups.map(String) : undefined,
      ShmSize: run.sharedMemoryBytes,
      DeviceRequests: context.gpus?.length && GPU_HOOKS.some((name) => findProgram(name)) ? [ALL_GPUS] : undefined,
      PortBindings: ports,
      // The attempt's log has the output. A second copy would only fill the daemon's disk.
      LogConfig: run.keep ? undefined : { Type: "none", Config: {} },
      // Unlike `Binds`, this form lets a path hold a colon.
      Mounts: [...mounts].map(([Target, mount]) => ({
        Type: "bind",
        Source: mount.source,
        Target,
        ReadOnly: mount.readOnly,
      })),
    },
  };
}
