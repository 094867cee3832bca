import type { Code, CodeContext, NamedDrop } from "@freshet/components/app";
import type { Host } from "@freshet/components/host";
import { variableOf, withSessionDir } from "@freshet/components/path-variables";
import { NamedCode } from "@freshet/content/code/named-code";
import { hashText } from "@freshet/content/hash";
import { Sums } from "@freshet/content/sums";
import { itemText } from "@freshet/graph/items";
import { uidOf } from "@freshet/graph/params";
import { shellWord } from "@freshet/input/shell-words";
import { namesPart } from "../../drop-names.ts";
import { assembleCommand } from "./assemble.ts";
import { fileNamesUsed, withCompanions } from "./drop-paths.ts";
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
  const linked = { inputs: context.inputs, outputs: context.outputs, sessionDir: cwd };
  const drops = [...linked.inputs, ...linked.outputs];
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
  named.addCommand(withSessionDir(withCompanions(withItems.join(""), linked)));
  // What the session makes is not there yet for a forecast, and may not be made at all.
  for (const { path } of linked.inputs) if (path && !path.startsWith(`${cwd}/`)) named.addNamedBy(path);
  for (const name of variables) named.addVariable(name);
  const parts = await named.parts(host.shared(Sums), context.signal);
  const text = [...Object.values(values), command, JSON.stringify(params.applicationArgs)].join("\n");
  const used = /[{[]|%[\w.-]+%/.test(text) ? drops.map((drop) => namesUsed(drop, text)) : [];
  const fileNames = fileNamesUsed(linked, [text, ...named.scripts].join("\n"));
  if (fileNames) parts.push({ name: "naming of its files", hash: hashText(JSON.stringify(fileNames)) });
  return { parts: used.some(Boolean) ? [...parts, namesPart(used)] : parts, doubt: () => named.doubt() };
}

/** Swapping the names of two inputs changes what `{name}` stands for, although the command stays the same. */
function namesUsed(drop: NamedDrop, text: string): string {
  const names = [drop.name, drop.oid, uidOf(drop), String(drop.params.lg_key)];
  const isUsed = (name: string): boolean => [`{${name}}`, `[${name}]`, `%${name}%`].some((form) => text.includes(form));
  return [...new Set(names)].filter(isUsed).join(" ");
}
