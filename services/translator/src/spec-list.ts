import { LINK_KEYS, LINKS_AS_PAIRS } from "@freshet/graph/drop-specs/links";
import type { Json } from "@freshet/graph/graph";
import {
  CLOSE_LIST,
  CLOSE_OBJECT,
  COMMA,
  DEEPEST,
  endOfString,
  malformed,
  OPEN_LIST,
  OPEN_OBJECT,
  QUOTE,
  tooDeep,
  tryParse,
} from "./json.ts";

const SLICE_CHARACTERS = 2 ** 16;
// The depths inside the outermost list, and inside a list that is a member of one of its specs.
const [IN_LIST, IN_MEMBER] = [1, 3];
const NAMED_LINK = /\{\s*"[^"\\]*"\s*:\s*"[^"\\]*"\s*\}/y;
const PAIRED = { [LINKS_AS_PAIRS]: true };

interface Slice {
  /** At a comma of the outermost list, or at the end of the text. */
  end: number;
  /**
   * For each `{"oid": "port"}` in it, the positions of the braces and the colon between them. Empty if it also
   * has a list where a link belongs, which would pass for a pair.
   */
  linkMarks: number[];
}

/**
 * The elements of a JSON list of drop specs, parsed a slice at a time, so that a huge list is never in memory at once.
 * Most links come as `["oid", "port"]`: V8 makes a hidden class for each distinct key, which would double the time.
 */
export function* parseSpecList(text: string, file: string): Generator<Json> {
  for (let start = 0; start <= text.length; ) {
    const { end, linkMarks } = nextSlice(text, start, file);
    const [isFirst, isLast] = [start === 0, end === text.length];
    const slice = text.slice(start, end);
    const paired = withLinksAsPairs(slice, start, linkMarks);
    const elements = tryParse(`${isFirst ? "" : "["}${paired ?? slice}${isLast ? "" : "]"}`);
    // Only the whole text says where the fault is. A slice with nothing in it stood beside a stray comma.
    if (!Array.isArray(elements) || (elements.length === 0 && !(isFirst && isLast))) throw malformed(text, file);
    if (paired) for (const spec of elements) Object.assign(spec ?? {}, PAIRED);
    yield* elements;
    start = end + 1;
  }
}

function nextSlice(text: string, start: number, file: string): Slice {
  const linkMarks: number[] = [];
  let depth = start === 0 ? 0 : IN_LIST;
  let lastString = 0;
  let lastStringEnd = 0;
  let inLinks = false;
  let hasListAsLink = false;
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      lastString = at + 1;
      at = lastStringEnd = endOfString(text, at);
    } else if (code === COMMA) {
      if (depth === IN_LIST && at - start > SLICE_CHARACTERS)
        return { end: at, linkMarks: hasListAsLink ? [] : linkMarks };
    } else if (code === CLOSE_LIST || code === CLOSE_OBJECT) depth--;
    else if (code === OPEN_OBJECT && inLinks && depth === IN_MEMBER && isNamedLink(text, at)) {
      const close = NAMED_LINK.lastIndex - 1;
      linkMarks.push(at, text.indexOf(":", endOfString(text, text.indexOf('"', at))), close);
      at = close;
    } else if (code === OPEN_LIST || code === OPEN_OBJECT) {
      hasListAsLink ||= code === OPEN_LIST && inLinks && depth === IN_MEMBER;
      if (++depth > DEEPEST) throw tooDeep(text, at, file);
      if (depth === IN_MEMBER) inLinks = code === OPEN_LIST && LINK_KEYS.has(text.slice(lastString, lastStringEnd));
    }
  }
  return { end: text.length, linkMarks: hasListAsLink ? [] : linkMarks };
}

function isNamedLink(text: string, at: number): boolean {
  NAMED_LINK.lastIndex = at;
  return NAMED_LINK.test(text);
}

function withLinksAsPairs(slice: string, start: number, marks: readonly number[]): string | undefined {
  if (marks.length === 0) return undefined;
  const bytes = Buffer.from(slice);
  // Only in ASCII is a character's position its byte's.
  if (bytes.length !== slice.length) return undefined;
  for (let at = 0; at < marks.length; at += 3) {
    bytes[marks[at] - start] = OPEN_LIST;
    bytes[marks[at + 1] - start] = COMMA;
    bytes[marks[at + 2] - start] = CLOSE_LIST;
  }
  return bytes.toString("latin1");
}
