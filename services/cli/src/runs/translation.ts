import type { DeepPartial, TranslateOptions } from "@freshet/api/translator";
import type { FreshetClient } from "@freshet/client/client";
import { nameOfSource, type Translated, TranslationError, type WorkflowSource } from "@freshet/client/translate";
import { decodeGraph } from "@freshet/graph/chunks";
import { InputError, type Problem } from "@freshet/input/problems";
import { missingInputs } from "../graphs/missing-inputs.ts";
import { withUserFolder } from "../graphs/user-folder.ts";

/**
 * Translates a workflow that is about to be submitted. A file that cannot be unrolled also has its classes checked, so
 * that the user hears of everything at once. `runsHere` says that the agents see this machine's files, and `folder`
 * is the one that the user works in.
 */
export async function translateToRun(
  { client, ready }: { client: FreshetClient; ready?: Promise<void> },
  source: WorkflowSource,
  options: DeepPartial<TranslateOptions>,
  { simulate, runsHere = false, folder = process.cwd() }: { simulate?: boolean; runsHere?: boolean; folder?: string },
): Promise<{ translated: Translated; warnings: Problem[] }> {
  const file = nameOfSource(source);
  try {
    const read = await client.translate(source, options);
    const translated = { ...read, chunks: withUserFolder(read.chunks, folder) };
    const missing = simulate ? [] : inputWarnings(translated, file, runsHere);
    return { translated, warnings: [...translated.report.warnings, ...missing] };
  } catch (error) {
    if (!(error instanceof TranslationError) || error.templates.length === 0 || simulate) throw error;
    await ready;
    const { problems } = await client.scheduler.checkGraph({ templates: error.templates });
    throw new InputError([...error.problems, ...problems.map((problem) => ({ ...problem, file }))]);
  }
}

function inputWarnings({ chunks, report }: Translated, file: string, runsHere: boolean): Problem[] {
  // Pegasus's planner has checked its own, and a graph that names no path is not worth decoding.
  const namesPaths =
    !report.pegasus &&
    chunks.some(({ templates }) => templates.some(({ paramsJson }) => paramsJson.includes('"filepath"')));
  return namesPaths ? missingInputs(decodeGraph(chunks), file, runsHere) : [];
}
