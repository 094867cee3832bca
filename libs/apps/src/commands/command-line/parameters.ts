import type { Fault, ValuesOf } from "@freshet/graph/declared-parameters";
import type { Json, Params } from "@freshet/graph/graph";
import { asBoolean, asObject, exactJson, paramValue } from "@freshet/graph/params";
import { parsePythonJson } from "@freshet/values/python-json";
import { textOf } from "@freshet/values/repr";

export const COMMAND_LINE = {
  command: { type: "string", description: "The command, with placeholders for the drops." },
  command_line_arguments: { type: "string", description: "Added to the end of the command." },
  input_redirection: { type: "string", description: "The file that the command reads as its standard input." },
  output_redirection: { type: "string", description: "The file that takes the command's standard output." },
  argumentPrefix: { type: "string", description: "Put before the name of each appended argument; usually --." },
  paramValueSeparator: { type: "string", description: "Put between an appended argument's name and its value." },
  split_values: { type: "boolean", description: "Split an input's value into words where it stands outside quotes." },
} as const;

export type CommandLineValues = ValuesOf<typeof COMMAND_LINE>;

/** One of a node's application arguments. */
export interface Argument {
  readonly value: Json;
  readonly positional: boolean;
  /** It is passed even when it has no value. */
  readonly precious: boolean;
  /** How the drop at the port of this name is read. */
  readonly encoding: string | undefined;
  readonly isInputPort: boolean;
}

export function argumentsOf(params: Params): Map<string, Argument> {
  const entries = Object.entries(asObject(params.applicationArgs) ?? {}).map(([name, given]): [string, Argument] => {
    const field = asObject(given) ?? { value: given };
    const encoding = typeof field.encoding === "string" && field.encoding ? field.encoding.toLowerCase() : undefined;
    const [positional, precious] = [field.positional, field.precious].map((flag) => asBoolean(flag) === true);
    const isInputPort = field.usage === "InputPort";
    const exact = exactJson(field);
    return [
      name,
      {
        value: exact === undefined ? (field.value ?? null) : textOf(parsePythonJson(exact)),
        positional,
        precious,
        encoding,
        isInputPort,
      },
    ];
  });
  return new Map(entries);
}

/** The first graphs gave the command in pieces, named Arg01, Arg02 and so on. */
export const COMMAND_PIECE = /^Arg\d\d$/;

export function commandOf(values: CommandLineValues, params: Params): string {
  if (values.command?.trim()) return values.command.trim();
  const names = new Set([...Object.keys(params), ...argumentsOf(params).keys()]);
  const pieces = [...names].filter((name) => COMMAND_PIECE.test(name)).sort();
  return pieces
    .flatMap((name) => paramValue(params, name) ?? [])
    .join(" ")
    .trim();
}

export function checkCommand({ values, params }: { values: CommandLineValues; params: Params }): Fault[] {
  if (commandOf(values, params) !== "") return [];
  return [{ message: "command is missing", remedy: "Set command to what the app should run." }];
}
