import { statSync } from "node:fs";
import { readUsersFile } from "@freshet/input/files";
import { inputError } from "@freshet/input/problems";
import { decodeText } from "@freshet/input/text";
import { Reading } from "@freshet/pegasus/syntax/reading";
import { readWorkflow } from "@freshet/pegasus/workflows/read";
import { recogniseWorkflow } from "@freshet/pegasus/workflows/recognise";
import { lostInDax, writeDax } from "@freshet/pegasus/workflows/write-dax";
import { writeYaml } from "@freshet/pegasus/workflows/write-yaml";
import { writeOutput } from "../graphs/piping.ts";
import { printWarnings } from "../output.ts";

export interface ConvertFlags {
  to?: "dax" | "yaml";
  output?: string;
}

export async function convert(file: string, { to, output = "-" }: ConvertFlags): Promise<void> {
  const text = decodeText(readUsersFile(file, "Give the path of a workflow file."), file);
  if (isSameFile(file, output)) throw inputError("it would be overwritten", "Give -o another name.", { file });
  const reading = new Reading(file);
  const workflow = readWorkflow(text, reading);
  const named = /\.ya?ml$/i.test(output) ? "yaml" : /\.(dax|xml)$/i.test(output) ? "dax" : undefined;
  const format = to ?? named ?? (recogniseWorkflow(text, () => undefined) === "pegasus-yaml" ? "dax" : "yaml");
  const lost = (format === "dax" ? lostInDax(workflow) : []).map((part) => ({
    file,
    place: "",
    message: `DAX cannot hold ${part}`,
    remedy: "Move that to a catalog file.",
  }));
  printWarnings([...reading.warnings, ...lost]);
  await writeOutput(format === "dax" ? writeDax(workflow) : writeYaml(workflow), output);
}

function isSameFile(...paths: [string, string]): boolean {
  const [first, second] = paths.map((path) => statSync(path, { throwIfNoEntry: false }));
  return first !== undefined && first.dev === second?.dev && first.ino === second.ino;
}
