import { expect, it } from "vitest";
import { cgroupLimits } from "./cgroup-limits.ts";

const NONE = Number.POSITIVE_INFINITY;
const mount = (root: string, folder: string, type: string, options: string): string =>
  `31 24 0:27 ${root} ${folder} rw,nosuid shared:9 - ${type} cgroup ${options}\n`;

it.each<[string, Record<string, string>, number, number]>([
  ["a system without cgroups", {}, NONE, NONE],
  [
    "v2, limited by different parents",
    {
      "/proc/self/cgroup": "0::/batch/job:7/step\n",
      "/proc/self/mountinfo": mount("/", "/sys/fs/cgroup", "cgroup2", "rw"),
      "/sys/fs/cgroup/batch/cpu.max": "125000 50000\n",
      "/sys/fs/cgroup/batch/memory.max": "9000\n",
      "/sys/fs/cgroup/batch/job:7/cpu.max": "800000 100000\n",
      "/sys/fs/cgroup/batch/job:7/memory.high": "4000\n",
      "/sys/fs/cgroup/batch/job:7/step/cpu.max": "max 100000\n",
      "/sys/fs/cgroup/batch/job:7/step/memory.max": "max\n",
    },
    2.5,
    4000,
  ],
  [
    "v2 in a container's own namespace",
    { "/proc/self/cgroup": "0::/\n", "/sys/fs/cgroup/cpu.max": "50000 100000\n", "/sys/fs/cgroup/memory.max": "700\n" },
    0.5,
    700,
  ],
  [
    "v2, from outside the namespace that is mounted",
    { "/proc/self/cgroup": "0::/../other\n", "/sys/fs/cgroup/cpu.max": "50000 100000\n" },
    NONE,
    NONE,
  ],
  [
    "v1 beside an empty v2, mounted in an unusual place",
    {
      "/proc/self/cgroup": "5:cpuset:/x\n4:cpu,cpuacct:/slurm/job\n3:memory:/slurm/job\n0::/\n",
      "/proc/self/mountinfo": mount("/", "/my\\040groups/cpu", "cgroup", "rw,cpuacct,cpu"),
      "/my groups/cpu/slurm/cpu.cfs_quota_us": "300000\n",
      "/my groups/cpu/slurm/cpu.cfs_period_us": "100000\n",
      "/my groups/cpu/slurm/job/cpu.cfs_quota_us": "-1\n",
      "/sys/fs/cgroup/memory/slurm/memory.limit_in_bytes": "6000\n",
      "/sys/fs/cgroup/memory/slurm/job/memory.limit_in_bytes": "9223372036854771712\n",
    },
    3,
    6000,
  ],
  [
    "v1 in a container that sees only its own group",
    {
      "/proc/self/cgroup": "3:memory:/docker/abc\n",
      "/proc/self/mountinfo": mount("/docker/abc", "/sys/fs/cgroup/memory", "cgroup", "ro,memory"),
      "/sys/fs/cgroup/memory/memory.limit_in_bytes": "8000\n",
      "/sys/fs/cgroup/memory/memory.stat": "cache 1\nhierarchical_memory_limit 5000\n",
      "/sys/fs/cgroup/memory/docker/memory.limit_in_bytes": "10\n",
    },
    NONE,
    5000,
  ],
])("finds the limits of %s", (_, files, cpus, memoryBytes) => {
  expect(cgroupLimits((path) => files[path] ?? "")).toEqual({ cpus, memoryBytes });
});
