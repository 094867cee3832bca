import { dirname } from "node:path";
import { unlessAborted } from "@freshet/components/abort";
import type { AppContext } from "@freshet/components/app";
import type { Host } from "@freshet/components/host";
import { shellWords } from "@freshet/input/shell-words";
import type { Child } from "./child.ts";
import { describeExit, type Exit } from "./exit.ts";
import { type Launch, Launcher } from "./launcher.ts";

export interface Command extends Omit<Launch, "cwd" | "signal"> {
  readonly host: Host;
  /** The session's folder by default. */
  readonly cwd?: string;
  /** What the record shows as the command. By default, `argv` as a shell would read it. */
  readonly shown?: string;
  /** Serves the process's pipes while it runs. If this throws, the process is stopped and the attempt fails. */
  attend?(child: Child): Promise<unknown>;
}

export class CommandFailed extends Error {
  readonly exit: Exit;

  constructor(message: string, exit: Exit) {
    super(message);
    this.exit = exit;
  }
}

/** What a command can learn about its app from the environment. */
export function appEnvironment(context: AppContext<unknown>): Record<string, string> {
  return {
    FRESHET_SESSION: context.session,
    FRESHET_SESSION_DIR: context.sessionDir,
    FRESHET_OID: context.oid,
    FRESHET_NAME: context.name,
    FRESHET_IID: context.iid,
    FRESHET_ATTEMPT: String(context.attempt),
  };
}

/** Shows a process the attempt's GPUs and no others. It overrides what the graph sets, which cannot know them. */
export function gpuEnvironment({ gpus }: Pick<AppContext<unknown>, "gpus">): Record<string, string> {
  return gpus ? { CUDA_VISIBLE_DEVICES: gpus.join() } : {};
}

/** Runs a command as an app's attempt: logged, recorded and cancelled with it. Throws unless it exits with 0. */
export async function runCommand(context: AppContext<unknown>, command: Command): Promise<void> {
  const { host, shown, attend, ...launch } = command;
  const logs = context.logFiles();
  const cwd = launch.cwd ?? context.sessionDir;
  // Before the start, since an output is cleared and its folder made when it is first looked at.
  const folders = writtenFolders(context, cwd);
  context.record({ command: shown ?? shellWords(launch.argv) });
  const child = host.shared(Launcher).start({
    ...launch,
    cwd,
    env: { PWD: cwd, ...appEnvironment(context), ...launch.env, ...gpuEnvironment(context) },
    stdout: launch.stdout ?? { log: logs.stdout },
    stderr: launch.stderr ?? { log: logs.stderr },
    signal: context.signal,
    watchMemory: true,
  });
  try {
    await (attend && unlessAborted(attend(child), context.signal));
  } catch (error) {
    context.record({ usage: (await child.stop()).usage });
    context.signal.throwIfAborted();
    throw error;
  }
  requireSuccess(context, await child.ended, folders);
}

/** Records how an attempt's process ended, and throws unless it exited with 0. */
export function requireSuccess(context: AppContext<unknown>, exit: Exit, folders: readonly string[]): void {
  if (exit.usage) context.record({ usage: exit.usage });
  if (exit.outOfMemory) context.record({ outOfMemory: true });
  if (exit.code !== undefined) context.record({ exitCode: exit.code });
  context.signal.throwIfAborted();
  if (exit.code === 0) return;
  throw new CommandFailed(describeExit(exit, folders), exit);
}

export function writtenFolders({ outputs }: AppContext<unknown>, cwd: string): string[] {
  return [...new Set([...outputs.flatMap(({ path }) => (path === undefined ? [] : dirname(path))), cwd])];
}
