import { startTelemetry } from "@freshet/telemetry/start";
import { serveOne } from "../serving/serve.ts";
import { listeningAddress } from "./allocation.ts";
import { type AgentOrder, readOrder } from "./order.ts";

/** One node's agent, which offers what Slurm has granted there. */
export async function runAgent(orderFile: string): Promise<void> {
  const { flags, agents, endpoints, term } = readOrder<AgentOrder>(orderFile);
  const granted = (name: string): number | undefined => Number(process.env[name]) || undefined;
  const cores = granted("SLURM_CPUS_ON_NODE");
  const mebibytes = granted("SLURM_MEM_PER_NODE") ?? (granted("SLURM_MEM_PER_CPU") ?? 0) * (cores ?? 0);
  const name = agents[Number(process.env.SLURM_NODEID)];
  await startTelemetry({ service: "freshet-node-agent", instance: name, scraped: true });
  return serveOne("node-agent", {
    ...flags,
    ...endpoints,
    name,
    term,
    host: listeningAddress(flags.interface),
    port: 0,
    island: "",
    site: "*",
    cores: flags.cores ?? cores,
    memory: flags.memory ?? (mebibytes * 2 ** 20 || undefined),
  });
}
