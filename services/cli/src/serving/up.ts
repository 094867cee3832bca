import { inputError } from "@freshet/input/problems";
import { announcePage } from "../gateway/address.ts";
import { checkGatewayFlags } from "../gateway/flags.ts";
import { print } from "../output.ts";
import { Closers } from "../stack/closers.ts";
import { openStack } from "../stack/open-stack.ts";
import { securityOf } from "../stack/security.ts";
import { StateDir } from "../stack/state-dir.ts";
import { agentNames } from "../stack/with-client.ts";
import type { UpFlags } from "./flags.ts";
import type { Served } from "./services.ts";
import { shutdownRequested } from "./shutdown.ts";

export async function up(flags: UpFlags): Promise<void> {
  if (!flags.nats !== !flags.database) {
    throw inputError(
      "separate processes need both NATS and PostgreSQL",
      "Give both --nats and --database, or neither.",
    );
  }
  checkGatewayFlags(flags);
  const shutdown = shutdownRequested();
  const closers = new Closers();
  await closers.guard(async () => {
    const { server, url } = await (flags.nats ? inProcesses(flags, closers) : inThisProcess(flags, closers));
    await print(`ready ${server} with ${flags.agents} agent${flags.agents === 1 ? "" : "s"} and the page ${url}\n`);
    announcePage(url, flags);
    await shutdown;
  });
  await closers.close();
}

async function inThisProcess(flags: UpFlags, closers: Closers): Promise<Served> {
  const { own } = closers.add(await openStack({ purpose: "up", flags, agents: () => agentNames(flags.agents) }));
  if (!own) throw new Error("`up` was given a stack that is not its own");
  const [server, { servePage }] = await Promise.all([own.stack.listen(flags.port), import("../gateway/start.ts")]);
  const log = own.stack.log.child({ service: "gateway" });
  const { url } = closers.add(await servePage(own.stack.client, flags, securityOf(flags, "server"), log));
  own.state.postNotice({ server, url });
  return { server, url };
}

async function inProcesses(flags: UpFlags, closers: Closers): Promise<Served> {
  const state = new StateDir(flags.stateDir);
  const lock = state.tryLock("up");
  if ("holder" in lock) throw state.inUse(lock.holder);
  closers.add({ close: lock.release });
  const { startProcesses } = await import("./processes.ts");
  return startProcesses(flags, state, closers, (notice) => state.postNotice(notice));
}
