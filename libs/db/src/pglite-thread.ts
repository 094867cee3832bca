import { Worker } from "node:worker_threads";
import { workerPath } from "@freshet/installation/paths";
import type { Lock } from "@freshet/lock/lock";
import type { RowShape } from "./database.ts";

/** What protects a database that users keep. Tests and the build do without. */
export interface Safeguards {
  /** No file is touched once this has been lost. */
  lock: Omit<Lock, "release">;
  reserve: { file: string; forCleaningUp: boolean };
  recoveryPoint: {
    file: string;
    /** Tables that every start fills again, so that a change to them alone is not worth a new point. */
    fleetingTables: string[];
  };
}

export interface PgliteSettings {
  folder: string;
  template?: string;
  safeguards?: Safeguards;
}

export type PgliteRequest =
  | { text: string; params: unknown[]; shape: RowShape }
  /** Fills the reserve, and takes a recovery point if one is due. */
  | "safeguard"
  /** Loads a recovery point into a new database, and answers with the time at which the point was taken. */
  | { restoreFrom: string }
  | "close";

export type StopReason = "lock lost" | "disk full" | "damaged" | "unusable";

export type PgliteMessage =
  | { rows: unknown[] }
  | { error: { message: string; code?: string } }
  | { warning: string }
  | { stopped: StopReason; details: string };

/** The database has stopped for good. Its files are as `kill -9` would have left them. */
export class DatabaseStopped extends Error {
  readonly reason: StopReason;
  readonly details: string;

  constructor(folder: string, reason: StopReason, details: string) {
    super(`the database in ${folder} has stopped (${[reason, details].filter(Boolean).join(": ")})`);
    this.reason = reason;
    this.details = details;
  }
}

/** PGlite in a thread of its own. This module imports little, so that the slow start can begin early. */
export class PgliteThread {
  /** Called before any request fails for it. */
  onStop?: (error: DatabaseStopped) => void;
  onWarning: (text: string) => void = (text) => process.emitWarning(text);
  private readonly worker: Worker;
  private waiting?: { resolve(rows: unknown[]): void; reject(error: Error): void };
  private failure?: Error;

  /** A missing `folder` starts as a copy of `template`, which is far quicker than creating a database. */
  constructor(folder: string, template?: string, safeguards?: Safeguards) {
    const workerData: PgliteSettings = { folder, template, safeguards };
    const stop = (reason: StopReason, details: string): void => {
      const error = new DatabaseStopped(folder, reason, details);
      if (!this.failure) this.onStop?.(error);
      this.fail(error);
    };
    this.worker = new Worker(workerPath("pglite"), { workerData });
    this.worker.on("message", (message: PgliteMessage) => {
      if ("rows" in message) this.waiting?.resolve(message.rows);
      else if ("warning" in message) this.onWarning(message.warning);
      else if ("stopped" in message) stop(message.stopped, message.details);
      else this.waiting?.reject(Object.assign(new Error(message.error.message), { code: message.error.code }));
    });
    this.worker.on("error", (error) => stop("unusable", error.message));
    this.worker.on("exit", () => this.fail(new Error(`the database in ${folder} is closed`)));
  }

  /** One request at a time. */
  send(request: PgliteRequest): Promise<unknown[]> {
    if (this.failure) return Promise.reject(this.failure);
    return new Promise((resolve, reject) => {
      this.waiting = { resolve, reject };
      this.worker.postMessage(request);
    });
  }

  async close(): Promise<void> {
    try {
      if (!this.failure) await this.send("close");
    } finally {
      await this.worker.terminate();
    }
  }

  private fail(error: Error): void {
    this.failure ??= error;
    this.waiting?.reject(this.failure);
  }
}
