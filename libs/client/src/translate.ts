import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import type { GraphChunk, Template } from "@freshet/api/graph";
import type { DeepPartial, TranslateOptions, TranslateReport, TranslatorServiceClient } from "@freshet/api/translator";
import { checkFileSize, unreadable } from "@freshet/input/files";
import { InputError } from "@freshet/input/problems";
import { collect, fieldsOf } from "@freshet/rpc/streams";

/** A workflow: the path of a file (`-` is standard input), or its content under a name for messages. */
export type WorkflowSource = string | { name: string; content: Uint8Array | string };

/** A physical graph template, as it is submitted. */
export interface Translated {
  chunks: GraphChunk[];
  report: TranslateReport;
}

/** What is wrong with a workflow file. `templates` are the nodes that could still be read. */
export class TranslationError extends InputError {
  readonly templates: Template[];

  constructor({ problems, templates }: TranslateReport) {
    super(problems);
    this.templates = templates;
  }
}

const PIECE_BYTES = 1 << 20;

export function nameOfSource(source: WorkflowSource): string {
  if (typeof source !== "string") return source.name;
  return source === "-" ? "standard input" : source;
}

async function* piecesOf(source: WorkflowSource): AsyncGenerator<Uint8Array> {
  if (typeof source === "string") {
    yield* source === "-" ? process.stdin : createReadStream(source, { highWaterMark: PIECE_BYTES });
    return;
  }
  const bytes = typeof source.content === "string" ? Buffer.from(source.content) : source.content;
  for (let start = 0; start < bytes.length; start += PIECE_BYTES) yield bytes.subarray(start, start + PIECE_BYTES);
}

export async function translate(
  translator: TranslatorServiceClient,
  source: WorkflowSource,
  options: DeepPartial<TranslateOptions> = {},
): Promise<Translated> {
  const file = nameOfSource(source);
  // The translator would refuse it too, but only after taking in that much. What cannot be read is reported below.
  const [size] = typeof source === "string" && source !== "-" ? await Promise.allSettled([stat(source)]) : [];
  if (size?.status === "fulfilled") checkFileSize(size.value.size, file);
  let failure: unknown;
  async function* requests(): AsyncGenerator<{ options?: typeof options; content?: Uint8Array }> {
    yield { options: { ...options, file } };
    try {
      for await (const content of piecesOf(source)) yield { content };
    } catch (error) {
      // Thrown from here, it would come back as a failure of the translator.
      failure = error;
    }
  }
  const responses = await collect(translator.translate(requests()));
  if (failure) throw unreadable(failure, file, "Give the path of a workflow file.");
  const [report] = fieldsOf(responses, "report");
  if (report.problems.length > 0) throw new TranslationError(report);
  return { chunks: fieldsOf(responses, "chunk"), report };
}
