import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { asObject } from "@freshet/graph/params";
import { installedPath } from "@freshet/installation/paths";
import { fieldsOf, type JobValues, textsOf } from "./parameters.ts";

const DEEPEST = 16;

/** Where a sub-workflow leaves its job's outputs. One that release 0.1.0 planned leaves them in the output folder. */
export function returnFolderOf({ sub_workflow }: JobValues, folder: string): string | undefined {
  return sub_workflow ? (fieldsOf(sub_workflow).output_dir ?? join(folder, ".freshet-returned")) : undefined;
}

/** The `freshet run` that plans and runs a sub-workflow in its job's folder. */
export async function subWorkflowCommand(
  values: JobValues,
  jobEnvironment: Record<string, string>,
  folder: string,
): Promise<{ argv: string[]; env: Record<string, string | undefined> }> {
  const depth = Number(process.env.FRESHET_WORKFLOW_DEPTH ?? 0) + 1;
  if (depth > DEEPEST) throw new Error(`sub-workflows are nested more than ${DEEPEST} deep`);
  const { properties, inheritance } = asObject(values.sub_workflow) ?? {};
  const inheritanceFile = inheritance ? join(folder, ".freshet-inheritance.json") : undefined;
  if (inheritanceFile) await writeFile(inheritanceFile, JSON.stringify(inheritance));
  // This agent's own settings would send the inner run to the outer one's services.
  const ours = Object.keys(process.env).filter((name) => name.startsWith("FRESHET_"));
  const env = {
    ...Object.fromEntries(ours.map((name) => [name, undefined])),
    ...jobEnvironment,
    PWD: fieldsOf(values.sub_workflow).folder,
    FRESHET_WORKFLOW_DEPTH: String(depth),
    FRESHET_PEGASUS_PROPERTIES: JSON.stringify(fieldsOf(properties)),
    FRESHET_PEGASUS_INHERITANCE: inheritanceFile,
    FRESHET_PEGASUS_RETURN_DIR: returnFolderOf(values, folder),
  };
  const command = [process.execPath, installedPath("services/cli/dist/freshet.js"), "run"];
  return { argv: [...command, ...textsOf(values.arguments), "--state-dir", `${folder}/.freshet`], env };
}
