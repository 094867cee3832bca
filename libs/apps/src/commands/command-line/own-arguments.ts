import type { Params } from "@freshet/graph/graph";
import { isArgument } from "@freshet/graph/own-arguments";
import { asObject } from "@freshet/graph/params";
import { assembleCommand } from "./assemble.ts";
import { type CommandLineValues, commandOf } from "./parameters.ts";

const NO_LINKS = { has: () => false, supplies: () => false };

/** A command takes the arguments that one of its texts names, and those that are appended to it. */
export function commandTakes(
  names: readonly string[],
  { values, params }: { values: CommandLineValues; params: Params },
): string[] {
  const command = commandOf(values, params);
  const texts = JSON.stringify([command, values]);
  const line = assembleCommand(command, values, params, NO_LINKS);
  return names.filter((name) => {
    if (!isArgument(params, name)) return false;
    // MPIApp also writes a placeholder as %name%.
    if (new RegExp(`(?<![$\\\\])\\{${name}\\}|%${name}%`).test(texts)) return true;
    return assembleCommand(command, values, withBlankArgument(params, name), NO_LINKS) !== line;
  });
}

function withBlankArgument(params: Params, name: string): Params {
  return { ...params, applicationArgs: { ...asObject(params.applicationArgs), [name]: { value: "" } } };
}
