import { existsSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import type { FreshetClient } from "@freshet/client/client";
import type { Transport } from "@freshet/client/transport";
import type { PgliteThread } from "@freshet/db/pglite-thread";
import type { Lock } from "@freshet/lock/lock";
import { retry } from "@freshet/rpc/retry";
import type { StackFlags } from "../flags.ts";
import { startDatabase } from "./database.ts";
import type { EmbeddedOptions, EmbeddedStack } from "./embedded.ts";
import { securityOf } from "./security.ts";
import { StateDir } from "./state-dir.ts";

const LOCK_PATIENCE_MS = 60_000;
const LOCK_POLL_MS = 50;

/** The stack that a command works with: one that was running, or one of its own. */
export interface OpenStack {
  client: FreshetClient;
  transport: Transport;
  /** Files can be translated before this resolves. */
  ready: Promise<void>;
  /** Set if the stack is this process's own. */
  own?: { stack: EmbeddedStack; state: StateDir };
  close(): Promise<void>;
}

/** Whether there is a stack to ask, or a record to read. */
export function hasStack(flags: StackFlags): boolean {
  const state = new StateDir(flags.stateDir);
  return (
    flags.server !== undefined || [state.database, state.recoveryPoint].some(existsSync) || state.notice() !== undefined
  );
}

export async function openStack(options: EmbeddedOptions): Promise<OpenStack> {
  const { flags, purpose } = options;
  if (flags.server && purpose !== "up") return connectTo(flags.server, flags);
  const state = new StateDir(flags.stateDir);
  let worthWaiting = false;
  async function open(): Promise<OpenStack> {
    worthWaiting = false;
    const lock = state.tryLock(purpose);
    if ("release" in lock) return startOwn(state, lock, options);
    const { holder } = lock;
    const welcome = purpose === "look" || (purpose === "run" && holder.purpose === "up");
    const notice = state.notice();
    if (welcome && notice?.pid === holder.pid) return connectTo(notice.server, flags);
    // The holder is then about to listen, or about to leave.
    worthWaiting = welcome || holder.purpose === "look";
    throw state.inUse(holder);
  }
  return retry(open, { patienceMs: LOCK_PATIENCE_MS, pauseAfter: () => (worthWaiting ? LOCK_POLL_MS : undefined) });
}

async function connectTo(server: string, flags: StackFlags): Promise<OpenStack> {
  const { openConnection } = await import("@freshet/client/connect");
  const { client, transport } = await openConnection({ server, ...securityOf(flags, "client") });
  return { client, transport, ready: Promise.resolve(), close: async () => client.close() };
}

async function startOwn(state: StateDir, lock: Lock, options: EmbeddedOptions): Promise<OpenStack> {
  let thread: PgliteThread | undefined;
  try {
    // Optimising PostgreSQL's WebAssembly takes more CPU than the few statements of one command would ever repay.
    if (options.purpose !== "up")
      for (const flag of ["--no-wasm-tier-up", "--no-wasm-dynamic-tiering"]) setFlagsFromString(flag);
    // The database takes longest, so it starts before the services are even loaded.
    thread = startDatabase(state, lock, options.purpose);
    const stack = new (await import("./embedded.ts")).EmbeddedStack(state, thread, options);
    // The caller awaits `ready` later, perhaps after it has failed.
    void Promise.allSettled([stack.ready]);
    // Only a stack that stays up takes the workflows of other programs.
    if (options.purpose === "up") {
      stack.transport.add((await import("../workflow-service/service.ts")).workflowService(stack.client));
    }
    return {
      client: stack.client,
      transport: stack.transport,
      ready: stack.ready,
      own: { stack, state },
      close: () => stack.close().finally(lock.release),
    };
  } catch (error) {
    await thread?.close();
    lock.release();
    throw error;
  }
}
