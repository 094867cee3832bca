import { availableParallelism, totalmem } from "node:os";
import { resolve } from "node:path";
import type { AgentOptions } from "@freshet/node-agent/main";
import type { AgentFlags } from "./agent-flags.ts";
import { cgroupLimits } from "./cgroup-limits.ts";

type Resources = Pick<AgentOptions, "cores" | "memoryBytes" | "memoryBudgetBytes" | "python" | "plugins">;

/** The defaults honour the limits of a container or a batch job. */
export function agentResources(flags: AgentFlags): Resources {
  const limits = cgroupLimits();
  const memoryBytes =
    flags.memory ?? Math.min(totalmem(), process.constrainedMemory() || totalmem(), limits.memoryBytes);
  const python = flags.python ?? "python3";
  return {
    cores: flags.cores ?? Math.min(availableParallelism(), Math.max(1, Math.floor(limits.cpus))),
    memoryBytes,
    memoryBudgetBytes: flags.memoryBudget ?? memoryBytes / 4,
    python: python.includes("/") ? resolve(python) : python,
    plugins: flags.plugin ?? [],
  };
}
