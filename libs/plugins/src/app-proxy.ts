import { appendFileSync } from "node:fs";
import type { App, AppContext, LinkedDrop } from "@freshet/components/app";
import type { AgentCalls, PlainContext } from "./protocol.ts";
import type { PluginThreads } from "./thread.ts";

/** Stands in for a plug-in's app on the agent's own thread. */
export function appProxy(threads: PluginThreads, file: string, dropclass: string): App {
  return {
    async run(context) {
      const streams: AsyncIterator<Uint8Array>[] = [];
      try {
        await threads.perform(
          { kind: "run", file, dropclass, context: plainContext(context) },
          {
            signal: context.signal,
            calls: callsOn(context, streams),
            print: (stream, text) => appendFileSync(context.logFiles()[stream], text),
            used: (usage) => context.record({ usage }),
          },
        );
      } finally {
        // Not awaited: a stream that waits for its producer only closes once the attempt has let go of it.
        void Promise.allSettled(streams.map((stream) => stream.return?.()));
      }
    },
  };
}

function callsOn(context: AppContext, streams: AsyncIterator<Uint8Array>[]): AgentCalls {
  return {
    read: (input) => context.inputs[input].read(),
    inputFile: (input) => context.inputs[input].asFile(),
    open: async (list, index) => streams.push(context[list][index].stream()[Symbol.asyncIterator]()) - 1,
    next: async (stream) => (await streams[stream].next()).value,
    write: (output, bytes) => context.outputs[output].write(bytes),
    outputFile: (output) => context.outputs[output].asFile(),
    skip: async (output) => context.outputs[output].skip(),
  };
}

function plainContext(context: AppContext): PlainContext {
  const { session, sessionDir, oid, name, iid, dropclass, attempt, values, params } = context;
  return {
    ...{ session, sessionDir, oid, name, iid, dropclass, attempt, values, params },
    inputs: context.inputs.map((input) => ({ ...plainDrop(input), completed: input.completed, size: input.size })),
    streamingInputs: context.streamingInputs.map(plainDrop),
    outputs: context.outputs.map(plainDrop),
  };
}

function plainDrop({ oid, name, dropclass, params, port, dropPort, storage, path, dataUrl }: LinkedDrop): LinkedDrop {
  return { oid, name, dropclass, params, port, dropPort, storage, path, dataUrl };
}
