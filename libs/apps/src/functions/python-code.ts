import type { CodePart } from "@freshet/api/reuse";
import type { AppContext, AttemptFacts, Code, CodeContext } from "@freshet/components/app";
import type { Host } from "@freshet/components/host";
import { variableOf } from "@freshet/components/path-variables";
import { statNow } from "@freshet/content/file-stamps";
import { hashText } from "@freshet/content/hash";
import { Sums } from "@freshet/content/sums";
import { paramValue } from "@freshet/graph/params";
import { findProgram } from "@freshet/processes/find-program";
import { namesPart } from "../drop-names.ts";
import { givenFiles } from "./given-files.ts";

/** What a call has used of its user's own. assets/python/freshet_worker/own_code.py writes it. */
export interface UsedCode {
  /** Each module's name and file, and when that had last changed as it was loaded. */
  modules: [name: string, path: string, changedAt: string][];
  variables: string[];
  /** Files that are not there, and that would be imported under these names if they were. */
  absent: [name: string, path: string][];
}

/** The interpreter is looked at once for each node of a session, since a call may take only microseconds. */
const interpreters = new WeakMap<object, Promise<CodePart[]>>();

/** What is known before a function or class runs. The modules that it imports are only known afterwards. */
export async function pythonCode(context: CodeContext, host: Host): Promise<Code> {
  const { values, params } = context;
  if (!interpreters.has(values)) interpreters.set(values, interpreterParts(host, context.signal));
  const parts = await (interpreters.get(values) as Promise<CodePart[]>);
  // This older form names inputs by their oids.
  const byOid = paramValue(params, "func_arg_mapping");
  const isByOid = byOid !== undefined && !/^"?(\{\})?"?$/.test(JSON.stringify(byOid));
  const found = givenFiles(context, host);
  return { parts: isByOid ? [...parts, namesPart(context.inputs.map(({ oid }) => oid))] : parts, found };
}

/** A class can see what its drops are called, and their parameters. */
export async function classCode(context: CodeContext, host: Host): Promise<Code> {
  const drops = [...context.inputs, ...context.outputs].map(({ name, oid, params }) => {
    const { filepath, dirname, lg_key, fields, componentParams, constraintParams, ...own } = params;
    return [name === oid ? "" : name, own];
  });
  const { parts, found } = await pythonCode(context, host);
  return { parts: [...parts, namesPart(drops)], found };
}

async function interpreterParts(host: Host, signal: AbortSignal): Promise<CodePart[]> {
  const python = findProgram(host.settings.python) ?? "";
  const { PYTHONPATH, DLG_ROOT } = process.env;
  return [
    { name: "Python interpreter", hash: hashText(`${python} ${await host.shared(Sums).hashOf(python, { signal })}`) },
    { name: "search path for modules", hash: hashText(JSON.stringify([process.cwd(), PYTHONPATH, DLG_ROOT])) },
  ];
}

export async function usedCodeFacts(context: AppContext, used: UsedCode, host: Host): Promise<AttemptFacts> {
  const code = used.variables.map((name) => ({
    name: `variable ${name}`,
    hash: hashText(variableOf(context, name) ?? ""),
    path: `$${name}`,
  }));
  for (const [name, path, changedAt] of used.modules) {
    const stats = statNow(path);
    const isAsLoaded = String(stats?.ctimeNs) === changedAt;
    const hash = isAsLoaded && (await host.shared(Sums).hashOf(path, { signal: context.signal }, stats));
    if (!hash) return { doubt: `its module ${name} changed after it was imported` };
    code.push({ name: `module ${name}`, hash, path });
  }
  for (const [name, path] of used.absent) code.push({ name: `module ${name}`, hash: "", path });
  return { code };
}
