import type { AppContext, LinkedDrop } from "@freshet/components/app";
import { dataSettings } from "@freshet/graph/settings";
import type { TaskLink } from "./python-worker.ts";

/** Answers what any Python task may ask about its app's inputs and outputs. */
export function linkAnswers(context: AppContext): TaskLink["answer"] {
  return async ({ ask, index }) => {
    if (ask === "inputFile") return context.inputs[index].asFile();
    if (ask === "outputFile") return context.outputs[index].asFile();
    if (ask === "output") return factsOf(context.outputs[index]);
    return { ...factsOf(context.inputs[index]), size: context.inputs[index].size };
  };
}

export function factsOf({ name, dropclass, params, dataUrl, storage }: LinkedDrop): object {
  const isPythonData = storage === "memory" && !/^(dlg|dfms|freshet)\./.test(dropclass);
  return { name, dropclass, params, dataUrl, isPythonData, settings: dataSettings(params) };
}
