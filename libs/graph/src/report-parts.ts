import { PegasusReport } from "@freshet/api/pegasus";
import type { DeepPartial, TranslateReport } from "@freshet/api/translator";
import { inMessages, MOST_MESSAGE_BYTES, sizeAtMost } from "./message-size.ts";

/** A translator's report as messages of bounded size. Each list of a part continues that of the part before. */
export function* splitReport(report: TranslateReport): Generator<DeepPartial<TranslateReport>> {
  if (sizeAtMost(report) <= MOST_MESSAGE_BYTES) return yield report;
  const { problems, warnings, templates, pegasus, ...rest } = report;
  // A client that reads only the first part must still see that the file has problems.
  const [first, ...more] = inMessages(problems, MOST_MESSAGE_BYTES / 2);
  yield { ...rest, problems: first, pegasus: pegasus && { label: pegasus.label } };
  for (const problems of more) yield { problems };
  for (const some of inMessages(warnings)) yield { warnings: some };
  for (const some of inMessages(templates)) yield { templates: some };
  for (const jobs of inMessages(pegasus?.jobs ?? [])) yield { pegasus: { jobs } };
  for (const outputs of inMessages(pegasus?.outputs ?? [])) yield { pegasus: { outputs } };
}

export function joinReport(parts: readonly TranslateReport[]): TranslateReport {
  const [first] = parts;
  const planned = parts.map(({ pegasus }) => pegasus ?? PegasusReport.create());
  return {
    ...first,
    problems: parts.flatMap(({ problems }) => problems),
    warnings: parts.flatMap(({ warnings }) => warnings),
    templates: parts.flatMap(({ templates }) => templates),
    pegasus: first.pegasus && {
      ...first.pegasus,
      jobs: planned.flatMap(({ jobs }) => jobs),
      outputs: planned.flatMap(({ outputs }) => outputs),
    },
  };
}
