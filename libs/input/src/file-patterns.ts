// Finds files as a shell does. The glob libraries pass over names with a line break in them, read parentheses as
// regular expressions, and hide unreadable folders. Each of those would leave a file out of a result in silence.

import { isUtf8 } from "node:buffer";
import type { Dirent } from "node:fs";
import { lstat, readdir, stat } from "node:fs/promises";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { hasErrorCode } from "./problems.ts";

const VARIABLE = /\\.|^~(?=\/|$)|\$(?:([A-Za-z_]\w*)|\{([A-Za-z_]\w*)\})/gs;
const ALTERNATIVES = /\\.|\{((?:\\.|[^\\{}])*,(?:\\.|[^\\{}])*)\}/gs;
const TOKEN = /\\(.)|(\*+|\?)|\[([!^]?)(\][^\]]*|[^\]]+)\]|./gsu;

/**
 * The absolute paths that a pattern matches, sorted by their bytes. It knows `*`, `?`, `[a-z]`, `{a,b}`, `**`, `~` and
 * `$NAME`. A relative pattern starts from `folder`, and one that ends in a slash matches only folders.
 */
export async function matchFiles(pattern: string, folder: string): Promise<string[]> {
  const found = new Set<string>();
  for (const choice of alternativesOf(withVariables(pattern))) {
    let paths = [choice.startsWith("/") ? "/" : resolve(folder)];
    const parts = choice.split("/").filter(Boolean);
    if (parts.at(-1) === "**") parts.push("*");
    for (const part of parts) {
      const below: string[][] = [];
      for (const path of paths) below.push(await (part === "**" ? foldersFrom(path) : inside(path, part)));
      paths = below.flat();
    }
    for (const path of paths) if (!choice.endsWith("/") || (await isFolder(path))) found.add(path);
  }
  return [...found]
    .map((path) => Buffer.from(path))
    .sort(Buffer.compare)
    .map(String);
}

function withVariables(pattern: string): string {
  return pattern.replace(VARIABLE, (whole, bare, braced) => {
    if (whole.startsWith("\\")) return whole;
    const value = whole === "~" ? homedir() : process.env[bare ?? braced];
    if (value === undefined) throw new Error(`${whole} is not set`);
    return value.replace(/[\\*?[{},]/g, "\\$&");
  });
}

function alternativesOf(pattern: string): string[] {
  const group = [...pattern.matchAll(ALTERNATIVES)].find(([, choices]) => choices !== undefined);
  if (!group) return [pattern];
  const [before, after] = [pattern.slice(0, group.index), pattern.slice(group.index + group[0].length)];
  return group[1].split(/(?<!\\),/).flatMap((choice) => alternativesOf(before + choice + after));
}

/** What one part of a pattern matches in a folder. As in a shell, only a part that starts with a dot finds hidden files. */
async function inside(folder: string, part: string): Promise<string[]> {
  const tokens = [...part.matchAll(TOKEN)];
  if (tokens.every(([, , wildcard, , set]) => wildcard === undefined && set === undefined)) {
    const path = join(folder, tokens.map(([whole, escaped]) => escaped ?? whole).join(""));
    return (await unlessMissing(lstat(path))) ? [path] : [];
  }
  const regex = new RegExp(`^${part.startsWith(".") ? "" : "(?!\\.)"}${tokens.map(regexOf).join("")}$`, "su");
  return (await entriesOf(folder)).flatMap(({ name }) => (regex.test(String(name)) ? pathOf(folder, name) : []));
}

function regexOf([whole, escaped, wildcard, negation, set]: RegExpMatchArray): string {
  const literal = (text: string): string => `\\u{${text.codePointAt(0)?.toString(16)}}`;
  if (wildcard !== undefined) return wildcard === "?" ? "." : ".*";
  if (set === undefined) return literal(escaped ?? whole);
  if (set.startsWith("[:")) throw new Error("classes such as [:digit:] are not supported; write [0-9]");
  const backwards = [...set.matchAll(/(.)-(.)/gsu)].find(([, first, last]) => first > last);
  if (backwards) throw new Error(`the range ${backwards[0]} runs backwards`);
  return `[${negation && "^"}${set.replace(/[^-]/gu, literal)}]`;
}

/** A folder and all below it. Links are not followed, since they may lead in a circle. */
async function foldersFrom(top: string): Promise<string[]> {
  const folders = [top];
  for (const folder of folders) {
    for (const entry of await entriesOf(folder)) {
      if (entry.isDirectory() && !String(entry.name).startsWith(".")) folders.push(pathOf(folder, entry.name));
    }
  }
  return folders;
}

async function entriesOf(folder: string): Promise<Dirent<Buffer>[]> {
  return (await unlessMissing(readdir(Buffer.from(folder), { withFileTypes: true, encoding: "buffer" }))) ?? [];
}

function pathOf(folder: string, name: Buffer): string {
  const path = join(folder, String(name));
  if (!isUtf8(name)) throw new Error(`the name of ${path} is not UTF-8`);
  return path;
}

async function isFolder(path: string): Promise<boolean> {
  return (await unlessMissing(stat(path)))?.isDirectory() ?? false;
}

async function unlessMissing<T>(look: Promise<T>): Promise<T | undefined> {
  try {
    return await look;
  } catch (error) {
    if (hasErrorCode(error, "ENOENT", "ENOTDIR")) return undefined;
    throw error;
  }
}
