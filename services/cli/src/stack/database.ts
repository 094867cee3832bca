import { existsSync } from "node:fs";
import { type DatabaseStopped, PgliteThread } from "@freshet/db/pglite-thread";
import { shellWord } from "@freshet/input/shell-words";
import type { Lock } from "@freshet/lock/lock";
import { DATABASE_TEMPLATE } from "./database-template.ts";
import { describeLostLock, halt } from "./halt.ts";
import type { Purpose, StateDir } from "./state-dir.ts";

/** Starts a state folder's database. If it ever has to stop, so does the process, since nothing can be recorded. */
export function startDatabase(state: StateDir, { claim, afterLapse, release }: Lock, purpose: Purpose): PgliteThread {
  const thread = new PgliteThread(state.database, DATABASE_TEMPLATE, {
    lock: { claim, afterLapse },
    reserve: { file: state.reserve, forCleaningUp: purpose === "look" },
    recoveryPoint: { file: state.recoveryPoint, fleetingTables: ["agents"] },
  });
  thread.onWarning = (text) => console.error(`warning: ${text}`);
  thread.onStop = (error) => {
    release();
    halt(describeStop(error, state));
  };
  return thread;
}

function describeStop({ reason, details }: DatabaseStopped, state: StateDir): string {
  const where = `--state-dir ${shellWord(state.path)}`;
  const wayBack = existsSync(state.recoveryPoint)
    ? `\`freshet recover ${where}\` brings the record back as of its last recovery point, and keeps this copy.`
    : "It has no recovery point. Put a backup in its place, or move it away to start with an empty record.";
  switch (reason) {
    case "lock lost":
      return describeLostLock(state.path);
    case "disk full":
      return (
        `${state.path}: the disk is full, or its quota is used up, so the record cannot be written\n` +
        `  What was recorded is kept. Free some space, for example with \`freshet gc ${where} SESSION\`.`
      );
    case "damaged":
      return `${state.database}: the database is damaged, as a power cut can leave it: ${details}\n  ${wayBack}`;
    case "unusable":
      return (
        `${state.database}: the database cannot be used: ${details}\n` +
        `  Check the disk and the folder's permissions. If they are in order, the database is damaged.\n  ${wayBack}`
      );
  }
}
