import type { PegasusOptions } from "@freshet/api/pegasus";
import { variablesOf } from "@freshet/pegasus/catalogs/properties";
import { Reading } from "@freshet/pegasus/syntax/reading";
import { readWorkflow } from "@freshet/pegasus/workflows/read";
import type { Findings } from "./findings.ts";
import { Scope, unsetVariable } from "./scope.ts";

/** Reads a workflow file, and notes the variables that it lacks. */
export function openWorkflow(
  source: { file: string; text: string; json?: unknown },
  given: PegasusOptions,
  findings: Findings,
  parent?: Scope,
): Scope {
  const options = { ...given, environment: variablesOf(given.environment, given.properties) };
  const reading = new Reading(source.file, options.plan ? options.environment : undefined);
  const workflow = readWorkflow(source.text, reading, source.json);
  for (const warning of reading.warnings) findings.warn(warning);
  for (const name of reading.unset) {
    const line = source.text.slice(0, source.text.indexOf(`\${${name}}`)).split("\n").length;
    findings.obstacle(unsetVariable(source.file, `line ${line}`, name));
  }
  return new Scope(source.file, workflow, options, findings, parent);
}
