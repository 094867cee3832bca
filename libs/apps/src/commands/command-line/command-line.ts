import { randomUUID } from "node:crypto";
import { appendFileSync } from "node:fs";
import { rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { AppContext } from "@freshet/components/app";
import type { Host } from "@freshet/components/host";
import { withSessionDir } from "@freshet/components/path-variables";
import { messageOf } from "@freshet/input/problems";
import { isPlainWord } from "@freshet/input/shell-words";
import { assembleCommand, fillArguments } from "./assemble.ts";
import { type Filled, fillScript } from "./fill-script.ts";
import { type Found, LinkedDrops, type Lookup } from "./linked-drops.ts";
import type { CommandLineValues } from "./parameters.ts";
import { type Placeholder, splitAtPlaceholders } from "./placeholders.ts";
import { scanScript } from "./scan-script.ts";
import { splitWords } from "./split-words.ts";

/** Well under the 128 KiB that Linux allows one argument. */
const MAX_INLINE_BYTES = 2 ** 16;

type Finder = (placeholder: Placeholder) => Lookup | undefined;

/** Fills in the commands of one attempt. */
export class CommandLine {
  readonly drops: LinkedDrops;
  private readonly context: AppContext<CommandLineValues>;
  private readonly find: Finder;

  static async of(context: AppContext<CommandLineValues>, host: Host, findOther?: Finder): Promise<CommandLine> {
    return new CommandLine(context, await LinkedDrops.of(context, host), findOther);
  }

  private constructor(context: AppContext<CommandLineValues>, drops: LinkedDrops, findOther?: Finder) {
    this.context = context;
    this.drops = drops;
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
    for (const part of parts) {
      if (typeof part === "string") filled.push(part);
      else {
        const found = await part.found();
        const words = part.quoting === "bare" ? this.split(found, part.text) : undefined;
        filled.push({ ...part, found: words ?? found.map(({ text }) => text), isSplit: words !== undefined });
      }
    }
    return fillScript(filled);
  }

  /** For a program that is started without a shell. */
  async words(command: string): Promise<string[]> {
    const parts = await this.lookUp(this.assemble(command));
    return splitWords(
      parts.map((part) => (typeof part === "string" ? part : part.texts)),
      (at) => {
        const part = parts[at];
        return typeof part === "string" ? undefined : this.split(part.found, part.written);
      },
    );
  }

  /** For a text that nothing will parse, such as a variable's value. */
  async text(template: string): Promise<string> {
    const parts = await this.lookUp(fillArguments(template, this.drops.arguments, this.drops));
    return parts.map((part) => (typeof part === "string" ? part : part.texts.join(" "))).join("");
  }

  private assemble(command: string): string {
    return assembleCommand(command, this.context.values, this.context.params, this.drops);
  }

  /** The words of a placeholder that stands outside quotes, or undefined if each of its drops gives one. */
  private split(found: readonly Found[], written: string): string[] | undefined {
    const values = found.filter(({ isValue }) => isValue);
    if (!this.context.values.split_values) {
      if (values.some(({ text }) => /\s/.test(text))) this.context.record({ warning: keptWhole(written) });
      return undefined;
    }
    if (values.every(({ text }) => isPlainWord(text))) return undefined;
    try {
      return found.flatMap(({ text, isValue }) => (isValue ? splitWords([text]) : text));
    } catch (error) {
      throw new Error(
        `${written} cannot be split into words: ${messageOf(error)}. Write "${written}" to keep it whole.`,
      );
    }
  }

  private async lookUp(text: string): Promise<(string | { written: string; found: Found[]; texts: string[] })[]> {
    const parts = splitAtPlaceholders(text, (placeholder, written) => {
      const lookup = this.find(placeholder);
      return lookup && { lookup, written };
    });
    const filled = [];
    for (const part of parts) {
      if (typeof part === "string") filled.push(part);
      else {
        const found = await part.lookup();
        filled.push({ written: part.written, found, texts: found.map((each) => each.text) });
      }
    }
    return filled;
  }
}

function keptWhole(placeholder: string): string {
  return (
    `${placeholder} holds blanks and was passed as one word, where DALiuGE would split it. To split it, run with ` +
    `--split-values or set split_values on the node. To keep it whole without this warning, write "${placeholder}".`
  );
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
