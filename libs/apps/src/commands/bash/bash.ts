import type { Writable } from "node:stream";
import type { App, AppContext } from "@freshet/components/app";
import type { Host } from "@freshet/components/host";
import { daliugeEnvironment } from "@freshet/components/path-variables";
import type { Child } from "@freshet/processes/child";
import { feed } from "@freshet/processes/feed";
import { findProgram } from "@freshet/processes/find-program";
import { runCommand } from "@freshet/processes/run-command";
import { commandCode } from "../command-line/command-code.ts";
import { CommandLine, withShellArguments } from "../command-line/command-line.ts";
import { type CommandLineValues, commandOf } from "../command-line/parameters.ts";

/** Which of the command's standard streams are connected to drops. */
export interface Streams {
  readonly stdin?: boolean;
  readonly stdout?: boolean;
}

export function bashApp(host: Host, streams: Streams): App<CommandLineValues> {
  const bash = findProgram("bash") ?? "/bin/bash";
  return {
    code: (context) => commandCode(context, commandOf(context.values, context.params), host),
    async run(context) {
      const line = await CommandLine.of(context, host);
      const script = await line.script(commandOf(context.values, context.params));
      const source = streams.stdin ? sourceOf(context) : undefined;
      const sink = streams.stdout ? context.outputs.at(0) : undefined;
      async function drain({ stdout }: Child): Promise<void> {
        if (sink && stdout) for await (const chunk of stdout) await sink.write(chunk);
      }
      await withShellArguments(script, context.sessionDir, (args, shown) =>
        runCommand(context, {
          host,
          argv: [bash, ...args],
          shown,
          env: daliugeEnvironment(context),
          stdin: source && "pipe",
          stdout: sink && "pipe",
          attend: (child) => Promise.all([source && feed(source.stream(), child.stdin as Writable), drain(child)]),
        }),
      );
    },
  };
}

function sourceOf({
  streamingInputs,
  inputs,
}: AppContext<unknown>): { stream(): AsyncIterable<Uint8Array> } | undefined {
  if (streamingInputs.length > 1) {
    throw new Error(`it has ${streamingInputs.length} streaming inputs, but a command has only one standard input`);
  }
  return streamingInputs.at(0) ?? inputs.find((input) => input.completed && input.storage !== "null");
}
