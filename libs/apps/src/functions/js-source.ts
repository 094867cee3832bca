import { compileFunction } from "node:vm";

/**
 * Compiles `func_code`, and runs none of it. Calling the result does, and gives the function. With a name the code is a
 * script that defines it, and otherwise an expression.
 */
export function compileCode(code: string, name: string | undefined): (require: NodeJS.Require) => unknown {
  const body = name
    ? `${code}\n;return typeof ${name} === "undefined" ? undefined : ${name};`
    : `return (${code.replace(/;\s*$/, "")}\n);`;
  return compileFunction(body, ["require"], { filename: "func_code" }) as (require: NodeJS.Require) => unknown;
}
