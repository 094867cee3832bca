import { existsSync } from "node:fs";
import { appendFile } from "node:fs/promises";
import type { App, AppContext } from "@freshet/components/app";
import type { Host } from "@freshet/components/host";
import type { ValuesOf } from "@freshet/graph/declared-parameters";
import type { Json } from "@freshet/graph/graph";
import { Launcher } from "@freshet/processes/launcher";
import { appEnvironment } from "@freshet/processes/run-command";
import { type HOOK, recordsOf } from "./parameters.ts";

const LONGEST_MS = 60_000;

/** For each moment, the events that it sets off and what Pegasus calls them. */
const EVENTS: Record<"start" | "success" | "error", Record<string, string | undefined>> = {
  start: { start: "start", all: "start" },
  success: { success: "on_success", end: "at_end", all: "at_end" },
  error: { error: "on_error", end: "at_end", all: "at_end" },
};

/** Runs the hooks for a moment. A hook only notifies: if it fails, the log says so and the run goes on. */
export async function runHooks(
  context: AppContext<unknown>,
  { host, hooks, cwd }: { host: Host; hooks: Json | undefined; cwd: string },
  moment: keyof typeof EVENTS,
  status = moment === "error" ? 1 : 0,
): Promise<void> {
  for (const { on, command } of recordsOf(hooks)) {
    const event = EVENTS[moment][on];
    if (!event) continue;
    const { stdout, stderr } = context.logFiles();
    const now = new Date();
    const env = {
      ...appEnvironment(context),
      PWD: cwd,
      PEGASUS_EVENT: event,
      PEGASUS_EVENT_TIMESTAMP: String(Math.floor(now.getTime() / 1000)),
      PEGASUS_EVENT_TIMESTAMP_ISO: now.toISOString(),
      PEGASUS_JOBID: String(context.params.pegasus_job ?? context.session),
      PEGASUS_SUBMIT_DIR: process.env.PEGASUS_SUBMIT_DIR ?? context.sessionDir,
      PEGASUS_STDOUT: stdout,
      PEGASUS_STDERR: stderr,
      PEGASUS_STATUS: moment === "start" ? undefined : String(status),
    };
    // A job that ran out of time has an aborted signal, and its error hooks must still run.
    const signal = AbortSignal.timeout(LONGEST_MS);
    const launch = { argv: ["/bin/sh", "-c", command], cwd, env, stdout: { log: stdout }, stderr: { log: stderr } };
    const stop = context.signal.aborted ? signal : AbortSignal.any([signal, context.signal]);
    const { code } = await host.shared(Launcher).start({ ...launch, signal: stop }).ended;
    if (code !== 0) await appendFile(stderr, `freshet: the ${on} hook failed (${code ?? "stopped"}): ${command}\n`);
  }
}

export function hookApp(host: Host): App<ValuesOf<typeof HOOK>> {
  return {
    run(context) {
      const { moment, hooks, folder } = context.values;
      const cwd = folder && existsSync(folder) ? folder : context.sessionDir;
      // The stage-out of an optional output is skipped when there is none, which is no failure.
      const outcome = context.inputs.every(({ completed, port }) => completed || port === "optional")
        ? "success"
        : "error";
      return runHooks(context, { host, hooks, cwd }, moment === "start" ? "start" : outcome);
    },
  };
}
