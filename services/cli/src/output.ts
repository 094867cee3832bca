import { once } from "node:events";
import { isatty } from "node:tty";
import { isDiskFull } from "@freshet/input/files";
import { formatProblem, hasErrorCode, type Problem } from "@freshet/input/problems";
import { printable } from "./formatting.ts";

const onTerminal = isatty(1) || isatty(2);
let readerGone = false;
let outlivesReader = false;

/** A pipe that has been closed, a terminal that has hung up, or a file on a full disk. */
function throwUnlessGone(error: unknown): void {
  if (isDiskFull(error)) return;
  if (!hasErrorCode(error, "EPIPE") && !(hasErrorCode(error, "EIO") && onTerminal)) throw error;
}

/** Ends the command quietly when the reader of its output, such as `head`, has seen enough. */
export function watchReaders(): void {
  process.stderr.on("error", throwUnlessGone);
  process.stdout.on("error", (error) => {
    throwUnlessGone(error);
    if (isDiskFull(error) && !readerGone) {
      console.error("freshet: the output is incomplete, since its disk is full");
      process.exitCode = 1;
    }
    readerGone = true;
    if (!outlivesReader) process.exit();
  });
}

/** For a command that has more to do than to print: data to save, and an exit code to give. */
export function outliveReader(): void {
  outlivesReader = true;
}

/** Writes to standard output, waiting for a slow reader. */
export async function print(content: string | Uint8Array): Promise<void> {
  if (!readerGone && !process.stdout.write(content)) await once(process.stdout, "drain").catch(throwUnlessGone);
}

export function printJson(value: unknown): Promise<void> {
  return print(`${JSON.stringify(value, null, 2)}\n`);
}

export function printWarnings(warnings: readonly Problem[]): void {
  for (const warning of warnings) console.error(`warning: ${printable(formatProblem(warning))}`);
}
