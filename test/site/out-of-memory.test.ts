import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { freshet } from "../support/cli.ts";
import { scratchDir } from "../support/scratch.ts";
import { app, bash, CLASSES } from "../support/specs.ts";

const hasNamespaces = spawnSync("unshare", ["--map-root-user", "--mount", "true"]).status === 0;

/** In a mount namespace of its own, the agent reads the kernel's count of kills from a file that the apps raise. */
const PRETEND = 'mount --bind vmstat /proc/vmstat && exec "$@"';

it.skipIf(!hasNamespaces)(
  "retries an app that ran out of memory with more set aside, until it has it all",
  async () => {
    const cwd = scratchDir();
    // Digits are only added, so the count rises whenever it is read.
    const countKill = `flock ${cwd}/vmstat sh -c 'printf 1 | dd of=${cwd}/vmstat bs=1 conv=notrunc status=none seek=$(wc -c <${cwd}/vmstat)'`;
    writeFileSync(join(cwd, "vmstat"), "oom_kill 1");
    writeFileSync(join(cwd, "count-kill"), countKill);
    const die = `sh ${cwd}/count-kill; kill -9 $$`;
    const python = `def f():
    import os
    if not os.path.exists("tried"):
        os.system("touch tried; sh ${cwd}/count-kill")
        os.kill(os.getpid(), 9)`;
    const quick = { retry_delay: 0 };
    const graph = [
      bash("first", `[ $FRESHET_ATTEMPT = 2 ] || { ${die}; }; mkdir busy && sleep 1 && rmdir busy`, {
        ...quick,
        memory_mb: 400,
      }),
      bash("second", `[ $FRESHET_ATTEMPT = 2 ] || { ${die}; }; mkdir busy && sleep 1 && rmdir busy`, {
        ...quick,
        memory_mb: 400,
      }),
      app("python", CLASSES.python, { ...quick, func_name: "f", func_code: python }),
      bash("hopeless", die, quick),
    ];
    writeFileSync(join(cwd, "graph.json"), JSON.stringify(graph));
    const through = ["unshare", "--map-root-user", "--mount", "sh", "-c", PRETEND, "sh"];
    const args = ["run", "graph.json", "--json", "--cores", "4", "--memory", "1G"];
    const { stdout, stderr } = await freshet(args, { cwd, through });
    expect(JSON.parse(stdout).drops).toMatchObject([
      { status: "COMPLETED", attempts: 2 },
      { status: "COMPLETED", attempts: 2 },
      { status: "COMPLETED", attempts: 2 },
      { status: "ERROR", attempts: 4, error: expect.stringContaining("ran out of memory") },
    ]);
    expect(stderr).toContain('"first" ran out of memory, and is tried again with 800 MiB set aside');
  },
);
