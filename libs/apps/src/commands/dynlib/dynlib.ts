import { resolve } from "node:path";
import type { Duplex } from "node:stream";
import type { App, AppContext, LinkedDrop } from "@freshet/components/app";
import type { Host } from "@freshet/components/host";
import { daliugeEnvironment } from "@freshet/components/path-variables";
import { NamedCode } from "@freshet/content/code/named-code";
import { Sums } from "@freshet/content/sums";
import type { Json, Params } from "@freshet/graph/graph";
import { installedPath } from "@freshet/installation/paths";
import { frameHeader, readFrames } from "@freshet/processes/docker-frames";
import { runCommand } from "@freshet/processes/run-command";
import { namesOfDrops } from "../../drop-names.ts";
import { argumentsOf, COMMAND_PIECE } from "../command-line/parameters.ts";

type Context = AppContext<{ readonly lib: string }>;

interface Outcome {
  succeeded?: boolean;
  failure?: string;
}

/** The kinds of frame, as in assets/dynlib/run_library.py. */
const [JOB, DATA, END, SUCCEEDED, FAILED] = [0, 1, 2, 3, 4];

/** Each attempt has a process of its own: native code cannot be cancelled, or survived, in any other way. */
export function dynlibApp(host: Host, streaming: boolean): App<Context["values"]> {
  const argv = [host.settings.python, installedPath("libs/apps/assets/dynlib/run_library.py")];
  return {
    async code(context) {
      const { lib } = context.values;
      const named = new NamedCode({ cwd: context.sessionDir, variable: () => undefined });
      const folders = lib.includes("/") ? [context.sessionDir] : (process.env.LD_LIBRARY_PATH?.split(":") ?? []);
      for (const folder of folders) named.addFile(resolve(folder, lib), "library");
      const parts = await named.parts(host.shared(Sums), context.signal);
      const doubt = (): string | undefined => (parts.length > 0 ? named.doubt() : `the file of ${lib} was not found`);
      return { parts: [...parts, ...namesOfDrops(context).parts], doubt };
    },
    async run(context) {
      const streams = streaming ? streamsOf(context) : [];
      const job = JSON.stringify({ ...(await describeJob(context)), streaming, streams: streams.map(names) });
      let outcome: Outcome = {};
      await runCommand(context, {
        host,
        argv,
        shown: context.values.lib,
        env: daliugeEnvironment(context),
        // One for each way: a failed write would otherwise discard what is still to be read.
        channels: 2,
        async attend({ channels: [requests, replies] }) {
          void send(requests, JOB, 0, Buffer.from(job));
          const sent = Promise.all(streams.map((input, index) => sendStream(requests, index, input.stream())));
          const received = receive(replies, context);
          // The library may be done before its inputs are.
          outcome = await Promise.race([received, sent.then(() => received)]);
          if (outcome.failure !== undefined) throw new Error(outcome.failure);
        },
      });
      if (!outcome.succeeded) throw new Error("the library ended its process before it had finished");
    },
  };
}

/** With no streaming link, the ordinary inputs are played to the library as streams. */
function streamsOf({ streamingInputs, inputs }: Context): Context["streamingInputs"] {
  return streamingInputs.length > 0 ? streamingInputs : inputs.filter((input) => input.completed);
}

function names({ oid, name }: LinkedDrop): { oid: string; name: string } {
  return { oid, name };
}

async function describeJob({ values, oid, name, iid, params, inputs, outputs }: Context): Promise<object> {
  const readable = [];
  for (const input of inputs) {
    const path = input.completed && input.storage !== "null" ? await input.asFile() : null;
    readable.push({ ...names(input), completed: input.completed, path });
  }
  const ranks = Array.isArray(params.rank) ? params.rank : (iid.match(/\d+/g) ?? []).map(Number);
  return {
    library: values.lib,
    oid,
    name,
    ranks,
    params: libraryParams(params),
    inputs: readable,
    outputs: outputs.map(names),
  };
}

/** The node's own keys and its arguments. The first graphs gave a library its parameters as Arg01: "name=value". */
function libraryParams(params: Params): Record<string, Json> {
  const args = [...argumentsOf(params)].map(([name, { value }]): [string, Json] => [name, value]);
  const given = [...args, ...Object.entries(params)];
  const pairs = given.flatMap(([name, value]) => {
    const pair = COMMAND_PIECE.test(name) ? /^([^=]+)=(.*)$/s.exec(String(value)) : null;
    return pair ? [[pair[1].trim(), pair[2].trim()]] : [];
  });
  return Object.fromEntries([...given, ...pairs]);
}

/** False if the process has gone. */
function send(channel: Duplex, kind: number, index: number, body: Uint8Array): Promise<boolean> {
  return new Promise((resolve) => {
    channel.cork();
    channel.write(frameHeader(kind, index, body.length));
    channel.write(body, (error) => resolve(!error));
    channel.uncork();
  });
}

async function sendStream(channel: Duplex, index: number, chunks: AsyncIterable<Uint8Array>): Promise<void> {
  for await (const chunk of chunks) if (!(await send(channel, DATA, index, chunk))) return;
  await send(channel, END, index, new Uint8Array());
}

async function receive(channel: Duplex, { outputs }: Context): Promise<Outcome> {
  const outcome: Outcome = {};
  for await (const { kind, index, body } of readFrames(channel)) {
    if (kind === DATA) await outputs[index].write(body);
    else if (kind === SUCCEEDED) outcome.succeeded = true;
    else if (kind === FAILED) outcome.failure = (outcome.failure ?? "") + body.toString();
  }
  return outcome;
}
