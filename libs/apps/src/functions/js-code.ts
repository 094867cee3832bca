import { resolve } from "node:path";
import type { Code, CodeContext } from "@freshet/components/app";
import type { Host } from "@freshet/components/host";
import { variableOf } from "@freshet/components/path-variables";
import { javaScriptImports } from "@freshet/content/code/imports";
import { NamedCode } from "@freshet/content/code/named-code";
import { Sums } from "@freshet/content/sums";
import { namesPart } from "../drop-names.ts";
import { givenFiles } from "./given-files.ts";

/** What a function may ask its context for, and the variables that hold the same. */
const IDENTITY = { oid: "FRESHET_OID", iid: "FRESHET_IID", session: "FRESHET_SESSION" };

/** The modules that a function imports by path. A thread keeps those that it has loaded, at the earliest `loadedSince`. */
export async function javaScriptCode(context: CodeContext, host: Host, loadedSince: number): Promise<Code> {
  const { func_name: name, func_code: source } = context.values as Record<string, string | undefined>;
  const named = new NamedCode({ cwd: context.sessionDir, variable: (each) => variableOf(context, each) });
  const paths = source ? javaScriptImports(source, process.cwd()) : [resolve(String(name).split("#")[0])];
  for (const path of paths) named.addFile(path);
  for (const text of [source ?? "", ...named.scripts]) {
    for (const [, variable] of text.matchAll(/\benv(?:\.|\[["'`])(\w+)/g)) named.addVariable(variable);
    for (const [word] of text.matchAll(/\b(?:oid|iid|session)\b/g))
      named.addVariable(IDENTITY[word as keyof typeof IDENTITY]);
  }
  const parts = await named.parts(host.shared(Sums), context.signal);
  // An input without a port is passed under its name.
  const names = context.inputs.map(({ port, name }) => (port ? "" : name));
  return {
    parts: [...parts, namesPart(names)],
    doubt: () => named.doubt(loadedSince),
    found: givenFiles(context, host),
  };
}
