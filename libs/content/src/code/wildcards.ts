import { readdirSync } from "node:fs";
import { hasErrorCode } from "@freshet/input/problems";

const MOST_ALTERNATIVES = 1_000;

/** The paths that an absolute shell pattern may stand for. A path without wildcards stands for itself. */
export function expandWildcards(pattern: string): string[] {
  return expandBraces(pattern).flatMap(matchesOf);
}

/** A word such as `*` or `a[i]*2` is as likely to be arithmetic as a pattern, and would match almost any file. */
export function isVague(word: string): boolean {
  return /[*?[]/.test(word) && !/\/|[A-Za-z]{2}|\.[A-Za-z]/.test(word.replace(/\[[^\]]*\]/g, ""));
}

function expandBraces(pattern: string): string[] {
  const patterns = [pattern];
  for (let at = 0; at < patterns.length && patterns.length < MOST_ALTERNATIVES; at++) {
    const [, before, list, after] = /^(.*?)\{([^{}]*,[^{}]*|\w+\.\.\w+)\}(.*)$/s.exec(patterns[at]) ?? [];
    // A range is taken for any text, which can only find more.
    const members = list?.includes(",") ? list.split(",") : ["*"];
    if (list) patterns.push(...members.map((member) => before + member + after));
  }
  return patterns;
}

function matchesOf(pattern: string): string[] {
  if (!/[*?[]/.test(pattern)) return [pattern];
  let found = [""];
  for (const part of pattern.split("/").slice(1)) {
    const matcher = /[*?[]/.test(part) && matcherOf(part);
    found = found.flatMap((folder) =>
      (matcher ? namesIn(folder).filter((name) => matcher.test(name)) : [part]).map((name) => `${folder}/${name}`),
    );
  }
  return [pattern, ...found];
}

/** A set in brackets is taken for any character, which can only find more. */
function matcherOf(part: string): RegExp {
  const source = part.replace(/\*+|\?|\[[^\]]+\]|[^\w]/g, (token) => {
    if (token[0] === "*") return ".*";
    return token === "?" || token.length > 1 ? "." : `\\${token}`;
  });
  return new RegExp(`^${part.startsWith(".") ? "" : "(?!\\.)"}${source}$`, "s");
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(`${folder}/`).sort();
  } catch (error) {
    if (hasErrorCode(error, "ENOENT", "ENOTDIR", "EACCES", "ELOOP", "ENAMETOOLONG")) return [];
    throw error;
  }
}
