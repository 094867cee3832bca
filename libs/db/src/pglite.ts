import { type Database, ormOver, type Query } from "./database.ts";
import type { PgliteThread } from "./pglite-thread.ts";

const UPKEEP_MS = 5 * 60_000;
const SAFEGUARD_MS = 10_000;

export function openPglite(thread: PgliteThread): Database {
  const query: Query = (text, params, shape) => thread.send({ text, params, shape });
  const inTransaction = ormOver(query);

  // There is one connection, so statements and whole transactions take turns.
  let last: Promise<unknown> = Promise.resolve();
  function inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = last.then(work, work);
    last = result;
    return result;
  }

  function every(ms: number, name: string, work: () => Promise<unknown>): NodeJS.Timeout {
    const warn = (error: Error): void => thread.onWarning(`the database's ${name} failed: ${error.message}`);
    return setInterval(() => inTurn(work).catch(warn), ms).unref();
  }

  const timers = [
    // PGlite has no background processes, so in a run of days its tables and its log would only ever grow.
    ...["vacuum", "checkpoint"].map((statement) => every(UPKEEP_MS, statement, () => query(statement, [], "array"))),
    every(SAFEGUARD_MS, "upkeep", () => thread.send("safeguard")),
  ];

  return {
    orm: ormOver((...request) => inTurn(() => query(...request))),
    transaction: (work) =>
      inTurn(async () => {
        await query("begin", [], "array");
        try {
          const result = await work(inTransaction);
          await query("commit", [], "array");
          return result;
        } catch (error) {
          await query("rollback", [], "array");
          throw error;
        }
      }),
    close() {
      for (const timer of timers) clearInterval(timer);
      return inTurn(() => thread.close());
    },
  };
}
