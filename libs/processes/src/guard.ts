import { closeSync, openSync, unlinkSync, writeSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { openPipe, reap, spawn } from "./posix.ts";
import { GRACE_SECONDS, sendSignal } from "./process-table.ts";

const SLOT_BYTES = 16;
const RESERVED_BYTES = 4096;

// Nothing is ever written to its input, so `read` returns only when the agent is gone.
const SCRIPT = `
trap '' HUP INT TERM
read -r _
groups=$(cat <&3)
for signal in TERM KILL; do
  found=
  for id in $groups $(grep -lszxF "$1" /proc/[0-9]*/environ | cut -d/ -f3); do
    kill -s $signal -- "$id" && found=yes
  done
  [ "$found" ] && [ $signal = TERM ] || exit 0
  sleep ${GRACE_SECONDS}
done`;

/** A sleeping shell that ends the agent's processes if the agent dies without doing so, as after `kill -9`. */
export class Guard {
  private readonly pid: number;
  private readonly lifeline: number;
  /** A nameless file with a slot for each running group. Changing it does not wake the shell. */
  private readonly table: number;
  private readonly freeSlots: number[] = [];
  private slots = 0;

  /** `mark` is the NAME=value by which it finds, on Linux, the processes that have left their group. */
  constructor(workDir: string, mark: string, devNull: number) {
    const path = join(workDir, "process-groups");
    this.table = openSync(path, "w+", 0o600);
    unlinkSync(path);
    // Written now, so that a disk that fills up later does not matter.
    writeSync(this.table, " ".repeat(RESERVED_BYTES), 0);
    const [input, lifeline] = openPipe();
    this.lifeline = lifeline;
    this.pid = spawn({
      path: "/bin/sh",
      argv: ["sh", "-c", SCRIPT, "freshet-guard", mark],
      env: [`PATH=/usr/bin:/bin:${process.env.PATH}`],
      cwd: "/",
      fds: [input, devNull, devNull, this.table],
    });
    closeSync(input);
  }

  /** Returns the function that stops watching. */
  watch(group: number): () => void {
    const slot = this.freeSlots.pop() ?? this.slots++;
    writeSync(this.table, `-${group}`.padEnd(SLOT_BYTES), slot * SLOT_BYTES);
    return () => {
      writeSync(this.table, " ".repeat(SLOT_BYTES), slot * SLOT_BYTES);
      this.freeSlots.push(slot);
    };
  }

  async close(): Promise<void> {
    sendSignal(this.pid, "SIGKILL");
    while (!reap(this.pid)) await sleep(1);
    closeSync(this.lifeline);
    closeSync(this.table);
  }
}
