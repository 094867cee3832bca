import { type Command, InvalidArgumentError } from "commander";
import { addStackFlags, wholeNumber } from "../flags.ts";

const UNIT_MS: Record<string, number> = { s: 1e3, m: 60e3, h: 3_600e3, d: 86_400e3, w: 604_800e3 };

function age(text: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?)([smhdw])$/.exec(text) ?? [];
  if (unit === undefined) throw new InvalidArgumentError("Give a number and one of s, m, h, d and w, as in 30d.");
  return Number(amount) * UNIT_MS[unit];
}

export function addGcCommand(program: Command): void {
  addStackFlags(program.command("gc"))
    .description("free the records and folders of sessions that have ended; inputs and staged outputs always stay")
    .argument("[sessions...]", "the ids of the sessions to free")
    .option("--older-than <age>", "free those that ended longer ago than this, such as 30d or 12h", age)
    .option("--keep <count>", "free all but this many, those that ended last", wholeNumber(0))
    .option("--include-results", "also those that hold data marked persist, or files written after their end")
    .option("--orphans", "free the folders of sessions that the record no longer has")
    .option("--dry-run", "only say what would be freed")
    .option("--json", "print JSON")
    .action(async (sessions, flags) => (await import("./gc.ts")).collectGarbage(sessions, flags));
}
