import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { nameOfSource } from "@freshet/client/translate";
import { unreadable } from "@freshet/input/files";
import { collect } from "@freshet/rpc/streams";
import { localTranslator } from "../local-translator.ts";
import { type GraphFlags, graphOptions } from "./flags.ts";
import { inputPath, type OutputFlags, writeOutput } from "./piping.ts";

export interface FillFlags extends GraphFlags, OutputFlags {
  logicalGraph?: string;
}

export async function fill(argument: string | undefined, flags: FillFlags): Promise<void> {
  const path = inputPath(argument, flags.logicalGraph);
  const file = nameOfSource(path);
  const content = await (path === "-" ? buffer(process.stdin) : readFile(path)).catch((error) => {
    throw unreadable(error, file, "Give the path of an EAGLE graph.");
  });
  async function* requests(): AsyncGenerator<{ options: ReturnType<typeof graphOptions>; content: Uint8Array }> {
    yield { options: { ...graphOptions(flags), file }, content };
  }
  const responses = await collect(localTranslator().fill(requests()));
  const filled = Buffer.concat(responses.map((response) => response.content));
  await writeOutput(
    [flags.format ? JSON.stringify(JSON.parse(filled.toString()), null, 2) : filled, "\n"],
    flags.output,
  );
}
