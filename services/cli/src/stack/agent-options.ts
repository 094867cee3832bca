import { availableParallelism, totalmem } from "node:os";
import { resolve } from "node:path";
import { parseCounts } from "@freshet/input/counts";
import type { AgentOptions } from "@freshet/node-agent/main";
import type { AgentFlags } from "./agent-flags.ts";
import { cgroupLimits } from "./cgroup-limits.ts";
import { dealGpus } from "./gpus.ts";

/** The defaults honour the limits of a container or a batch job. */
export function agentResources(flags: AgentFlags) {
  const limits = cgroupLimits();
  const memoryBytes =
    flags.memory ?? Math.min(totalmem(), process.constrainedMemory() || totalmem(), limits.memoryBytes);
  const python = flags.python ?? "python3";
  return {
    cores: flags.cores ?? Math.min(availableParallelism(), Math.max(1, Math.floor(limits.cpus))),
    memoryBytes,
    gpus: dealGpus(flags.gpus, 1)[0],
    resources: parseCounts(flags.resource?.join()) ?? {},
    memoryBudgetBytes: flags.memoryBudget ?? memoryBytes / 4,
    python: python.includes("/") ? resolve(python) : python,
    plugins: flags.plugin ?? [],
  } satisfies Partial<AgentOptions>;
}
