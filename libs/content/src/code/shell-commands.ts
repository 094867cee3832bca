import { isVague } from "./wildcards.ts";

/** One simple command of a script. Variables in its words are still to be filled in. */
export interface SimpleCommand {
  readonly words: string[];
  /** The targets of `<`, and of `>` and its kin. */
  readonly reads: string[];
  readonly writes: string[];
}

const TOKEN =
  /\\\n|[^\S\n]+|(?<![^\s;&|(])#.*|\d*(?:&?>[>|&]?|<<<|<<-?|<[&>]?)|\$\(|[;&|()`\n]|(?:\\.|'[^']*'|"(?:\\.|[^"\\])*"|\$\{[^}]*\}|\$(?!\()|[^\s;&|()`<>$])+/g;
const QUOTED = /\\(.)|'([^']*)'|"((?:\\.|[^"\\])*)"/gs;
const STARTS_SHELL = /(?:^|\/)(?:(?:ba|da|k|z)?sh|eval)$/;
const ARITHMETIC = /\(\(.*?\)\)/g;
const MOST_NESTED = 3;

/**
 * The commands of a shell script, as far as they show without running it. It errs towards finding too much: a quoted
 * text of several words is also read as commands, since it may be given to `sh -c` or hold a substitution. More
 * often it is in another language, though, so a star in it is only a pattern if a shell is known to read it.
 */
export function commandsIn(script: string, depth = 0, isShell = true): SimpleCommand[] {
  const commands: SimpleCommand[] = [{ words: [], reads: [], writes: [] }];
  const nested: SimpleCommand[] = [];
  let next: keyof SimpleCommand = "words";
  for (const [token] of script.replace(ARITHMETIC, (sum) => sum.replace(/[*?]/g, " ")).matchAll(TOKEN)) {
    if (/^(?:\\\n|[^\S\n]|#)/.test(token)) continue;
    if (/^(?:\$\(|[;&|()`\n])$/.test(token)) {
      commands.push({ words: [], reads: [], writes: [] });
      next = "words";
    } else if (/^\d*&?[<>]/.test(token)) next = token.includes(">") ? "writes" : "reads";
    else {
      const word = token.replace(QUOTED, (_, escaped, single, double) => escaped ?? single ?? double);
      const command = commands[commands.length - 1];
      if (!isVague(word) || (isShell && word === token)) command[next].push(word);
      if (next === "words" && depth < MOST_NESTED && word !== token && /[\s;|`(]/.test(word)) {
        const isForShell = /^[^']*(?:\$\(|`)/.test(token) || command.words.some((each) => STARTS_SHELL.test(each));
        for (const inner of commandsIn(word, depth + 1, isShell && isForShell)) nested.push(inner);
      }
      next = "words";
    }
  }
  return [...commands, ...nested].filter(({ words, reads, writes }) => words.length + reads.length + writes.length > 0);
}
