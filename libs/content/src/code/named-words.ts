import { basename } from "node:path";
import { commandsIn } from "./shell-commands.ts";

/** What a script's text names, before the disk is looked at. */
export interface NamedWords {
  /** Words that may be run, and so are looked for on the PATH. */
  readonly programs: string[];
  /** Words that may be paths or patterns of files that it reads. */
  readonly paths: string[];
  /** Paths that it writes. */
  readonly writes: string[];
  /** What follows `-m`, as Python takes a module. */
  readonly modules: string[];
  /** The folders that it changes to, and those that it puts on the PATH or the PYTHONPATH. */
  readonly folders: string[];
  /** The variables that it reads, with their values. */
  readonly variables: Map<string, string>;
}

const VARIABLE = /\$(?:([A-Za-z_]\w*)|\{([A-Za-z_]\w*)(?::?[-=]([^}]*))?\})/g;
const MENTIONED = /\$\{?[#!]?([A-Za-z_]\w*)/g;
const ASSIGNMENT = /^([A-Za-z_]\w*)=(.*)$/s;
const words = (list: string): Set<string> => new Set(list.split(" "));
const KEYWORDS = words("if then else elif fi do done while until ! { } export local readonly declare");
const BUILT_IN = words("echo printf true false test [ [[ : cd exit set read for case esac wait shift return unset");
/** Any of their arguments may be a program. */
const STARTERS = words(
  "env time exec command eval nice ionice nohup timeout xargs find parallel stdbuf taskset numactl flock setsid " +
    "sudo mpirun mpiexec srun source . bash sh",
);
const WRITERS = words("tee touch rm mkdir");

/** Variables that the script sets to plain text are followed, as are those of `environment`. */
export function namedWords(script: string, environment: (name: string) => string | undefined): NamedWords {
  const named: NamedWords = { programs: [], paths: [], writes: [], modules: [], folders: [], variables: new Map() };
  const own = new Map<string, string>();
  const expand = (word: string): string =>
    word.replace(/^~(?=\/|$)/, "$HOME").replace(VARIABLE, (whole, bare, braced, fallback) => {
      return own.get(bare ?? braced) ?? environment(bare ?? braced) ?? fallback ?? whole;
    });
  for (const [, name] of script.matchAll(MENTIONED)) {
    const value = environment(name);
    if (value !== undefined) named.variables.set(name, value);
  }
  for (const command of commandsIn(script)) {
    const rest = [...command.words];
    while (rest.length > 0 && (KEYWORDS.has(rest[0]) || ASSIGNMENT.test(rest[0]))) {
      const [, name, value] = ASSIGNMENT.exec(rest.shift() as string) ?? [];
      if (name === undefined) continue;
      own.set(name, expand(value));
      if (name === "PATH" || name === "PYTHONPATH") named.folders.push(...expand(value).split(":"));
      else named.paths.push(expand(value));
    }
    named.paths.push(...command.reads.map(expand));
    named.writes.push(...command.writes.map(expand));
    // A variable may hold a program together with its arguments.
    const [program, ...args] = rest.flatMap((word) => {
      const text = expand(word);
      return text !== word && /\s/.test(text) ? [text, ...text.trim().split(/\s+/)] : text;
    });
    if (program === undefined) continue;
    const name = basename(program);
    if (!BUILT_IN.has(program)) named.programs.push(program);
    if (STARTERS.has(name) || /\s/.test(program)) named.programs.push(...args.filter((arg) => !BUILT_IN.has(arg)));
    if (program === "cd" || program === "pushd") named.folders.push(...args);
    else if (WRITERS.has(name)) named.writes.push(...args);
    else
      for (const arg of args)
        named.paths.push(arg, ...(/^(?:[\w-]+=|@|-[A-Za-z](?=.*[./]))(.+)/s.exec(arg)?.slice(1) ?? []));
    named.modules.push(...args.filter((_, at) => args[at - 1] === "-m"));
  }
  return named;
}
