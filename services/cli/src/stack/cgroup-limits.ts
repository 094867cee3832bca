// Node.js looks at the process's own control group at most, and before version 22 not at its CPU quota at all. Batch
// systems and systemd put their limits on a parent, so every group up to the root is read here.

import { readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { hasErrorCode } from "@freshet/input/problems";

/** Infinity where nothing sets a limit. */
export interface Limits {
  /** The CPUs' worth of time that the quota allows, which may be a fraction. */
  cpus: number;
  memoryBytes: number;
}

/** Gives a file's text, or "" if there is none. */
type Reader = (path: string) => string;

interface Mount {
  /** The group that is at the top of the mount. */
  root: string;
  folder: string;
}

const USUAL_FOLDER = "/sys/fs/cgroup";

/** The tightest limits of this process's control groups and all their parents, in cgroup v1 and v2. */
export function cgroupLimits(read: Reader = readIfThere): Limits {
  const limits = { cpus: Number.POSITIVE_INFINITY, memoryBytes: Number.POSITIVE_INFINITY };
  const mountTable = read("/proc/self/mountinfo");
  for (const [, names, group] of read("/proc/self/cgroup").matchAll(/^\d+:([^:\n]*):(\/.*)$/gm)) {
    // Version 2 has one hierarchy, which names no controllers.
    if (names !== "" && !/(^|,)(cpu|memory)(,|$)/.test(names)) continue;
    for (const folder of new Set(mountsOf(names, mountTable).flatMap((mount) => foldersOf(group, mount)))) {
      const { cpus, memoryBytes } = (names === "" ? limitsInV2 : limitsInV1)((file) => read(join(folder, file)));
      limits.cpus = Math.min(limits.cpus, cpus);
      limits.memoryBytes = Math.min(limits.memoryBytes, memoryBytes);
    }
  }
  return limits;
}

function limitsInV2(read: Reader): Limits {
  const [quota, period = "100000"] = read("cpu.max").trim().split(" ");
  // Above memory.high the kernel throttles a group so hard that it is a limit in all but name.
  const memoryBytes = Math.min(limitIn(read("memory.max")), limitIn(read("memory.high")));
  return { cpus: limitIn(quota) / Number(period), memoryBytes };
}

function limitsInV1(read: Reader): Limits {
  // This one also covers parents that a container cannot see.
  const inherited = /^hierarchical_memory_limit (\d+)$/m.exec(read("memory.stat"))?.[1] ?? "";
  return {
    cpus: limitIn(read("cpu.cfs_quota_us")) / (Number(read("cpu.cfs_period_us")) || 100_000),
    memoryBytes: Math.min(limitIn(read("memory.limit_in_bytes")), limitIn(inherited)),
  };
}

/** "max", -1 and a missing file all mean that there is no limit. */
function limitIn(text: string): number {
  return Number(text) > 0 ? Number(text) : Number.POSITIVE_INFINITY;
}

/** Where a hierarchy is mounted. A sandbox may present it in the usual place without listing it. */
function mountsOf(names: string, mountTable: string): Mount[] {
  const listed = mountTable.split("\n").flatMap((line) => {
    const [mount, fileSystem = ""] = line.split(" - ");
    const [type, , options = ""] = fileSystem.split(" ");
    const matches =
      names === "" ? type === "cgroup2" : type === "cgroup" && options.split(",").includes(names.split(",")[0]);
    const [root, folder] = mount.split(" ").slice(3, 5).map(withoutOctalEscapes);
    return matches ? { root, folder } : [];
  });
  const usual = join(USUAL_FOLDER, names);
  return listed.some(({ folder }) => folder === usual) ? listed : [...listed, { root: "/", folder: usual }];
}

function withoutOctalEscapes(field: string): string {
  return field.replace(/\\([0-7]{3})/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 8)));
}

/** The folders of a group and of its parents. None if the mount shows another part of the hierarchy. */
function foldersOf(group: string, { root, folder }: Mount): string[] {
  const below = relative(root, group);
  if ([group, root, below].some((path) => path.split("/").includes(".."))) return [];
  const folders = [folder];
  for (let path = below; path !== "" && path !== "."; path = dirname(path)) folders.push(join(folder, path));
  return folders;
}

function readIfThere(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch (error) {
    if (hasErrorCode(error, "ENOENT", "ENOTDIR", "EACCES", "EPERM", "ENODEV")) return "";
    throw error;
  }
}
