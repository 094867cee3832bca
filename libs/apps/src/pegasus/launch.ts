import { writeFile } from "node:fs/promises";
import type { AppContext } from "@freshet/components/app";
import type { Host } from "@freshet/components/host";
import { appSettings } from "@freshet/graph/settings";
import type { Child } from "@freshet/processes/child";
import { runCommand } from "@freshet/processes/run-command";
import { pause } from "@freshet/rpc/retry";
import { runInDocker, runtimeCommand } from "./containers.ts";
import { pathIn } from "./files.ts";
import { fieldsOf, type JobValues } from "./parameters.ts";
import { opensOwnStreams, programWords, setupWords } from "./shell.ts";
import { subWorkflowCommand } from "./sub-workflow.ts";

/** Runs a job's program in its folder: directly, in a container, or for a sub-workflow as another `freshet run`. */
export async function launch(context: AppContext<JobValues>, host: Host, folder: string): Promise<void> {
  const { values, params } = context;
  const { execution_site: site, num_cpus: cores, num_gpus: gpus, memory_mb: mebibytes } = appSettings(params);
  const env = {
    PEGASUS_DAG_JOB_ID: context.oid,
    PEGASUS_WF_UUID: context.session,
    PEGASUS_WF_LABEL: String(params.pegasus_workflow ?? ""),
    PEGASUS_SITE: site,
    PEGASUS_CORES: String(cores),
    ...(mebibytes ? { PEGASUS_MEMORY: String(mebibytes) } : {}),
    ...(gpus ? { PEGASUS_GPUS: String(gpus) } : {}),
    ...fieldsOf(values.environment),
  };
  const written = opensOwnStreams(values) ? [] : [values.stdout, values.stderr];
  const [stdin, stdout, stderr] = [values.stdin, ...written].map((lfn) =>
    lfn === undefined ? undefined : { file: pathIn(folder, lfn), append: true },
  );
  // Both are appended to, so that they can be the same file.
  for (const stream of [stdout, stderr]) if (stream) await writeFile(stream.file, "");
  const common = { host, cwd: folder, env, stdin, stdout, stderr };
  if (values.sub_workflow)
    return runCommand(context, { ...common, ...(await subWorkflowCommand(values, env, folder)) });
  if (fieldsOf(values.container).type === "docker") return runInDocker(context, common);

  const command = values.container
    ? await runtimeCommand(context, host, folder, env)
    : { argv: [...setupWords(values), ...programWords(values)] };
  const { after, grace } = fieldsOf(values.checkpoint);
  const attend = after ? (child: Child) => stopForCheckpoint(child, Number(after), Number(grace)) : undefined;
  return runCommand(context, { ...common, ...command, attend });
}

/** A job that has to be stopped has not finished, whatever it exits with. Its next attempt gets its checkpoint files. */
async function stopForCheckpoint(child: Child, afterSeconds: number, graceSeconds: number): Promise<void> {
  const ended = new AbortController();
  void child.ended.then(() => ended.abort());
  await pause(afterSeconds * 1000, ended.signal);
  if (ended.signal.aborted) return;
  child.kill("SIGTERM");
  await pause(graceSeconds * 1000, ended.signal);
  child.kill("SIGKILL");
  throw new Error("it was stopped at its checkpoint.time; with a higher dagman.retry it gets further turns");
}
