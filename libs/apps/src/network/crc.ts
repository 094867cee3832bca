import type { AppContext, StreamingInput } from "@freshet/components/app";
import { Digest } from "@freshet/transfer/checksum";
import { writeToAll } from "../simple/ports.ts";
import { byteOutputs, dataInputs, refuseDirectory, soleInput } from "./links.ts";

export async function writeChecksum(context: AppContext): Promise<void> {
  const outputs = byteOutputs(context);
  const digest = new Digest();
  for await (const chunk of sourceOf(context).stream()) {
    context.signal.throwIfAborted();
    await digest.add(chunk);
  }
  await writeToAll(outputs, Buffer.from(String(digest.checksum)));
}

function sourceOf(context: AppContext): StreamingInput {
  if (context.streamingInputs.length > 0) {
    const count = context.streamingInputs.length + dataInputs(context).length;
    if (count > 1) throw new Error(`The app takes one input, but it has ${count}.`);
    return context.streamingInputs[0];
  }
  const input = soleInput(context);
  refuseDirectory(input);
  return input;
}
