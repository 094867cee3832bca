import type { Replica } from "@freshet/api/replica_catalog";
import { inputError } from "@freshet/input/problems";
import { excerpt, type Fault } from "../validation.ts";
import { protectVariables } from "./reading.ts";

const SHAPE = 'Write: LFN PFN site="SITE". Put a name that has spaces in double quotes.';
const KEY = /([^\s="'/#][^\s="/]*)\s*=\s*/y;
const WORD = /\S*/y;
// Where tabs divide a line, a single space can be part of a name, though not in front of an attribute.
const CELL = /\S*(?: (?![^\s=]+=)\S+)*/y;
const SPACE = /\s*/y;
const CURLY_QUOTE = /^[\u2018\u201C\u201E]/;

class Scanner {
  private readonly line: string;
  private at = 0;
  fault?: Fault;

  constructor(line: string) {
    this.line = line;
  }

  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.line);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  /** Passes over blanks, and says whether anything but a comment follows. */
  more(): boolean {
    this.take(SPACE);
    return !this.fault && this.at < this.line.length && this.line[this.at] !== "#";
  }

  rest(): string {
    return this.line.slice(this.at);
  }

  text(bare: RegExp, quotes: string): string {
    const quote = this.line[this.at];
    if (quote !== undefined && quotes.includes(quote)) return this.quoted(quote);
    const word = this.take(bare)?.[0] ?? "";
    if (CURLY_QUOTE.test(word))
      this.fault ??= { message: `${excerpt(word)} has curly quotes`, remedy: 'Use plain ones: ".' };
    return word;
  }

  private quoted(quote: string): string {
    const start = this.at + 1;
    let end = start;
    while (end < this.line.length && this.line[end] !== quote) end += this.line[end] === "\\" ? 2 : 1;
    this.at = Math.min(end + 1, this.line.length);
    if (end >= this.line.length)
      this.fault ??= { message: "a quote is not closed", remedy: `End the text with ${quote}.` };
    else if (/\S/.test(this.line[this.at] ?? "")) {
      this.fault ??= {
        message: "text follows a closing quote",
        remedy: 'Put a space there, or write a quote in a name as \\".',
      };
    }
    // Other backslashes stay, as regular expressions need them.
    return this.line.slice(start, end).replace(/\\(["'\\])/g, "$1");
  }
}

function scan(line: string, name: RegExp): Replica | Fault | undefined {
  const scanner = new Scanner(line);
  if (!scanner.more()) return undefined;
  const lfn = scanner.text(name, '"');
  if (!scanner.more() || /^(site|pool|regex)\s*=|^[\w.]+="/.test(scanner.rest())) {
    return scanner.fault ?? { message: `${excerpt(lfn)} has no physical name`, remedy: SHAPE };
  }
  const pfn = scanner.text(name, '"');
  const attributes: [string, string][] = [];
  while (scanner.more()) {
    const key = scanner.take(KEY);
    if (!key) return { message: `${excerpt(scanner.rest())} is not an attribute`, remedy: SHAPE };
    attributes.push([key[1], scanner.text(WORD, `"'`)]);
  }
  return scanner.fault ?? { lfn, pfn, site: "", attributes: Object.fromEntries(attributes) };
}

/** One line of the text format: an entry, what is wrong with it, or nothing for a blank line or a comment. */
export function parseLine(line: string): Replica | Fault | undefined {
  const entry = scan(line, WORD);
  if (!entry || "lfn" in entry || !line.trim().includes("\t")) return entry;
  const byTabs = scan(line, CELL);
  return byTabs && "lfn" in byTabs ? byTabs : entry;
}

const quote = (text: string): string => `"${text.replace(/["\\]/g, "\\$&")}"`;

function formatName(name: string, alwaysQuoted: boolean): string {
  const text = protectVariables(name);
  return alwaysQuoted || /[\s"\\=]|^[#{%\u2018\u201C\u201E]|^---|:(["'[{]|$)/.test(text) ? quote(text) : text;
}

export function formatLine({ lfn, pfn, site, attributes }: Replica, alwaysQuoted = false): string {
  const pairs = [...(site ? [["site", site]] : []), ...Object.entries(attributes)];
  const line = [
    formatName(lfn, alwaysQuoted),
    formatName(pfn, alwaysQuoted),
    ...pairs.map(([key, value]) => `${key}=${quote(protectVariables(value))}`),
  ].join(" ");
  if (/[\r\n]/.test(line) || pairs.some(([key]) => /[\s="/]|^['#]/.test(key))) {
    throw inputError(
      `the text format cannot hold ${excerpt(lfn)}: it has a line break, or an attribute whose name is not a plain word`,
      "Use a YAML catalog.",
    );
  }
  return line;
}
