import type { AppContext } from "@freshet/components/app";
import { isSwitchedOn } from "./ports.ts";

export function branch(context: AppContext<{ result: boolean }>): void {
  const { outputs, values } = context;
  if (outputs.length !== 2) throw new Error(`A branch needs two outputs, and it has ${outputs.length}.`);
  outputs[isSwitchedOn(context, "result", values.result) ? 1 : 0].skip();
}
