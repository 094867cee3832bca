import type { CodePart } from "@freshet/api/reuse";
import { listed } from "@freshet/input/listing";
import { knownCode, type Work } from "./work.ts";

const MOST_NAMED = 3;
const MOST_LINES = 6;
const LONGEST_LINE = 160;

/**
 * How an app's work differs from an earlier one's, or empty. The first line names what has changed, and further lines
 * show the old and the new text. An input whose content is not known yet is no difference.
 */
export function describeDifferences(before: Work, now: Work): string {
  const [was, is] = [before, now].map(({ definitionJson }) => JSON.parse(definitionJson) as Record<string, string>);
  const edited = differing(was, is);
  const code = differing(hashesOf(before.code), hashesOf(now.code));
  const inputs = now.inputs.filter(
    ({ identity }, at) => identity !== "" && at < before.inputs.length && identity !== before.inputs[at].identity,
  );
  // An edited command names other programs as a matter of course.
  const changedCode = code.filter((name) => edited.length === 0 || (hasPart(before, name) && hasPart(now, name)));
  const names = [...edited, ...changedCode, ...new Set(inputs.map(({ label }) => `input ${label}`))];
  if (names.length === 0) return "";
  const summary = listed(
    names.map((name) => `its ${name} changed`),
    MOST_NAMED,
  );
  return [summary, ...edited.slice(0, MOST_NAMED).flatMap((name) => changedLines(was[name], is[name]))].join("\n");
}

function hasPart({ code }: Work, name: string): boolean {
  return code.some((part) => part.name === name);
}

function hashesOf(code: readonly CodePart[]): Record<string, string> {
  return Object.fromEntries(knownCode(code).map(({ name, hash }) => [name, hash]));
}

function differing(was: Record<string, string>, is: Record<string, string>): string[] {
  return Object.keys({ ...was, ...is }).filter((name) => was[name] !== is[name]);
}

/** The lines between those that both texts begin and end with. */
function changedLines(was: string | undefined, is: string | undefined): string[] {
  const [old, fresh] = [was, is].map((text) => (text ? textOf(text).split("\n") : []));
  while (old.length > 0 && old[0] === fresh[0]) for (const lines of [old, fresh]) lines.shift();
  while (old.length > 0 && old.at(-1) === fresh.at(-1)) for (const lines of [old, fresh]) lines.pop();
  const common = old.length > 0 && fresh.length > 0 ? old[0].split("").findIndex((c, at) => c !== fresh[0][at]) : 0;
  const from = Math.max(0, (common < 0 ? old[0].length : common) - LONGEST_LINE / 2);
  const show = (sign: string, lines: string[]): string[] =>
    lines.slice(0, MOST_LINES).map((line, at) => `${sign} ${excerpt(line, at === 0 ? from : 0)}`);
  return [...show("-", old), ...show("+", fresh)];
}

function excerpt(line: string, from: number): string {
  const end = from + LONGEST_LINE;
  return `${from > 0 ? "..." : ""}${line.slice(from, end)}${line.length > end ? "..." : ""}`;
}

/** A parameter is JSON, in which a text would show with its quotes and escapes. */
function textOf(value: string): string {
  return /^"(?:[^"\\]|\\.)*"$/.test(value) ? JSON.parse(value) : value;
}
