import type { Code, CodeContext, NamedDrop } from "@freshet/components/app";
import type { Host } from "@freshet/components/host";
import { variableOf, withSessionDir } from "@freshet/components/path-variables";
import { NamedCode } from "@freshet/content/code/named-code";
import { Sums } from "@freshet/content/sums";
import { itemText } from "@freshet/graph/items";
import { uidOf } from "@freshet/graph/params";
import { shellWord } from "@freshet/input/shell-words";
import { namesPart } from "../../drop-names.ts";
import { assembleCommand } from "./assemble.ts";
import type { CommandLineValues } from "./parameters.ts";
import { splitAtPlaceholders } from "./placeholders.ts";

const NO_LINKS = { has: () => false, supplies: () => false };

interface CodeOptions {
  /** It runs in a container, whose image covers its programs. */
  withoutPrograms?: boolean;
  /** Variables that it is handed, whether or not it names them. */
  variables?: readonly string[];
}

/** What a command names, and which drops its placeholders stand for. */
export async function commandCode(
  context: CodeContext<CommandLineValues>,
  command: string,
  host: Host,
  { withoutPrograms, variables = [] }: CodeOptions = {},
): Promise<Code> {
  const { values, params, sessionDir: cwd, programs } = context;
  const drops = [...context.inputs, ...context.outputs];
  const except = new Set(drops.flatMap(({ path }) => path ?? []));
  const named = new NamedCode({
    cwd,
    except,
    programs,
    withoutPrograms,
    variable: (name) => variableOf(context, name),
  });
  const withItems = splitAtPlaceholders(assembleCommand(command, values, params, NO_LINKS), (placeholder) => {
    const item = placeholder.kind === "name" ? itemText(params, placeholder.name) : undefined;
    return item && shellWord(item);
  });
  named.addCommand(withSessionDir(withItems.join("")));
  for (const name of variables) named.addVariable(name);
  const parts = await named.parts(host.shared(Sums), context.signal);
  const text = [...Object.values(values), command, JSON.stringify(params.applicationArgs)].join("\n");
  const used = /[{[]|%[\w.-]+%/.test(text) ? drops.map((drop) => namesUsed(drop, text)) : [];
  return { parts: used.some(Boolean) ? [...parts, namesPart(used)] : parts, doubt: () => named.doubt() };
}

/** Swapping the names of two inputs changes what `{name}` stands for, although the command stays the same. */
function namesUsed(drop: NamedDrop, text: string): string {
  const names = [drop.name, drop.oid, uidOf(drop), String(drop.params.lg_key)];
  const isUsed = (name: string): boolean => [`{${name}}`, `[${name}]`, `%${name}%`].some((form) => text.includes(form));
  return [...new Set(names)].filter(isUsed).join(" ");
}
