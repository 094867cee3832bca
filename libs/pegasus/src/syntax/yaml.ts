import { loadYaml, mayHaveAliases, type YamlRefusal } from "@freshet/input/yaml";
import { lineAt, lineFinder } from "@freshet/input/yaml-positions";
import { maskVariables, unmaskVariables } from "@freshet/input/yaml-variables";
import { Entry, formatPath, type Path } from "./entry.ts";
import { readPlainList } from "./plain-yaml.ts";
import type { Reading } from "./reading.ts";

const BATCH_CHARACTERS = 1 << 16;
// Finding a line takes a second parse, which for a larger file costs more memory than the reading did.
const LONGEST_LOCATED = 8 << 20;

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
  const spans = new Map(
    mayHaveAliases(text) ? [] : long.flatMap((key) => findList(text, key).map((span) => [key, span])),
  );
  const lineOf = lineFinder(text);
  const document = {
    reading,
    decode: (value: string): string => (hasVariables ? reading.expand(unmaskVariables(value)) : value),
    placeOf(path: Path): string {
      if (text.length > LONGEST_LOCATED) return formatPath(path);
      try {
        return `line ${lineOf(path)}`;
      } catch (error) {
        // A batch that has not been read yet is malformed. Loading the whole text reports where.
        loadYaml(
          text,
          refusal((position) => position),
        );
        throw error;
      }
    },
  };

  /** `origin` gives the offset in the text of a position in what is parsed. */
  function refusal(origin: (position: number) => number): YamlRefusal {
    return (position, message, remedy) =>
      reading.fail(position === undefined ? "" : `line ${lineAt(text, origin(position))}`, message, remedy);
  }

  const cuts = [...spans.values()].sort((a, b) => a.start - b.start);
  const rest = loadYaml(
    without(text, cuts),
    refusal((position) => cuts.reduce((at, { start, end }) => (at < start ? at : at + end - start), position)),
  );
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
        (loadYaml(
          piece,
          refusal((position) => start + position),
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
