const OWN_FOLDER = /\$\{(?:0|BASH_SOURCE(?:\[0\])?)%\/\*\}/g;
const OWN_PATH = /\$(?:0|BASH_SOURCE\b)|\$\{(?:0|BASH_SOURCE(?:\[0\])?)(?::-\$0)?\}/g;
/** An innermost substitution. */
const SUBSTITUTION = /\$\(([^()`\n]*)\)|`([^()`\n]*)`/g;
const DIRNAME = /^\s*dirname\s+(?:--\s+)?(.+)$/;
const SAME_PATH =
  /^\s*(?:(?:realpath|readlink)\s+(?:-\S*\s+)*(.+)|(?:CDPATH=\S*\s+)?cd\s+(?:-\S*\s+)*(.+?)\s*(?:[&\d]?>.*?)?(?:&&|;)\s*pwd\b.*)$/;
const MOST_NESTED = 4;

/**
 * A shell script commonly finds its neighbours through its own path, as in `$(cd "$(dirname "$0")" && pwd)`. This writes
 * such a path out. A folder is given as `path/..`, since the path may still hold variables.
 */
export function withOwnFolder(text: string, script: string): string {
  let filled = text.replace(OWN_FOLDER, () => `${script}/..`).replace(OWN_PATH, () => script);
  for (let depth = 0; depth < MOST_NESTED; depth++)
    filled = filled.replace(SUBSTITUTION, (whole, modern, old) => pathPrintedBy(modern ?? old) ?? whole);
  return filled;
}

function pathPrintedBy(command: string): string | undefined {
  const unquoted = (word: string): string => word.trim().replaceAll('"', "");
  const [, child] = DIRNAME.exec(command) ?? [];
  if (child) return `${unquoted(child)}/..`;
  const [, resolved, entered] = SAME_PATH.exec(command) ?? [];
  return (resolved ?? entered) && unquoted(resolved ?? entered);
}
