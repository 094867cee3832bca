import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Registry } from "@freshet/node-agent/components/registry";
import { withRegistry } from "@freshet/node-agent/main";
import { silentLogger } from "@freshet/telemetry/log";
import type { AgentFlags } from "./stack/agent-flags.ts";
import { agentResources } from "./stack/agent-options.ts";
import { InProcessTransport } from "./stack/in-process-transport.ts";
import { LOOPBACK } from "./stack/listening.ts";

/** This machine's components, for commands that need neither a stack nor a state folder. */
export async function withLocalRegistry<T>(flags: AgentFlags, work: (registry: Registry) => Promise<T>): Promise<T> {
  const workDir = mkdtempSync(join(tmpdir(), "freshet-"));
  const nothing = new InProcessTransport(silentLogger);
  const options = {
    ...agentResources(flags),
    name: "this machine",
    island: "",
    site: "*",
    workDir,
    log: silentLogger,
    security: { token: "" },
    listenHost: LOOPBACK,
    advertiseHost: LOOPBACK,
    connect: nothing.connect.bind(nothing),
    dial: nothing.dial.bind(nothing),
  };
  try {
    return await withRegistry(options, work);
  } finally {
    rmSync(workDir, { recursive: true, force: true });
  }
}
