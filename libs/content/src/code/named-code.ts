import { type BigIntStats, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import type { CodePart } from "@freshet/api/reuse";
import { hasErrorCode } from "@freshet/input/problems";
import { fileStamp, identityOf } from "../file-stamps.ts";
import { hashText } from "../hash.ts";
import type { Sums } from "../sums.ts";
import {
  addedPythonFolders,
  javaScriptImports,
  moduleFiles,
  pythonImports,
  quotedScripts,
  SCRIPT_ENDING,
} from "./imports.ts";
import { namedWords } from "./named-words.ts";
import { withOwnFolder } from "./own-folder.ts";
import { expandWildcards, isVague } from "./wildcards.ts";

/** A larger file is judged by its stamp, since the command may read only a little of it. */
const MOST_HASHED_BYTES = 2 ** 28;
const MOST_SCRIPT_BYTES = 2 ** 18;
const MOST_REMEMBERED = 10_000;
const LONGEST_PATH = 4_096;
/** Their files change by themselves, or never end. */
const NOT_FILES = /^\/(?:dev|proc|sys)\//;
/** Scripts there belong to installed packages, and what they name in turn is not followed. */
const SYSTEM = /^\/(?:usr|bin|sbin|etc)\/|\/(?:site-packages|node_modules)\//;

/** Where a command runs. */
export interface Surroundings {
  readonly cwd: string;
  variable(name: string): string | undefined;
  /** Paths that count in another way, such as those of the app's own inputs and outputs. */
  readonly except?: ReadonlySet<string>;
  /** Its programs are not this host's, as in a container. */
  readonly withoutPrograms?: boolean;
  /** Saves searching the PATH for many commands that are all looked at in one moment. */
  readonly programs?: Map<string, string | undefined>;
}

interface NamedFile {
  readonly name: string;
  readonly stats: BigIntStats;
}

/** By path and stamp: a script's text, or empty for any other file. */
const sources = new Map<string, string>();

/**
 * The code that can be found without running anything: the programs, scripts and other files that a command names,
 * what those scripts name or import in turn, and the variables that they read.
 */
export class NamedCode {
  /** The texts of the scripts that have been found. */
  readonly scripts: string[] = [];
  /** By path. */
  private readonly files = new Map<string, NamedFile>();
  private readonly variables = new Map<string, string>();
  /** The paths in `cwd` that are written, or at which there was no file. */
  private readonly mayBeMade = new Set<string>();
  private readonly folders: string[];
  /** The folders of Python scripts, and those that they may have added to their search path. */
  private readonly searchPath: string[] = [];

  constructor(private readonly around: Surroundings) {
    this.folders = [around.cwd];
  }

  /** Adds what a shell script names. `script` is the file that it came from. */
  addCommand(text: string, script?: string): this {
    const named = namedWords(script ? withOwnFolder(text, script) : text, this.around.variable);
    for (const [name, value] of named.variables) this.variables.set(name, value);
    for (const folder of named.folders) this.folders.push(...this.placesOf(folder).slice(0, 2));
    const written = new Set(named.writes.flatMap((word) => this.placesOf(word)));
    for (const word of this.around.withoutPrograms ? [] : new Set(named.programs)) {
      const path = word.includes("/") ? undefined : this.onPath(word);
      if (path) this.addFile(path, `program ${word}`);
    }
    // A bare word may also be found in a folder that the script has put on its PATH.
    const byPath = named.programs.filter((word) => word.includes("/") || this.folders.length > 1);
    for (const word of new Set([...byPath, ...named.paths])) {
      for (const path of this.placesOf(word).flatMap(expandWildcards)) if (!written.has(path)) this.addFile(path);
    }
    for (const path of written) this.mayBeMade.add(path);
    for (const module of named.modules)
      for (const path of moduleFiles(`${module}.__main__`, this.pythonFolders())) this.addFile(path);
    // Python may be given its source in the command itself.
    if (named.programs.some((word) => /python[\d.]*$/.test(word))) this.addImports(text, `${this.around.cwd}/-`);
    return this;
  }

  /** Adds a file if it exists, and what it names if it is a script. */
  addFile(path: string, name?: string): this {
    if (this.files.has(path) || this.around.except?.has(path) || NOT_FILES.test(path)) return this;
    const stats = statOf(path);
    if (!stats) this.mayBeMade.add(path);
    if (!stats?.isFile()) return this;
    this.files.set(path, { name: name ?? `file ${this.shown(path)}`, stats });
    if (this.follow(path, stats) && !name) this.files.set(path, { name: `script ${this.shown(path)}`, stats });
    return this;
  }

  /** For a file whose own content counts in another way. Adds only what it names, if it is a script. */
  addNamedBy(path: string): void {
    const stats = SCRIPT_ENDING.test(path) ? statOf(path) : undefined;
    if (stats?.isFile()) this.follow(path, stats);
  }

  /** Gives whether the file is a script. */
  private follow(path: string, stats: BigIntStats): boolean {
    const source = SYSTEM.test(path) ? "" : sourceOf(path, stats);
    if (source === "") return false;
    this.scripts.push(source);
    for (const [variable] of source.matchAll(/\b(?:FRESHET|DLG)_[A-Z_]+/g)) this.addVariable(variable);
    const language = /^#!.*/.exec(source)?.[0] ?? path;
    const isPython = /python|\.py$/.test(language);
    const isJavaScript = /\bnode\b|\.[cm]?[jt]s$/.test(language);
    // A program on the PATH is often a link into the folder that has the rest of it.
    for (const script of new Set([path, realpathSync(path)])) {
      const folder = dirname(script);
      if (!isPython && !isJavaScript && /\b(?:ba|da|k|z)?sh\b/.test(language)) {
        this.addCommand(source, script);
        continue;
      }
      if (isPython) {
        this.searchPath.push(folder);
        this.addImports(source, script);
      } else if (isJavaScript) for (const module of javaScriptImports(source, folder)) this.addFile(module);
      for (const word of quotedScripts(source))
        for (const other of [resolve(folder, word), ...this.placesOf(word)]) this.addFile(other);
    }
    return true;
  }

  private addImports(source: string, script: string): void {
    this.searchPath.push(...addedPythonFolders(source, dirname(script)));
    for (const module of pythonImports(source, script, this.pythonFolders())) this.addFile(module);
  }

  addVariable(name: string): void {
    const value = this.around.variable(name);
    if (value !== undefined) this.variables.set(name, value);
  }

  /** By path, for another process to see whether the files have changed since. */
  stamps(): Record<string, string> {
    return Object.fromEntries(Array.from(this.files, ([path, { stats }]) => [path, fileStamp(stats)]));
  }

  /** Sorted by name. A variable's value may be a secret, so it is hashed like the rest. */
  async parts(sums: Sums, signal: AbortSignal): Promise<CodePart[]> {
    const parts: CodePart[] = [];
    for (const [path, { name, stats }] of this.files)
      parts.push({ name, hash: await codeHashOf(path, sums, signal, stats) });
    for (const [name, value] of this.variables) {
      // Every session has a folder of its own, which holds the same.
      if (value !== this.around.cwd) parts.push({ name: `variable ${name}`, hash: hashText(value) });
    }
    return parts.sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  /** After an app has run: the files that it has not written, each with its path. */
  async untouchedFiles(sums: Sums, signal: AbortSignal): Promise<CodePart[]> {
    const parts: CodePart[] = [];
    for (const [path, { name, stats }] of this.files)
      if (isAsBefore(path, stats)) parts.push({ name, path, hash: await codeHashOf(path, sums, signal, stats) });
    return parts;
  }

  /**
   * After the command has run: why its result does not follow from what was found before, if so. `loadedSince` is for a
   * process that may have read its files at any time since then.
   */
  doubt(loadedSince = Number.POSITIVE_INFINITY): string | undefined {
    for (const [path, { name, stats }] of this.files) {
      if (!isAsBefore(path, stats)) return `its ${name} changed while it ran`;
      if (stats.ctimeMs >= loadedSince) return `its ${name} changed while it was loaded`;
    }
    const { cwd, except = new Set<string>() } = this.around;
    const isLinked = (path: string): boolean => [...except].some((own) => overlap(own, path));
    const left = [...this.mayBeMade].find((path) => path.startsWith(`${cwd}/`) && statOf(path) && !isLinked(path));
    return left && `it left ${this.shown(left)} in the session's folder, which is none of its outputs`;
  }

  private placesOf(word: string): string[] {
    if (word === "" || word.length > LONGEST_PATH || /[\0\n]|^%[io]\d/.test(word)) return [];
    if (word.startsWith("/")) return [resolve(word)];
    // In the session's folder, such a word would only find the drops of whichever apps happen to have run.
    const folders = isVague(word) ? this.folders.filter((folder) => folder !== this.around.cwd) : this.folders;
    return [...new Set(folders)].map((folder) => resolve(folder, word));
  }

  private onPath(word: string): string | undefined {
    const { programs, variable, cwd } = this.around;
    if (programs?.has(word)) return programs.get(word);
    const path = (variable("PATH") ?? "")
      .split(":")
      .map((folder) => resolve(cwd, folder, word))
      .find((candidate) => statOf(candidate)?.isFile());
    programs?.set(word, path);
    return path;
  }

  private pythonFolders(): string[] {
    const given = this.around.variable("PYTHONPATH")?.split(":").filter(Boolean) ?? [];
    return [...new Set([...this.folders, ...this.searchPath, ...given])];
  }

  private shown(path: string): string {
    return path.startsWith(`${this.around.cwd}/`) ? relative(this.around.cwd, path) : path;
  }
}

/** What a file of code is compared by. Empty if there is no such file. */
export async function codeHashOf(path: string, sums: Sums, signal: AbortSignal, stats = statOf(path)): Promise<string> {
  if (!stats) return "";
  const hash = stats.size > MOST_HASHED_BYTES ? undefined : await sums.hashOf(path, { signal }, stats).catch(unread);
  return hash ?? fileStamp(stats);
}

function isAsBefore(path: string, stats: BigIntStats): boolean {
  const now = statOf(path);
  return now !== undefined && identityOf({ stats: now }) === identityOf({ stats });
}

function overlap(a: string, b: string): boolean {
  return `${a}/`.startsWith(`${b}/`) || `${b}/`.startsWith(`${a}/`);
}

/** Most words are no paths at all, so whatever keeps one from being looked up means that it names no file. */
function statOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true, throwIfNoEntry: false });
  } catch (error) {
    if (hasErrorCode(error, "ENOTDIR", "EACCES", "ELOOP", "ENAMETOOLONG", "ERR_INVALID_ARG_VALUE")) return undefined;
    throw error;
  }
}

/** A program may be run by users who may not read it. */
function unread(error: unknown): undefined {
  if (hasErrorCode(error, "EACCES", "ENOENT")) return undefined;
  throw error;
}

function sourceOf(path: string, stats: BigIntStats): string {
  const hasExtension = SCRIPT_ENDING.test(path);
  if (stats.size > MOST_SCRIPT_BYTES || (!hasExtension && (stats.mode & 0o111n) === 0n)) return "";
  const key = `${path}\0${identityOf({ stats })}`;
  if (!sources.has(key)) {
    if (sources.size >= MOST_REMEMBERED) sources.clear();
    let text = "";
    try {
      text = readFileSync(path, "utf8");
    } catch (error) {
      unread(error);
    }
    sources.set(key, hasExtension || text.startsWith("#!") ? text : "");
  }
  return sources.get(key) as string;
}
