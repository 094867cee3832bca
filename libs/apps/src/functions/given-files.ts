import type { Code, CodeContext } from "@freshet/components/app";
import type { Host } from "@freshet/components/host";
import { expandVariables, variableOf } from "@freshet/components/path-variables";
import { NamedCode } from "@freshet/content/code/named-code";
import { Sums } from "@freshet/content/sums";
import type { Params } from "@freshet/graph/graph";

/** A text in quotes that starts as an absolute path does. In JSON, a quote within a text has a backslash before it. */
const QUOTED_PATH = /(?<=["'`])(?:\/|\$\{?\w+\}?\/)[^"'`\\]+/g;
/** What these name counts in another way. */
const NOT_SEARCHED = new Set(["func_name", "item_files", "item_values"]);

const pathsOfNode = new WeakMap<Params, string[]>();

/**
 * The files whose absolute paths stand in a function's arguments or in its own text. Only the call shows which of them
 * it writes, as it does a log. It is taken to have read the others.
 */
export function givenFiles(context: CodeContext, host: Host): Code["found"] {
  const paths = pathsIn(context.params);
  if (paths.length === 0) return undefined;
  const except = new Set([...context.inputs, ...context.outputs].flatMap(({ path }) => path ?? []));
  const named = new NamedCode({ cwd: context.sessionDir, except, variable: (name) => variableOf(context, name) });
  for (const path of paths) named.addFile(expandVariables(path, context));
  return () => named.untouchedFiles(host.shared(Sums), context.signal);
}

function pathsIn(params: Params): string[] {
  if (!pathsOfNode.has(params)) {
    const text = JSON.stringify(params, (key, value) => (NOT_SEARCHED.has(key) ? undefined : value));
    pathsOfNode.set(params, [...new Set(text.match(QUOTED_PATH))]);
  }
  return pathsOfNode.get(params) as string[];
}
