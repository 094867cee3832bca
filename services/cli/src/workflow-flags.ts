import type { DeepPartial, TranslateOptions } from "@freshet/api/translator";
import type { Command } from "commander";
import { addGraphFlags, type GraphFlags, graphOptions } from "./graphs/flags.ts";
import type { PegasusFlags } from "./pegasus/flag-values.ts";
import { addPegasusFlags, pegasusOptions } from "./pegasus/flags.ts";

export type WorkflowFlags = GraphFlags & PegasusFlags;

/** The flags of a command that reads a workflow of any format in order to plan or run it. */
export function addWorkflowFlags(command: Command): Command {
  return addPegasusFlags(addGraphFlags(command));
}

export async function workflowOptions(flags: WorkflowFlags, file?: string): Promise<DeepPartial<TranslateOptions>> {
  return { ...graphOptions(flags), pegasus: await pegasusOptions(flags, file) };
}
