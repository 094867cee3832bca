import { existsSync, renameSync, rmSync } from "node:fs";
import { PgliteThread } from "@freshet/db/pglite-thread";
import { inputError, messageOf } from "@freshet/input/problems";
import type { StackFlags } from "../flags.ts";
import { print } from "../output.ts";
import { DATABASE_TEMPLATE } from "../stack/database-template.ts";
import { StateDir } from "../stack/state-dir.ts";

/** Replaces a state folder's database by one that is made from its recovery point. */
export async function recover({ stateDir }: Pick<StackFlags, "stateDir">): Promise<void> {
  const state = new StateDir(stateDir);
  if (!existsSync(state.recoveryPoint)) {
    throw inputError("there is no recovery point here", "Check --state-dir, or put a backup of the folder back.", {
      file: state.path,
    });
  }
  const lock = state.tryLock("run");
  if ("holder" in lock) throw state.inUse(lock.holder);
  const rebuilt = `${state.database}.rebuilt`;
  try {
    rmSync(rebuilt, { recursive: true, force: true });
    const takenAt = await rebuild(rebuilt, state.recoveryPoint);
    const aside = `${state.database}.damaged-${new Date().toISOString().replace(/[-:.]/g, "")}`;
    const wasThere = existsSync(state.database);
    if (wasThere) renameSync(state.database, aside);
    renameSync(rebuilt, state.database);
    await print(
      `The record is back as of ${new Date(takenAt).toISOString()}. A session that was running then can be resumed.\n` +
        (wasThere ? `The database that it replaces is kept in ${aside}, which you may remove.\n` : ""),
    );
  } finally {
    rmSync(rebuilt, { recursive: true, force: true });
    lock.release();
  }
}

/** Gives the time at which the point was taken. */
async function rebuild(folder: string, point: string): Promise<number> {
  const thread = new PgliteThread(folder, DATABASE_TEMPLATE);
  try {
    const [takenAt] = await thread.send({ restoreFrom: point }).finally(() => thread.close());
    return takenAt as number;
  } catch (error) {
    throw inputError(
      `the recovery point cannot be loaded: ${messageOf(error)}`,
      "Nothing was changed. Check that the disk has room, or put a backup of the state folder back.",
      { file: point },
    );
  }
}
