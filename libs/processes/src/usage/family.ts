import { readdirSync } from "node:fs";
import { figureIn, readKernelFile } from "./kernel-file.ts";

/** The `status` files of a process and its descendants, by their ids. Parents come before their children. */
export function familyOf(ancestor: number): Map<number, string> {
  const family = new Map([[ancestor, ""]]);
  // The map grows while it is walked.
  for (const pid of family.keys()) {
    const status = readKernelFile(`/proc/${pid}/status`);
    family.set(pid, status);
    for (const child of childrenOf(pid, figureIn(status, "Threads") ?? 0))
      if (!family.has(child)) family.set(child, "");
  }
  return family;
}

/** The kernel lists a child under the thread that started it. */
function childrenOf(pid: number, threads: number): number[] {
  return (threads > 1 ? threadsOf(pid) : [pid]).flatMap((thread) =>
    readKernelFile(`/proc/${pid}/task/${thread}/children`).split(" ").filter(Boolean).map(Number),
  );
}

function threadsOf(pid: number): number[] {
  try {
    return readdirSync(`/proc/${pid}/task`).map(Number);
  } catch {
    // It has just ended.
    return [];
  }
}
