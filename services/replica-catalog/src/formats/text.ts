import type { Replica } from "@freshet/api/replica_catalog";
import { LONGEST_ENTRY } from "../validation.ts";
import type { CatalogFormat, Source } from "./format.ts";
import { Reading } from "./reading.ts";
import { formatLine, parseLine } from "./text-line.ts";

const LINE_BREAK = /\r\n|\r|\n/;
// Escapes can make a line several times as long as its entry.
const LONGEST_LINE = 8 * LONGEST_ENTRY;

/** What each line holds. */
function entriesOf(lines: string[], source: Source): (Replica | undefined)[] {
  const reading = new Reading(source);
  const entries = lines.map((text, index) => {
    const line = index + 1;
    if (text.length > LONGEST_LINE) {
      return reading.fail(line, { message: "the line is too long", remedy: "Check that this is a replica catalog." });
    }
    const entry = parseLine(text);
    if (!entry) return undefined;
    if (!("lfn" in entry)) return reading.fail(line, entry);
    entry.lfn = reading.expand(entry.lfn, line);
    entry.pfn = reading.expand(entry.pfn, line);
    for (const name in entry.attributes) entry.attributes[name] = reading.expand(entry.attributes[name], line);
    return reading.accept(entry, line);
  });
  reading.finish();
  return entries;
}

export function formatLines(replicas: readonly Replica[], alwaysQuoted = false): string {
  return replicas.map((replica) => `${formatLine(replica, alwaysQuoted)}\n`).join("");
}

/** Pegasus's `rc.txt`: a name, a physical name and attributes on each line. */
export const textFormat: CatalogFormat = {
  read: (text, source) => entriesOf(text.split(LINE_BREAK), source).filter((entry) => entry !== undefined),

  edit(text, source, change, added) {
    const lines = text.split(LINE_BREAK);
    if (lines.at(-1) === "") lines.pop();
    const kept = entriesOf(lines, source).flatMap((entry, index) => {
      const changed = entry && change(entry);
      if (changed === entry) return [lines[index]];
      return changed ? [formatLine(changed)] : [];
    });
    const lineBreak = LINE_BREAK.exec(text)?.[0] ?? "\n";
    return [...kept, ...added.map((replica) => formatLine(replica)), ""].join(lineBreak);
  },

  async *write(pages) {
    for await (const page of pages) yield formatLines(page);
  },
};
