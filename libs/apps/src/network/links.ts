import type { AppContext, Input, Output } from "@freshet/components/app";

type Links = Pick<AppContext, "inputs" | "streamingInputs" | "outputs">;

/** Outputs that bytes can be written to. There must be one. */
export function byteOutputs({ outputs }: Links): readonly Output[] {
  if (outputs.length === 0) throw new Error("The app has no output. Link it to a data drop.");
  const directory = outputs.find(({ storage }) => storage === "directory");
  if (directory) throw new Error(`The output "${directory.name}" is a directory. Make it a file or a memory drop.`);
  return outputs;
}

/** The inputs that bring data. A null drop only says when to start. */
export function dataInputs({ inputs }: Links): Input[] {
  return inputs.filter(({ storage }) => storage !== "null");
}

export function soleInput(context: Links): Input {
  const inputs = dataInputs(context);
  if (inputs.length !== 1) throw new Error(`The app takes one input, but it has ${inputs.length}.`);
  if (!inputs[0].completed) throw new Error(`The input "${inputs[0].name}" did not complete.`);
  return inputs[0];
}

export function refuseDirectory({ storage, name }: Input): void {
  if (storage === "directory") throw new Error(`The input "${name}" is a directory. Pack it into a file first.`);
}
