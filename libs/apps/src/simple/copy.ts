import { cp } from "node:fs/promises";
import { basename, join } from "node:path";
import type { AppContext, Input, Output } from "@freshet/components/app";
import { writeToAll } from "./ports.ts";

/** Larger memory drops go chunk by chunk, which shares their bytes instead of joining them. */
const SMALL_BYTES = 2 ** 16;

type Context = Pick<AppContext, "inputs" | "outputs" | "signal">;

export async function copyInputs(context: Context): Promise<void> {
  for (const input of context.inputs) if (input.completed) await copyDrop(input, context.outputs, context);
}

/** Appends an input to some outputs, reading it once. */
export async function copyDrop(input: Input, outputs: readonly Output[], context: Context): Promise<void> {
  const plain = outputs.filter((output) => output.storage !== "directory" && output.storage !== "null");
  if (input.storage === "directory" && plain.length > 0) {
    throw new Error(`The directory "${input.name}" cannot be copied into "${plain[0].name}". Make that a directory.`);
  }
  for (const output of outputs) if (output.storage === "directory") await copyIntoDirectory(input, output, context);
  if (plain.length === 0) return;
  if (input.storage === "memory" && input.size <= SMALL_BYTES) return writeToAll(plain, await input.read());
  for await (const chunk of input.stream()) {
    context.signal.throwIfAborted();
    await writeToAll(plain, chunk);
  }
}

async function copyIntoDirectory(input: Input, output: Output, { signal }: Context): Promise<void> {
  if (input.storage === "null") return;
  const folder = await output.asFile();
  const target = input.storage === "directory" ? folder : join(folder, basename(input.path ?? input.oid));
  function filter(): boolean {
    signal.throwIfAborted();
    return true;
  }
  await cp(input.path ?? (await input.asFile()), target, { recursive: true, verbatimSymlinks: true, filter });
}
