import { readDropSpecs } from "@freshet/graph/drop-specs/read";
import { namedTemplates } from "@freshet/graph/drop-specs/templates";
import { app, CLASSES } from "@freshet/test/specs";
import { expect, it } from "vitest";
import { syntaxMistakes } from "./function-syntax.ts";

const JAVASCRIPT = "freshet.apps.JsFuncApp";

it("finds the functions that do not compile, and runs none", () => {
  const specs = [
    app("unclosed", CLASSES.python, { func_code: "\ndef f():\n  return 1)" }),
    app("indented", CLASSES.python, { func_code: "  def f():\r\n    return 'é'\r\n" }),
    app("exits", CLASSES.python, { func_code: "raise SystemExit(1)" }),
    app("encoded", CLASSES.python, { func_code: btoa("def f(): return 1") }),
    app("imported", CLASSES.python, { func_name: "len" }),
    app("arrow", JAVASCRIPT, { func_code: "({ a }) => a;" }),
    app("script", JAVASCRIPT, { func_name: "f", func_code: "const f = () => 1; throw f;" }),
    app("broken", JAVASCRIPT, { func_code: "(a) => a +* 1" }),
  ];
  const mistakes = syntaxMistakes(namedTemplates(readDropSpecs(specs, "")), "g");
  expect(mistakes.map(({ place, message }) => `${place}: ${message}`)).toEqual([
    `node "unclosed": its func_code does not compile: line 3: unmatched ')'`,
    `node "broken": its func_code does not compile: Unexpected token '*'`,
  ]);
});
