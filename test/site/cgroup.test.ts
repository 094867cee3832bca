import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { freshet } from "@freshet/test/cli";
import { scratchDir } from "@freshet/test/scratch";
import { bash } from "@freshet/test/specs";
import { expect, it } from "vitest";

const hasNamespaces = spawnSync("unshare", ["--map-root-user", "--mount", "true"]).status === 0;

/** In a mount namespace of its own, the command finds these files in place of the kernel's. */
const PRETEND = 'mount --bind tree /sys/fs/cgroup && mount --bind groups /proc/$$/cgroup && exec "$@"';

it.skipIf(!hasNamespaces).each([
  ["v2", "0::/batch/step\n", { "batch/cpu.max": "150000 100000", "batch/memory.max": "2147483648" }],
  [
    "v1",
    "2:cpu:/batch/step\n1:memory:/batch/step\n",
    {
      "cpu/batch/cpu.cfs_quota_us": "50000",
      "cpu/batch/cpu.cfs_period_us": "100000",
      "memory/batch/memory.limit_in_bytes": "2147483648",
    },
  ],
])("offers no more than a parent's cgroup allows, in %s", async (_, groups, files) => {
  const cwd = scratchDir();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, "tree", name)), { recursive: true });
    writeFileSync(join(cwd, "tree", name), `${text}\n`);
  }
  writeFileSync(join(cwd, "groups"), groups);
  const graph = [bash("wide", "true", { num_cpus: 2 }), bash("large", "true", { memory_mb: 2049 })];
  writeFileSync(join(cwd, "graph.json"), JSON.stringify(graph));
  const through = ["unshare", "--map-root-user", "--mount", "sh", "-c", PRETEND, "sh"];
  const { code, stderr } = await freshet(["run", "graph.json"], { cwd, through });
  expect(code).toBe(2);
  expect(stderr).toMatch(/"wide".*has 1$/m);
  expect(stderr).toMatch(/"large".*has 2,?048/);
});
