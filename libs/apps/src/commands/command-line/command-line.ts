import { randomUUID } from "node:crypto";
import { appendFileSync } from "node:fs";
import { rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { AppContext } from "@freshet/components/app";
import { withSessionDir } from "@freshet/components/path-variables";
import { assembleCommand, fillArguments } from "./assemble.ts";
import { type Filled, fillScript } from "./fill-script.ts";
import { LinkedDrops, type Lookup } from "./linked-drops.ts";
import type { CommandLineValues } from "./parameters.ts";
import { type Placeholder, splitAtPlaceholders } from "./placeholders.ts";
import { scanScript } from "./scan-script.ts";
import { splitWords } from "./split-words.ts";

/** Well under the 128 KiB that Linux allows one argument. */
const MAX_INLINE_BYTES = 2 ** 16;

/** Fills in the commands of one attempt. */
export class CommandLine {
  readonly drops: LinkedDrops;
  private readonly context: AppContext<CommandLineValues>;
  private readonly find: (placeholder: Placeholder) => Lookup | undefined;

  constructor(context: AppContext<CommandLineValues>, findOther?: (placeholder: Placeholder) => Lookup | undefined) {
    this.context = context;
    this.drops = new LinkedDrops(context);
    this.find = (placeholder) => this.drops.find(placeholder) ?? findOther?.(placeholder);
  }

  /** For a shell. */
  async script(command: string): Promise<string> {
    const parts = scanScript(withSessionDir(this.assemble(command)), (placeholder, text, quoting) => {
      const lookup = this.find(placeholder);
      // In quotes, it is more likely a format for printf.
      if (!lookup && placeholder.kind === "link" && quoting === "bare") {
        const warning = `freshet: ${text} is none of this app's ${placeholder.side}, so it was left as it is\n`;
        appendFileSync(this.context.logFiles().stderr, warning);
      }
      return lookup;
    });
    const filled: (string | Filled)[] = [];
    for (const part of parts) filled.push(typeof part === "string" ? part : { ...part, found: await part.found() });
    return fillScript(filled);
  }

  /** For a program that is started without a shell. */
  async words(command: string): Promise<string[]> {
    return splitWords(await this.lookUp(this.assemble(command)));
  }

  /** For a text that nothing will parse, such as a variable's value. */
  async text(template: string): Promise<string> {
    const parts = await this.lookUp(fillArguments(template, this.drops.arguments, this.drops));
    return parts.map((part) => (typeof part === "string" ? part : part.join(" "))).join("");
  }

  private assemble(command: string): string {
    return assembleCommand(command, this.context.values, this.context.params, this.drops);
  }

  private async lookUp(text: string): Promise<(string | string[])[]> {
    const filled: (string | string[])[] = [];
    for (const part of splitAtPlaceholders(text, this.find))
      filled.push(typeof part === "string" ? part : await part());
    return filled;
  }
}

/** Calls `run` with the arguments that make a shell run a script of any length, and with the text to record. */
export async function withShellArguments(
  script: string,
  folder: string,
  run: (args: string[], shown: string) => Promise<void>,
): Promise<void> {
  if (Buffer.byteLength(script) <= MAX_INLINE_BYTES) return await run(["-c", "--", script], script);
  const file = join(folder, `.command-${randomUUID()}.sh`);
  try {
    await writeFile(file, script);
    await run([file], `${script.slice(0, MAX_INLINE_BYTES)}…`);
  } finally {
    await rm(file, { force: true });
  }
}
