import type { FreshetClient, Submission } from "@freshet/client/client";
import { nameOfSource, type Translated, TranslationError } from "@freshet/client/translate";
import { decodeGraph } from "@freshet/graph/chunks";
import { InputError, type Problem } from "@freshet/input/problems";
import { missingInputs } from "../graphs/missing-inputs.ts";
import { printWarnings } from "../output.ts";
import { planningOptions } from "../planning/flags.ts";
import type { OpenStack } from "../stack/open-stack.ts";
import { workflowOptions } from "../workflow-flags.ts";
import type { SubmissionFlags } from "./flags.ts";

/** A file that cannot be unrolled also has its classes checked, so that the user hears of everything at once. */
export async function translateForRun(
  { client, ready }: OpenStack,
  file: string,
  flags: SubmissionFlags & { server?: string },
): Promise<Translated> {
  try {
    const translated = await client.translate(file, await workflowOptions(flags, file));
    printWarnings(translated.report.warnings);
    if (!flags.simulate) printWarnings(inputWarnings(translated, file, flags.server === undefined));
    return translated;
  } catch (error) {
    if (!(error instanceof TranslationError) || error.templates.length === 0 || flags.simulate) throw error;
    await ready;
    const { problems } = await client.scheduler.checkGraph({ templates: error.templates });
    throw new InputError([...error.problems, ...problems.map((problem) => ({ ...problem, file: nameOfSource(file) }))]);
  }
}

function inputWarnings({ chunks, report }: Translated, file: string, runsHere: boolean): Problem[] {
  // Pegasus's planner has checked its own, and a graph that names no path is not worth decoding.
  const namesPaths =
    !report.pegasus &&
    chunks.some(({ templates }) => templates.some(({ paramsJson }) => paramsJson.includes('"filepath"')));
  return namesPaths ? missingInputs(decodeGraph(chunks), nameOfSource(file), runsHere) : [];
}

export async function submitTranslated(
  client: FreshetClient,
  translated: Translated,
  file: string,
  flags: SubmissionFlags,
): Promise<Submission> {
  const { session, simulate, keepData } = flags;
  const noBalance = flags.balance === false || undefined;
  const options = {
    session,
    name: nameOfSource(file),
    simulate,
    keepData,
    noBalance,
    planning: planningOptions(flags),
  };
  const submission = await client.submit(translated, options);
  if (!submission.created)
    console.error(`Session ${submission.session.id} has this graph already, so it is not started again.`);
  return submission;
}
