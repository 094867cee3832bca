import type { Usage } from "@freshet/api/session";
import { pause } from "@freshet/rpc/retry";
import type Dockerode from "dockerode";

const SHORTEST_GAP_MS = 50;
const LONGEST_GAP_MS = 1000;
/** The gap between two questions is this share of the container's age. */
const GAP_PER_AGE = 0.05;

/** The parts of the daemon's answer that we read. It leaves them empty for a container that has ended. */
export interface Stats {
  cpu_stats?: { cpu_usage?: { total_usage?: number } };
  memory_stats?: { stats?: Record<string, number | undefined> };
  blkio_stats?: { io_service_bytes_recursive?: { op: string; value: number }[] | null };
}

/** Asks the daemon what a container uses until `ended` aborts, since it keeps no figures afterwards. Never rejects. */
export async function meterContainer(container: Dockerode.Container, ended: AbortSignal): Promise<Usage> {
  const startedAt = performance.now();
  const question = { stream: false, "one-shot": true, abortSignal: ended } as const;
  let usage: Usage = {};
  while (!ended.aborted) {
    // Some daemons cannot answer, such as a rootless one without cgroups. The figures then stay unknown.
    usage = withStats(usage, await container.stats(question).catch(() => ({})));
    const gap = (performance.now() - startedAt) * GAP_PER_AGE;
    await pause(Math.min(LONGEST_GAP_MS, Math.max(SHORTEST_GAP_MS, gap)), ended);
  }
  return usage;
}

export function withStats(usage: Usage, { cpu_stats, memory_stats, blkio_stats }: Stats): Usage {
  const nanoseconds = cpu_stats?.cpu_usage?.total_usage;
  if (!nanoseconds) return usage;
  // The first names are cgroup v2's. The page cache is left out, as it is for a command.
  const pages = memory_stats?.stats ?? {};
  const resident = (pages.anon ?? pages.total_rss ?? 0) + (pages.file_mapped ?? pages.total_mapped_file ?? 0);
  const devices = blkio_stats?.io_service_bytes_recursive;
  const moved = (way: string): number | undefined =>
    devices?.reduce((sum, { op, value }) => (op.toLowerCase() === way ? sum + value : sum), 0);
  return {
    cpuSeconds: nanoseconds / 1e9,
    peakMemory: Math.max(usage.peakMemory ?? 0, resident) || undefined,
    readBytes: moved("read") ?? usage.readBytes,
    writtenBytes: moved("write") ?? usage.writtenBytes,
  };
}
