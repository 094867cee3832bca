import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import type { ItemMatches } from "@freshet/api/eagle";
import type { GraphChunk, Template } from "@freshet/api/graph";
import type { DeepPartial, TranslateOptions, TranslateReport, TranslatorServiceClient } from "@freshet/api/translator";
import { joinReport } from "@freshet/graph/report-parts";
import { matchFiles } from "@freshet/input/file-patterns";
import { checkFileSize, unreadable } from "@freshet/input/files";
import { InputError, messageOf } from "@freshet/input/problems";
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

/** The patterns of a Scatter's `items` are matched here, where the user's folder is, and the file is then sent again. */
export async function translate(
  translator: TranslatorServiceClient,
  source: WorkflowSource,
  options: DeepPartial<TranslateOptions> = {},
): Promise<Translated> {
  const file = nameOfSource(source);
  // The translator would refuse it too, but only after taking in that much. What cannot be read is reported below.
  const [found] = typeof source === "string" && source !== "-" ? await Promise.allSettled([stat(source)]) : [];
  const stats = found?.status === "fulfilled" ? found.value : undefined;
  checkFileSize(stats?.size ?? 0, file);
  const pieces = typeof source !== "string" || stats?.isFile() ? () => piecesOf(source) : replayable(piecesOf(source));

  let translated = await send(translator, pieces(), { ...options, file });
  if (translated.report.patterns.length > 0) {
    const folder = options.pegasus?.folder || process.cwd();
    const found = await Promise.all(translated.report.patterns.map((pattern) => matchesOf(pattern, folder)));
    const eagle = { ...options.eagle, matches: [...(options.eagle?.matches ?? []), ...found] };
    translated = await send(translator, pieces(), { ...options, file, eagle });
  }
  if (translated.report.problems.length > 0) throw new TranslationError(translated.report);
  return translated;
}

/** A pipe can be read only once, so what comes out of it is kept. */
function replayable(pieces: AsyncIterable<Uint8Array>): () => AsyncGenerator<Uint8Array> {
  const kept: Uint8Array[] = [];
  let isUnrolled: boolean | undefined;
  return async function* () {
    yield* kept;
    for await (const piece of pieces) {
      // A list of drop specs may be huge, and has no Scatter.
      isUnrolled ??= piece[0] === "[".charCodeAt(0);
      if (!isUnrolled) kept.push(piece);
      yield piece;
    }
  };
}

async function matchesOf(pattern: string, folder: string): Promise<Partial<ItemMatches>> {
  try {
    return { pattern, folder, paths: await matchFiles(pattern, folder) };
  } catch (error) {
    return { pattern, folder, failure: messageOf(error) };
  }
}

async function send(
  translator: TranslatorServiceClient,
  pieces: AsyncIterable<Uint8Array>,
  options: DeepPartial<TranslateOptions> & { file: string },
): Promise<Translated> {
  let failure: unknown;
  async function* requests(): AsyncGenerator<{ options?: typeof options; content?: Uint8Array }> {
    yield { options };
    try {
      for await (const content of pieces) yield { content };
    } catch (error) {
      // Thrown from here, it would come back as a failure of the translator.
      failure = error;
    }
  }
  const responses = await collect(translator.translate(requests()));
  if (failure) throw unreadable(failure, options.file, "Give the path of a workflow file.");
  const report = joinReport(fieldsOf(responses, "report"));
  return { chunks: fieldsOf(responses, "chunk"), report };
}
