import { closeSync, existsSync, openSync } from "node:fs";
import { resolve } from "node:path";
import type { Host } from "@freshet/components/host";
import { environmentForUsers } from "@freshet/rpc/secrets";
import { Child } from "./child.ts";
import { findProgram } from "./find-program.ts";
import { Guard } from "./guard.ts";
import { OWNER_VARIABLE, ownerEnvironment } from "./ownership.ts";
import { type Spawn, spawn } from "./posix.ts";
import { outOfMemoryKills } from "./process-table.ts";
import { Stdio, type StdioOptions } from "./stdio.ts";
import { type Measured, ProcessMeter } from "./usage/process-meter.ts";

export interface Launch extends StdioOptions {
  /** The program, found on the PATH unless it has a slash, and its arguments. No shell reads them. */
  readonly argv: readonly string[];
  readonly cwd: string;
  /** Laid over the agent's environment. Undefined removes a variable. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** Stops the process and its whole group. */
  readonly signal?: AbortSignal;
  /** Looks at its memory while it runs. Otherwise its peak is known only if it is larger than the agent's. */
  readonly watchMemory?: boolean;
}

const TICK_MS = 1000;

/** Starts the agent's processes: `host.shared(Launcher)`. None of them outlives the agent. */
export class Launcher {
  private readonly host: Host;
  private readonly inherited = Object.entries(environmentForUsers()).map(([name, value]) => ({
    name,
    entry: `${name}=${value}`,
  }));
  private readonly mark: string;
  private readonly devNull = openSync("/dev/null", "r+");
  private readonly guard: Guard;
  private readonly children = new Set<Child>();
  private readonly unreaped = new Map<ProcessMeter, (status: Measured) => void>();
  /** Keeps Node alive while a process runs, and reaps where signals do not arrive, as in a worker thread. */
  private readonly timer = setInterval(() => this.reapAll(), TICK_MS).unref();
  private memoryKills = { count: 0, readAt: Number.NEGATIVE_INFINITY };
  private closed = false;

  constructor(host: Host) {
    this.host = host;
    this.mark = `${OWNER_VARIABLE}=${ownerEnvironment(host)[OWNER_VARIABLE]}`;
    this.guard = new Guard(host.settings.workDir, this.mark, this.devNull);
    process.on("SIGCHLD", this.reapAll);
  }

  /** Throws, with a message for the user, if the program cannot be started. */
  start(launch: Launch): Child {
    if (this.closed) throw new Error("the agent is stopping");
    launch.signal?.throwIfAborted();
    const stdio = new Stdio(this.devNull);
    try {
      stdio.open(launch);
      return this.adopt(this.spawn(launch, stdio.childFds), stdio, launch);
    } catch (error) {
      stdio.discard();
      throw error;
    } finally {
      stdio.closeChildEnds();
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all([...this.children].map((child) => child.stop()));
    await this.guard.close();
    clearInterval(this.timer);
    process.off("SIGCHLD", this.reapAll);
    closeSync(this.devNull);
  }

  private spawn({ argv, cwd, env = {} }: Launch, fds: number[]): number {
    const [program] = argv;
    const added = Object.entries(env).flatMap(([name, value]) => (value === undefined ? [] : `${name}=${value}`));
    if ([...argv, ...added].some((text) => text.includes("\0"))) {
      throw new Error(`cannot start ${program}: an argument or a variable holds a NUL character`);
    }
    const path = program.includes("/") ? resolve(cwd, program) : findProgram(program, env.PATH, cwd);
    if (path === undefined) throw new Error(`cannot start ${program}: it is not on the PATH`);
    const kept = this.inherited.filter(({ name }) => name !== OWNER_VARIABLE && !Object.hasOwn(env, name));
    const request = { path, argv, cwd, fds, env: [this.mark, ...kept.map(({ entry }) => entry), ...added] };
    try {
      return spawnProgramOrScript(request);
    } catch (cause) {
      throw new Error(`cannot start ${program}: ${whyNotStarted(cause as NodeJS.ErrnoException, request)}`, { cause });
    }
  }

  private adopt(pid: number, stdio: Stdio, { argv, signal, watchMemory = false }: Launch): Child {
    const meter = new ProcessMeter(pid, watchMemory);
    const exited = new Promise<Measured>((resolve) => this.unreaped.set(meter, resolve));
    const child = new Child(pid, stdio, exited, this.recentMemoryKills());
    const unwatch = this.guard.watch(pid);
    const stop = (): void => {
      if (this.unreaped.has(meter)) meter.noteStop();
      void child.stop();
    };
    signal?.addEventListener("abort", stop);
    this.children.add(child);
    this.timer.ref();
    void child.ended.then(() => {
      signal?.removeEventListener("abort", stop);
      unwatch();
      this.children.delete(child);
      if (this.children.size === 0) this.timer.unref();
      const failure = stdio.logs.find((log) => log?.failure)?.failure;
      if (failure) this.host.settings.log.warn(`the log of ${argv[0]} is incomplete: ${failure.message}`);
    });
    return child;
  }

  private recentMemoryKills(): number {
    const now = performance.now();
    if (now - this.memoryKills.readAt > TICK_MS) this.memoryKills = { count: outOfMemoryKills(), readAt: now };
    return this.memoryKills.count;
  }

  // Each child is waited for by its pid. Waiting for any child would steal the exits of node:child_process too.
  private readonly reapAll = (): void => {
    for (const [meter, resolve] of this.unreaped) {
      const status = meter.reap();
      if (!status) continue;
      this.unreaped.delete(meter);
      resolve(status);
    }
  };
}

/** Like a shell, takes an executable file with no `#!` line for a shell script. */
function spawnProgramOrScript(request: Spawn): number {
  try {
    return spawn(request);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOEXEC") throw error;
    return spawn({ ...request, path: "/bin/sh", argv: ["sh", request.path, ...request.argv.slice(1)] });
  }
}

function whyNotStarted(error: NodeJS.ErrnoException, { path, cwd }: Spawn): string {
  switch (error.code) {
    case "ENOENT":
      if (!existsSync(cwd)) return `its working folder ${cwd} does not exist`;
      return existsSync(path) ? "the interpreter that it names does not exist" : "there is no such file";
    case "EACCES":
      return "permission denied; is it an executable file?";
    case "E2BIG":
      return "its arguments and environment are longer than the system allows";
    case "EAGAIN":
      return "the limit on the number of processes has been reached";
    case "ENOMEM":
      return "the host is out of memory";
    default:
      return error.message;
  }
}
