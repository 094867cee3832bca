import { spawnSync } from "node:child_process";
import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { type RunningCli, startFreshet } from "../support/cli.ts";
import { ready, type Stack, startStack } from "../support/stack.ts";

export const hasMountNamespaces = spawnSync("unshare", ["--map-root-user", "--mount", "true"]).status === 0;

/**
 * A stack whose agents are processes that can be killed and paused. All of them see `shared`. With separate disks,
 * each has a folder of its own mounted at `local`, which also holds its work folder.
 */
export class Site {
  readonly shared: string;
  readonly local: string;
  private readonly agents = new Map<string, RunningCli>();

  private constructor(
    readonly stack: Stack,
    readonly names: readonly string[],
    readonly hasSeparateDisks: boolean,
    private readonly cores: number,
  ) {
    this.shared = join(stack.cwd, "shared");
    this.local = join(stack.cwd, "local");
    for (const folder of [this.shared, this.local, ...names.map((name) => this.diskOf(name))])
      mkdirSync(folder, { recursive: true });
  }

  static async start(agents: number, hasSeparateDisks: boolean, cores = 8): Promise<Site> {
    const names = Array.from({ length: agents }, (_, number) => `host-${number}`);
    const site = new Site(await startStack(["--agents", "0"]), names, hasSeparateDisks, cores);
    try {
      await Promise.all(names.map((name) => site.startAgent(name)));
    } catch (error) {
      await site.stop();
      throw error;
    }
    return site;
  }

  /** Where the test finds what this agent has at `local`. */
  diskOf(name: string): string {
    return this.hasSeparateDisks ? join(this.stack.cwd, "disks", name) : this.local;
  }

  async startAgent(name: string): Promise<void> {
    const { server } = this.stack.notice();
    const services = ["--scheduler", server, "--work-catalog", server, "--replica-catalog", server];
    const own = [
      "--name",
      name,
      "--port",
      "0",
      "--cores",
      `${this.cores}`,
      "--work-dir",
      join(this.local, `work-${name}`),
    ];
    const mounting = [
      "sh",
      "-c",
      'mount --bind "$1" "$2" && shift 2 && exec "$@"',
      "sh",
      this.diskOf(name),
      this.local,
    ];
    const through = this.hasSeparateDisks ? ["unshare", "--map-root-user", "--mount", ...mounting] : [];
    const agent = startFreshet(["serve", "node-agent", ...own, ...services, "--token-file", ".freshet/token"], {
      cwd: this.stack.cwd,
      through,
    });
    this.agents.set(name, agent);
    await ready(agent);
  }

  signal(name: string, signal: NodeJS.Signals): void {
    this.agents.get(name)?.child.kill(signal);
  }

  async endAgent(name: string, signal: "SIGKILL" | "SIGTERM"): Promise<void> {
    this.signal(name, signal);
    await this.agents.get(name)?.ended;
    this.agents.delete(name);
  }

  /** As when a batch job's scratch space is cleared. */
  wipeWorkFolder(name: string): void {
    rmSync(join(this.diskOf(name), `work-${name}`), { recursive: true, force: true, maxRetries: 5 });
  }

  async stop(): Promise<void> {
    for (const name of this.agents.keys()) this.signal(name, "SIGCONT");
    await Promise.all([...this.agents.keys()].map((name) => this.endAgent(name, "SIGTERM")));
    await this.stack.stop();
  }
}
