import { accessSync, constants, existsSync, statSync } from "node:fs";
import { dirname } from "node:path";
import type { Fault, ValuesOf } from "@freshet/graph/declared-parameters";
import { messageOf } from "@freshet/input/problems";
import { findProgram } from "@freshet/processes/find-program";
import { fieldsOf, type JobValues, recordsOf, type STAGE_IN, type STAGE_OUT } from "./parameters.ts";

// The translator cannot see the disks of other sites, so each agent looks for itself before the run starts.

/** The programs that can start a kind of container, the preferred first. Docker is reached through its daemon. */
export const CONTAINER_RUNTIMES: Record<string, string[] | undefined> = {
  singularity: ["apptainer", "singularity"],
  shifter: ["shifter"],
};

export function checkJob({ executable, environment, container, sub_workflow, setup_script }: JobValues): Fault[] {
  if (sub_workflow) return [];
  if (!executable) {
    return [
      { message: "the job has not been planned", remedy: "Run the workflow's own file, not what unroll prints." },
    ];
  }
  // Such a script is often what puts the program or the container runtime on the PATH.
  if (setup_script) return [];
  if (container) {
    const runtimes = CONTAINER_RUNTIMES[fieldsOf(container).type];
    if (!runtimes || runtimes.some((name) => findProgram(name))) return [];
    return [{ message: `its container needs ${runtimes.join(" or ")}`, remedy: "Install it on the agent's PATH." }];
  }
  if (executable.startsWith("./") || findProgram(executable, fieldsOf(environment).PATH)) return [];
  return [{ message: `there is no program ${executable}`, remedy: "Mend its entry in the transformation catalog." }];
}

export function checkStageIn({ replicas, optional }: ValuesOf<typeof STAGE_IN>): Fault[] {
  const locations = recordsOf(replicas).map(({ location }) => location ?? "");
  if (optional || locations.some((location) => !location.startsWith("/") || existsSync(location))) return [];
  return [{ message: `there is no file ${locations.join(" or ")}`, remedy: "Mend the replica catalog." }];
}

export function checkStageOut({ storage }: ValuesOf<typeof STAGE_OUT>): Fault[] {
  if (!storage.startsWith("/")) return [];
  let nearest = storage;
  while (!existsSync(nearest)) nearest = dirname(nearest);
  try {
    if (!statSync(nearest).isDirectory()) throw new Error(`${nearest} is not a folder`);
    accessSync(nearest, constants.W_OK);
    return [];
  } catch (error) {
    const remedy = "Choose another folder with --output-dir, or in the site catalog.";
    return [{ message: `outputs cannot be put in ${storage}: ${messageOf(error)}`, remedy }];
  }
}
