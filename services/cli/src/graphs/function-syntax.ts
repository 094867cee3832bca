import { execFileSync } from "node:child_process";
import { compileCode } from "@freshet/apps/functions/js-source";
import type { DropTemplate } from "@freshet/graph/graph";
import { paramValue } from "@freshet/graph/params";
import { messageOf, type Problem } from "@freshet/input/problems";
import { installedPath } from "@freshet/installation/paths";

const PYTHON_CLASSES = /\.(PyFuncApp|PyMemberApp|simple\.Branch)$/;
const JAVASCRIPT_CLASSES = /^freshet\.apps\.Js/;

function codeOf({ params }: DropTemplate): string {
  const code = paramValue(params, "func_code");
  return typeof code === "string" && code.trim() !== "" ? code : "";
}

function pythonMistakes(sources: string[], python: string): Map<string, string | null> {
  if (sources.length === 0) return new Map();
  const script = installedPath("libs/apps/assets/python/check_syntax.py");
  const options = { input: JSON.stringify(sources), encoding: "utf8", stdio: "pipe", maxBuffer: Infinity } as const;
  const mistakes: (string | null)[] = JSON.parse(execFileSync(python, [script], options));
  return new Map(sources.map((source, at) => [source, mistakes[at]]));
}

function javaScriptMistake(template: DropTemplate): string | undefined {
  try {
    compileCode(codeOf(template), paramValue(template.params, "func_name")?.toString());
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

/** The nodes whose `func_code` does not compile. None of it is run. */
export function syntaxMistakes(templates: readonly DropTemplate[], file: string, python = "python3"): Problem[] {
  const written = templates.filter(codeOf);
  const sources = new Set(written.filter(({ dropclass }) => PYTHON_CLASSES.test(dropclass)).map(codeOf));
  const inPython = pythonMistakes([...sources], python);
  return written.flatMap((template) => {
    const { name, dropclass } = template;
    const mistake = JAVASCRIPT_CLASSES.test(dropclass)
      ? javaScriptMistake(template)
      : PYTHON_CLASSES.test(dropclass) && inPython.get(codeOf(template));
    const message = `its func_code does not compile: ${mistake}`;
    return mistake
      ? { file, place: `node "${name}"`, message, remedy: "Mend it, or the app fails when it starts." }
      : [];
  });
}
