import type { Json } from "@freshet/graph/graph";
import { type InputError, inputError } from "@freshet/input/problems";

/** Far beyond any workflow, and well within what code that recurses on a value, such as JSON.stringify, can take. */
export const DEEPEST = 200;

const COMMENT = /^(?:\/[/*]|#)/;

export const [QUOTE, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT, COMMA] = [...'"\\[]{},'].map((c) =>
  c.charCodeAt(0),
);

/** Parses JSON. What is malformed or nested too deeply is an InputError that names the line and the column. */
export function parseJson(text: string, file: string): Json {
  checkDepth(text, file);
  const value = tryParse(text);
  if (value === undefined) throw malformed(text, file);
  return value;
}

export function tryParse(text: string): Json | undefined {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/** The engine's message has a position only for some faults. */
export function malformed(text: string, file: string): InputError {
  const { at, expected } = firstFault(text);
  if (at >= text.length) {
    return errorAt(text, at, file, "malformed JSON: the text ends too early", "Copy or save the file again, whole.");
  }
  if (COMMENT.test(text.slice(at, at + 2))) return errorAt(text, at, file, "JSON cannot have comments", "Remove it.");
  const message = `malformed JSON: expected ${expected}, but found ${JSON.stringify(text.slice(at, at + 12))}`;
  return errorAt(text, at, file, message, "Mend the text there, or save the file again.");
}

/** Such a file looks like no format at all, though only the comment is wrong with it. */
export function refuseLeadingComment(text: string, file: string): void {
  const comment = /\s*(?:(?:\/\/|#).*|\/\*[\s\S]*?\*\/)\s*/y;
  let end = 0;
  while (comment.test(text)) end = comment.lastIndex;
  if (end === 0 || !/[[{]/.test(text.charAt(end))) return;
  const message = "the file starts with a comment, which JSON does not allow";
  throw errorAt(text, text.search(/\S/), file, message, `Remove what stands before the first ${text[end]}`);
}

function errorAt(text: string, at: number, file: string, message: string, remedy: string): InputError {
  let [line, start] = [1, 0];
  for (const ending of text.slice(0, at).matchAll(/\r\n?|\n/g))
    [line, start] = [line + 1, ending.index + ending[0].length];
  return inputError(message, remedy, { file, place: `line ${line}, column ${at - start + 1}` });
}

export function tooDeep(text: string, at: number, file: string): InputError {
  const message = `the JSON is nested more than ${DEEPEST} levels deep`;
  return errorAt(text, at, file, message, "Check that this is a workflow.");
}

/** The position of the quote that ends the string which opens at `at`, or a position past the text. */
export function endOfString(text: string, at: number): number {
  for (let end = text.indexOf('"', at + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let before = end - 1;
    while (text.charCodeAt(before) === BACKSLASH) before--;
    if ((end - before) % 2 === 1) return end;
  }
  return text.length;
}

function checkDepth(text: string, file: string): void {
  for (let at = 0, depth = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) at = endOfString(text, at);
    else if (code === CLOSE_LIST || code === CLOSE_OBJECT) depth--;
    else if ((code === OPEN_LIST || code === OPEN_OBJECT) && ++depth > DEEPEST) throw tooDeep(text, at, file);
  }
}

const SPACE = /[ \t\r\n]*/y;
const SCALAR = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const PLAIN_CHARACTERS = /[ !#-[\]-\uffff]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** Where malformed text first departs from JSON's grammar. */
function firstFault(text: string): { at: number; expected: string } {
  let at = 0;
  function take(token: RegExp): boolean {
    token.lastIndex = at;
    const found = token.test(text);
    if (found) at = token.lastIndex;
    return found;
  }
  function takeMark(mark: string): boolean {
    take(SPACE);
    if (text[at] !== mark) return false;
    at++;
    return true;
  }
  function finishString(): boolean {
    do take(PLAIN_CHARACTERS);
    while (take(ESCAPE));
    return text[at] === '"' && takeMark('"');
  }
  const fault = (expected: string): { at: number; expected: string } => ({ at, expected });

  const closers: string[] = [];
  for (;;) {
    if (closers.at(-1) === "}") {
      if (!takeMark('"')) return fault("a name in double quotes");
      if (!finishString()) return fault("a closing quote");
      if (!takeMark(":")) return fault("a colon");
    }
    const closer = takeMark("{") ? "}" : takeMark("[") ? "]" : "";
    if (closer && !takeMark(closer)) {
      closers.push(closer);
      continue;
    }
    if (!closer && takeMark('"')) {
      if (!finishString()) return fault("a closing quote");
    } else if (!closer && !take(SCALAR)) return fault("a value");
    while (closers.length > 0 && takeMark(closers[closers.length - 1])) closers.pop();
    take(SPACE);
    if (closers.length === 0) return fault("the end of the text");
    if (!takeMark(",")) return fault(`a comma or ${closers.at(-1)}`);
  }
}
