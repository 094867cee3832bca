import type { Json, Params } from "@freshet/graph/graph";
import { shellWord } from "@freshet/input/shell-words";
import { textOf as pythonStr } from "@freshet/values/repr";
import { fromJson } from "@freshet/values/value";
import { type Argument, argumentsOf, COMMAND_LINE, COMMAND_PIECE, type CommandLineValues } from "./parameters.ts";
import { NAME_PATTERN, splitAtPlaceholders } from "./placeholders.ts";

/** What assembling needs to know of an app's links. */
export interface Links {
  /** Whether `{name}` means a drop. */
  has(name: string): boolean;
  /** Whether that drop has a path or a value to give. */
  supplies(name: string): boolean;
}

const NAMES = new RegExp(NAME_PATTERN, "g");
/** Ports that only order the apps. */
const EVENT_PORT = /^(?:event|dummy)/i;

/** The whole of a node's command as its author meant it, with placeholders left for the drops alone. */
export function assembleCommand(command: string, values: CommandLineValues, params: Params, links: Links): string {
  const args = argumentsOf(params);
  const written = [command, values.command_line_arguments, values.input_redirection, values.output_redirection];
  const appended = appendedArguments(written.join("\n"), args, values, params, links);
  const line = [command, ...appended, values.command_line_arguments?.trim()].filter(Boolean).join(" ");
  const redirections = redirection("<", values.input_redirection) + redirection(">", values.output_redirection);
  return fillArguments(redirections ? `{ ${line}\n}${redirections}` : line, args, links);
}

/**
 * Arguments are the graph's own text, so they go in as they are and may be several words.
 * One may name another. `within` holds those that are being filled, whose names stay as they are.
 */
export function fillArguments(
  text: string,
  args: ReadonlyMap<string, Argument>,
  links: Links,
  within: readonly string[] = [],
): string {
  return text.replace(NAMES, (whole, name: string) => {
    const argument = args.get(name);
    if (!argument || links.supplies(name) || within.includes(name)) return whole;
    const value = textOf(argument.value);
    return value === "" && links.has(name) ? whole : fillArguments(value, args, links, [...within, name]);
  });
}

function redirection(operator: string, target = ""): string {
  const text = target.trim();
  if (text === "") return "";
  return /^[\d&]?[<>]/.test(text) ? ` ${text}` : ` ${operator} ${text}`;
}

/**
 * Graphs from before `{name}` existed expect their arguments after the command. They are known by their prefix and
 * separator, and by a command that names no argument itself.
 */
function appendedArguments(
  written: string,
  args: ReadonlyMap<string, Argument>,
  values: CommandLineValues,
  params: Params,
  links: Links,
): string[] {
  const declared = (name: string): boolean => Object.hasOwn(params, name) || args.has(name);
  if (!declared("argumentPrefix") && !declared("paramValueSeparator")) return [];
  const used = splitAtPlaceholders(written, (each) => each).filter((part) => typeof part !== "string");
  if (used.some((each) => each.kind === "name" && args.has(each.name))) return [];
  const namesDrops = used.some((each) => each.kind === "link" || (each.kind === "name" && links.has(each.name)));
  const prefix = (values.argumentPrefix ?? (declared("argumentPrefix") ? "" : "--")).trim();
  const keyed: string[] = [];
  const positional: string[] = [];
  for (const [name, argument] of args) {
    if (Object.hasOwn(COMMAND_LINE, name) || COMMAND_PIECE.test(name)) continue;
    const linked = links.supplies(name);
    if (linked && (namesDrops || EVENT_PORT.test(name))) continue;
    const value = linked ? `{${name}}` : textOf(argument.value).trim();
    if (!linked && !argument.precious && (value === "" || argument.value === false)) continue;
    const option = prefix === "--" && name.length === 1 ? `-${name}` : prefix + name;
    const key = /\s/.test(option) ? shellWord(option) : option;
    if (argument.positional) positional.push(value);
    else if (!linked && (argument.value === true || value === "")) keyed.push(key);
    else keyed.push(key + (values.paramValueSeparator ?? " ") + value);
  }
  return [...keyed, ...positional];
}

function textOf(value: Json): string {
  return value === null ? "" : pythonStr(fromJson(value));
}
