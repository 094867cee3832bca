import { maskVariables, unmaskVariables } from "@freshet/input/yaml-variables";
import { type Event, FAILSAFE_SCHEMA, load, mergeTag, nullCoreTag, parseEvents, YAMLException } from "js-yaml";
import { Entry, formatPath, type Path } from "./entry.ts";
import { readPlainList } from "./plain-yaml.ts";
import type { Reading } from "./reading.ts";
import { lineAt, offsetOf } from "./yaml-positions.ts";

// Scalars stay text: `version: 1.0` and the argument `007` are not numbers.
const SCHEMA = FAILSAFE_SCHEMA.withTags(nullCoreTag, mergeTag);
const BATCH_CHARACTERS = 1 << 16;
// Finding a line takes a second parse, which for a larger file costs more memory than the reading did.
const LONGEST_LOCATED = 8 << 20;
// Aliases repeat values for free, so a small file could stand for a vast one.
const MOST_VALUES_PER_CHARACTER = 50;

export interface YamlDocument {
  root: Entry;
  /** The items of one of the long lists, parsed a batch at a time. */
  items(key: string): Iterable<Entry>;
}

/** The lists at the top-level keys `long` are kept out of `root`, so that they need not be in memory as a whole. */
export function readYaml(original: string, reading: Reading, long: readonly string[] = []): YamlDocument {
  const hasVariables = original.includes("${");
  const text = hasVariables ? maskVariables(original) : original;
  // A batch could not resolve an alias to an anchor outside it.
  const hasAliases = text.includes("&") && /(?:^|[\s,[{])\*[\w-]+(?:$|[\s,\]}])/.test(text);
  const spans = new Map(hasAliases ? [] : long.flatMap((key) => findList(text, key).map((span) => [key, span])));
  let events: Event[] | undefined;
  const document = {
    reading,
    decode: (value: string): string => (hasVariables ? reading.expand(unmaskVariables(value)) : value),
    placeOf(path: Path): string {
      if (text.length > LONGEST_LOCATED) return formatPath(path);
      events ??= parsed(() => parseEvents(text, {}));
      return `line ${lineAt(text, offsetOf(text, events, path))}`;
    },
  };

  /** `origin` gives the offset in the text of a position in what is parsed. */
  function parsed<T>(parse: () => T, origin = (position: number): number => position): T {
    try {
      return parse();
    } catch (error) {
      if (!(error instanceof YAMLException)) throw error;
      const place = error.mark ? `line ${lineAt(text, origin(error.mark.position))}` : "";
      const remedy = /tab|indent/.test(error.reason) ? "Indent with spaces, and align the keys." : "Mend the file.";
      return reading.fail(place, `malformed YAML: ${error.reason}`, remedy);
    }
  }

  const cuts = [...spans.values()].sort((a, b) => a.start - b.start);
  const rest = parsed(
    () => load(without(text, cuts), { schema: SCHEMA, maxTotalMergeKeys: 1e7 }),
    (position) => cuts.reduce((at, { start, end }) => (at < start ? at : at + end - start), position),
  );
  if (hasAliases && exceeds(rest, text.length * MOST_VALUES_PER_CHARACTER)) {
    reading.fail("", "its aliases expand to far more than the file holds", "Write the repeated parts out.");
  }
  const root = new Entry(rest, document);

  function* items(key: string): Generator<Entry> {
    const span = spans.get(key);
    if (!span) return yield* root.list(key);
    const list = root.get(key);
    for (let start = span.start, index = 0; start < span.end; ) {
      const next = text.indexOf(`\n${span.indent}- `, start + BATCH_CHARACTERS);
      const end = next < 0 || next >= span.end ? span.end : next + 1;
      const piece = text.slice(start, end);
      const batch =
        readPlainList(piece) ??
        (parsed(
          () => load(piece, { schema: SCHEMA }),
          (position) => start + position,
        ) as unknown[]);
      for (const item of batch) yield list.child(index++, item);
      start = end;
    }
  }
  return { root, items };
}

interface Span {
  start: number;
  end: number;
  indent: string;
}

/** Where the block list under a top-level key lies, if it is written so. It ends at the next top-level line. */
function findList(text: string, key: string): Span[] {
  const head = new RegExp(`^${key}:[ \\t]*\\r?\\n(?=( *)- )`, "m").exec(text);
  if (!head) return [];
  const start = head.index + head[0].length;
  const topLevel = /\n(?:[^\s#-]|---)/g;
  topLevel.lastIndex = start;
  return [{ start, end: (topLevel.exec(text)?.index ?? text.length - 1) + 1, indent: head[1] }];
}

function without(text: string, cuts: Span[]): string {
  return cuts.reduceRight((rest, { start, end }) => rest.slice(0, start) + rest.slice(end), text);
}

function exceeds(root: unknown, limit: number): boolean {
  const pending = [root];
  for (let seen = 0; pending.length > 0; ) {
    const value = pending.pop();
    for (const inner of typeof value === "object" && value ? Object.values(value) : []) {
      if (++seen > limit) return true;
      if (typeof inner === "object") pending.push(inner);
    }
  }
  return false;
}
