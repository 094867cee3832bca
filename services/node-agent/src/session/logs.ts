import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { join } from "node:path";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import { hasErrorCode } from "@freshet/input/problems";
import { PRIVATE_FOLDER } from "../data/bytes/disk.ts";

/** Keeps folders small enough for cluster file systems. */
const APPS_PER_FOLDER = 4_096;

export function logFolder(sessionDir: string, app: DropIndex): string {
  return join(sessionDir, PRIVATE_FOLDER, "logs", String(Math.floor(app / APPS_PER_FOLDER)));
}

export function logFilesOf(sessionDir: string, app: DropIndex, attempt: number): { stdout: string; stderr: string } {
  const base = join(logFolder(sessionDir, app), `${app}.${attempt}`);
  return { stdout: `${base}.out`, stderr: `${base}.err` };
}

/** A log, or its last `tailBytes`. An app that printed nothing has no file. */
export async function* readLog(file: string, tailBytes: number): AsyncGenerator<Uint8Array> {
  try {
    const { size } = await stat(file);
    yield* createReadStream(file, { start: tailBytes > 0 ? Math.max(0, size - Math.floor(tailBytes)) : 0 });
  } catch (error) {
    if (!hasErrorCode(error, "ENOENT")) throw error;
  }
}
