import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

const LINUX = process.platform === "linux";
const POLL_MS = 15;
/** How long a process has between SIGTERM and SIGKILL. */
export const GRACE_SECONDS = 2;

/** Sends a signal to a process, or to a group if `id` is negative. False if it is gone, or no longer ours. */
export function sendSignal(id: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(id, signal);
  } catch (error) {
    if (["ESRCH", "EPERM"].includes((error as NodeJS.ErrnoException).code ?? "")) return false;
    throw error;
  }
}

/** Asks whatever `find` returns to end, and kills what stays. Returns how many were found. */
export async function terminate(find: () => number[] | Promise<number[]>): Promise<number> {
  const asked = new Set<number>();
  const killAt = performance.now() + GRACE_SECONDS * 1000;
  // Even SIGKILL cannot end a process that hangs in the kernel, on a dead file server for instance.
  const giveUpAt = killAt + GRACE_SECONDS * 1000;
  for (let ids = await find(); ids.length > 0 && performance.now() < giveUpAt; ids = await find()) {
    for (const id of ids) {
      if (performance.now() >= killAt) sendSignal(id, "SIGKILL");
      else if (!asked.has(id) && sendSignal(id, "SIGTERM")) sendSignal(id, "SIGCONT");
      asked.add(id);
    }
    await sleep(POLL_MS);
  }
  return asked.size;
}

function* readOfEachProcess(file: string): Iterable<[pid: number, content: string]> {
  for (const name of readdirSync("/proc")) {
    if (!/^\d+$/.test(name)) continue;
    try {
      yield [Number(name), readFileSync(`/proc/${name}/${file}`, "latin1")];
    } catch {
      // It has ended since the listing, or it is somebody else's.
    }
  }
}

/** The value of an environment variable in each other process that started with it. The value has no spaces. */
export function processesWith(variable: string): { pid: number; value: string }[] {
  const pattern = new RegExp(LINUX ? `(?:^|\0)${variable}=([^\0]*)` : ` ${variable}=(\\S*)`);
  const found: { pid: number; value: string }[] = [];
  for (const [pid, environment] of LINUX ? readOfEachProcess("environ") : environmentsFromPs()) {
    const value = pattern.exec(environment)?.[1];
    if (value !== undefined && pid !== process.pid) found.push({ pid, value });
  }
  return found;
}

function environmentsFromPs(): [number, string][] {
  const listing = execFileSync("/bin/ps", ["-xEww", "-o", "pid=,command="], { encoding: "latin1", maxBuffer: 2 ** 28 });
  return listing.split("\n").map((line) => [Number.parseInt(line, 10), line]);
}

let nextScan: Promise<Map<number, Set<number>>> | undefined;

/** The live process groups of a session, negated for `sendSignal`. Programs such as `timeout` make their own. */
export async function groupsOfSession(leader: number): Promise<number[]> {
  if (!LINUX) return sendSignal(-leader, 0) ? [-leader] : [];
  // Everything that is being cancelled at one time shares a scan.
  nextScan ??= sleep(1).then(scanSessions);
  return [...((await nextScan).get(leader) ?? [])];
}

function scanSessions(): Map<number, Set<number>> {
  nextScan = undefined;
  const sessions = new Map<number, Set<number>>();
  for (const [, stat] of readOfEachProcess("stat")) {
    const [state, , group, session] = stat.slice(stat.lastIndexOf(")") + 2).split(" ", 4);
    if (state === "Z") continue;
    sessions.set(Number(session), (sessions.get(Number(session)) ?? new Set<number>()).add(-Number(group)));
  }
  return sessions;
}

/** How many processes the kernel has killed for lack of memory since it started; 0 where it does not say. */
export function outOfMemoryKills(): number {
  try {
    return Number(/^oom_kill (\d+)$/m.exec(readFileSync("/proc/vmstat", "latin1"))?.[1] ?? 0);
  } catch {
    return 0;
  }
}
