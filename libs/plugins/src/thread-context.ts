import { pickled, unpickled } from "./pickled.ts";
import type { AgentCalls, PlainContext } from "./protocol.ts";

export type CallAgent = <Name extends keyof AgentCalls>(
  name: Name,
  ...args: Parameters<AgentCalls[Name]>
) => ReturnType<AgentCalls[Name]>;

/** What a plug-in's `run` is given. docs/plugins.md describes it. */
export function threadContext(context: PlainContext, call: CallAgent, signal: AbortSignal): object {
  async function* stream(list: "inputs" | "streamingInputs", index: number): AsyncGenerator<Buffer> {
    const opened = await call("open", list, index);
    for (let chunk = await call("next", opened); chunk; chunk = await call("next", opened)) yield contentBytes(chunk);
  }

  return {
    ...context,
    signal,
    inputs: context.inputs.map((input, index) => ({
      ...input,
      read: async () => contentBytes(await call("read", index)),
      readValue: async () => unpickled(await call("read", index), input.name),
      stream: () => stream("inputs", index),
      asFile: () => call("inputFile", index),
    })),
    streamingInputs: context.streamingInputs.map((input, index) => ({
      ...input,
      stream: () => stream("streamingInputs", index),
    })),
    outputs: context.outputs.map((output, index) => ({
      ...output,
      write: (content: unknown) => call("write", index, contentBytes(content)),
      writeValue: (value: unknown) => call("write", index, pickled(value)),
      asFile: () => call("outputFile", index),
      skip: () => call("skip", index),
    })),
  };
}

export function contentBytes(content: unknown): Buffer {
  if (typeof content === "string") return Buffer.from(content);
  if (content instanceof ArrayBuffer) return Buffer.from(content);
  if (ArrayBuffer.isView(content)) return Buffer.from(content.buffer, content.byteOffset, content.byteLength);
  throw new TypeError(`a drop's content must be text or bytes, not ${content === null ? "null" : typeof content}`);
}
