import { dirname, join, resolve } from "node:path";

const PYTHON_IMPORT = /(?:^|[;:]|-c[ \t]+["'])[ \t]*(?:from[ \t]+([\w.]+)[ \t]+)?import[ \t]+(\([^)]*\)|[\w., \t*]+)/gm;
const JS_IMPORT = /\b(?:from|import|require)\s*\(?\s*["'`]((?:\.{0,2}\/)[^"'`\n]+)["'`]/g;
const QUOTED = /["'`]([^"'`\n]+)["'`]/g;
const QUOTED_SCRIPT = /(?<=["'` ])[\w./+-]+(?=["'` ])/g;

/** The endings of scripts whose text is searched for what they name in turn. */
export const SCRIPT_ENDING = /\.(?:sh|bash|py|[cm]?[jt]s|[Rr]|p[lm]|jl|rb|lua)$/;

/** The scripts that a source in any language names in its strings, as in `source("fit.R")` or `run(["sh", "x.sh"])`. */
export function quotedScripts(source: string): string[] {
  return [...source.matchAll(QUOTED)]
    .flatMap(([text]) => text.match(QUOTED_SCRIPT) ?? [])
    .filter((word) => SCRIPT_ENDING.test(word));
}

/** The folders that a Python script may add to its search path. They mostly start from its own folder, or one above. */
export function addedPythonFolders(source: string, folder: string): string[] {
  return [...source.matchAll(/\b(?:sys\.path|addsitedir)\b.*/g)].flatMap(([line]) => {
    const steps = Array.from(line.matchAll(QUOTED), ([, text]) => text);
    const relative = steps.map((step) => `./${step}`);
    return [".", "..", "../.."].flatMap((up) => [resolve(folder, up, ...steps), resolve(folder, up, ...relative)]);
  });
}

/** The files that a Python script's imports may mean, if they lie beside it or in one of `folders`. */
export function pythonImports(source: string, script: string, folders: readonly string[]): string[] {
  return [...source.matchAll(PYTHON_IMPORT)].flatMap(([, from = "", names]) => {
    const dots = from.length - from.replace(/^\.+/, "").length;
    const roots = dots > 0 ? [join(dirname(script), "../".repeat(dots - 1))] : folders;
    const modules = names.split(",").map((name) => `${from}.${/[\w.]+/.exec(name)?.[0] ?? ""}`);
    return modules.flatMap((module) => moduleFiles(module, roots));
  });
}

/** The files that importing a dotted name may run. */
export function moduleFiles(module: string, folders: readonly string[]): string[] {
  const parts = module.split(".").filter(Boolean);
  const stems = parts.map((_, at) => parts.slice(0, at + 1).join("/"));
  return folders.flatMap((folder) =>
    stems.flatMap((stem) => [join(folder, `${stem}.py`), join(folder, stem, "__init__.py")]),
  );
}

/** The files that a JavaScript module may import by path. */
export function javaScriptImports(source: string, folder: string): string[] {
  return [...source.matchAll(JS_IMPORT)].flatMap(([, name]) => {
    const path = name.startsWith("/") ? name : join(folder, name);
    return [path, `${path}.js`, `${path}.json`, join(path, "index.js")];
  });
}
