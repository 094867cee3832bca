import type { ClaimLimitsRequest, SessionResources } from "@freshet/api/node_agent";
import type { Counts } from "@freshet/input/counts";
import { pause } from "@freshet/rpc/retry";

/** How long a repeated call waits for a grant. */
export const GRANT_WAIT_MS = 5_000;

interface Entry {
  readonly agent: string;
  readonly amounts: Counts;
  isGranted: boolean;
  /** The resources that it has found too little of. Later claims must leave it its part of these. */
  readonly lacked: Set<string>;
}

interface Caller {
  serial: number;
  claims: Map<number, Entry>;
  wake?(): void;
}

/**
 * Grants a session's limited resources to its agents, in the order of asking, for one epoch. Nothing is taken back on
 * a guess: a claim lasts until its agent leaves it out, and the loss of any agent ends the epoch and this keeper.
 */
export class LimitKeeper {
  private readonly free: Map<string, number>;
  private readonly unheard: Set<string>;
  private readonly callers = new Map<string, Caller>();
  private readonly queue = new Set<Entry>();

  constructor({ limits, holders }: Pick<SessionResources, "limits" | "holders">) {
    this.free = new Map(Object.entries(limits));
    this.unheard = new Set(holders);
  }

  /** Gives the ids of the agent's granted claims. Calls may be repeated, lost or late. */
  async claim(
    { agent, serial, claims }: Pick<ClaimLimitsRequest, "agent" | "serial" | "claims">,
    signal: AbortSignal,
  ): Promise<number[]> {
    const caller = this.callers.get(agent) ?? { serial: -1, claims: new Map() };
    this.callers.set(agent, caller);
    if (serial > caller.serial) {
      caller.serial = serial;
      this.replaceClaims(agent, caller, claims);
      this.unheard.delete(agent);
      if (this.unheard.size === 0) this.grant();
    } else if (!claims.some(({ id, held }) => !held && caller.claims.get(id)?.isGranted)) {
      await grantTo(caller, signal);
    }
    return [...caller.claims].flatMap(([id, { isGranted }]) => (isGranted ? id : []));
  }

  private replaceClaims(agent: string, caller: Caller, claims: ClaimLimitsRequest["claims"]): void {
    const kept = new Set(claims.map(({ id }) => id));
    for (const [id, entry] of caller.claims) {
      if (kept.has(id)) continue;
      caller.claims.delete(id);
      this.queue.delete(entry);
      if (entry.isGranted) add(this.free, entry.amounts, 1);
    }
    for (const { id, amounts, held } of claims) {
      if (caller.claims.has(id)) continue;
      const entry = { agent, amounts, isGranted: held, lacked: new Set<string>() };
      caller.claims.set(id, entry);
      if (held) add(this.free, amounts, -1);
      else this.queue.add(entry);
    }
  }

  private grant(): void {
    const open = new Map(this.free);
    for (const entry of this.queue) {
      const { amounts, lacked } = entry;
      const lacking = Object.keys(amounts).filter((name) => amounts[name] > (open.get(name) ?? 0));
      for (const name of lacking) lacked.add(name);
      if (lacking.length > 0) {
        add(open, Object.fromEntries([...lacked].map((name) => [name, amounts[name]])), -1);
        continue;
      }
      add(open, amounts, -1);
      add(this.free, amounts, -1);
      entry.isGranted = true;
      this.queue.delete(entry);
      this.callers.get(entry.agent)?.wake?.();
    }
  }
}

async function grantTo(caller: Caller, signal: AbortSignal): Promise<void> {
  const woken = new AbortController();
  const wake = (): void => woken.abort();
  // A call that the agent has given up may arrive after its successor, which then returns and is made again.
  const earlier = caller.wake;
  caller.wake = wake;
  earlier?.();
  signal.addEventListener("abort", wake);
  await pause(GRANT_WAIT_MS, woken.signal);
  signal.removeEventListener("abort", wake);
}

function add(counts: Map<string, number>, amounts: Counts, sign: 1 | -1): void {
  for (const name in amounts) counts.set(name, (counts.get(name) ?? 0) + sign * amounts[name]);
}
