import { existsSync } from "node:fs";
import { appendFile } from "node:fs/promises";
import type { AppContext } from "@freshet/components/app";
import type { Host } from "@freshet/components/host";
import { asObject } from "@freshet/graph/params";
import { appSettings } from "@freshet/graph/settings";
import { describeExit } from "@freshet/processes/exit";
import { Launcher } from "@freshet/processes/launcher";
import { appEnvironment, CommandFailed } from "@freshet/processes/run-command";
import { fieldsOf, type JobValues, textsOf } from "./parameters.ts";

type Context = AppContext<JobValues>;

/** A PRE script that fails fails the attempt, and the job does not start. */
export async function runPreScript(context: Context, host: Host): Promise<void> {
  const words = textsOf(asObject(context.values.scripts)?.pre);
  if (words.length > 0) await runScript(context, host, "PRE", words);
}

/** As in DAGMan, a POST script runs however the job ends, and it alone decides whether the job has succeeded. */
export async function underPostScript(context: Context, host: Host, job: () => Promise<void>): Promise<void> {
  const words = textsOf(asObject(context.values.scripts)?.post);
  if (words.length === 0) return job();
  let code = 0;
  try {
    await job();
  } catch (error) {
    if (!(error instanceof CommandFailed)) throw error;
    code = error.exit.code ?? -1;
  }
  // Pegasus adds the file of the job's output.
  const { stdout } = context.logFiles();
  await appendFile(stdout, "");
  await runScript(context, host, "POST", [...words.map((word) => (word === "$RETURN" ? String(code) : word)), stdout]);
}

async function runScript(context: Context, host: Host, kind: string, words: string[]): Promise<void> {
  const macros = new Map([
    ["$JOB", context.oid],
    ["$RETRY", String(context.attempt - 1)],
    ["$MAX_RETRIES", String(appSettings(context.params).n_tries - 1)],
  ]);
  const { folder } = fieldsOf(context.values.scripts);
  const cwd = folder && existsSync(folder) ? folder : context.sessionDir;
  const logs = context.logFiles();
  const exit = await host.shared(Launcher).start({
    argv: words.map((word) => macros.get(word) ?? word),
    cwd,
    env: { ...appEnvironment(context), PWD: cwd },
    stdout: { log: logs.stdout },
    stderr: { log: logs.stderr },
    signal: context.signal,
  }).ended;
  context.signal.throwIfAborted();
  if (exit.code !== 0) throw new Error(`its ${kind} script ${words[0]} failed: ${describeExit(exit, [cwd])}`);
}
