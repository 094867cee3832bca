import type { FreshetClient, Submission } from "@freshet/client/client";
import { nameOfSource, type Translated } from "@freshet/client/translate";
import { printWarnings } from "../output.ts";
import { planningOptions } from "../planning/flags.ts";
import type { OpenStack } from "../stack/open-stack.ts";
import { workflowOptions } from "../workflow-flags.ts";
import type { SubmissionFlags } from "./flags.ts";
import { translateToRun } from "./translation.ts";

export async function translateForRun(
  stack: OpenStack,
  file: string,
  flags: SubmissionFlags & { server?: string },
): Promise<Translated> {
  const checks = { simulate: flags.simulate, runsHere: flags.server === undefined };
  const { translated, warnings } = await translateToRun(stack, file, await workflowOptions(flags, file), checks);
  printWarnings(warnings);
  return translated;
}

export async function submitTranslated(
  client: FreshetClient,
  translated: Translated,
  file: string,
  flags: SubmissionFlags,
): Promise<Submission> {
  const { session, simulate, keepData, reuse, rerun } = flags;
  const noBalance = flags.balance === false || undefined;
  const options = {
    session,
    name: nameOfSource(file),
    simulate,
    keepData,
    reuse,
    rerun,
    noBalance,
    noSecondCopies: flags.secondCopies === false || undefined,
    planning: planningOptions(flags),
  };
  const submission = await client.submit(translated, options);
  if (!submission.created)
    console.error(`Session ${submission.session.id} has this graph already, so it is not started again.`);
  return submission;
}
