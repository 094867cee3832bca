import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, fstatSync, openSync, readFileSync } from "node:fs";
import type { Readable } from "node:stream";
import { shellWord } from "@freshet/input/shell-words";
import { installedPath } from "@freshet/installation/paths";
import { flagOf, type StackFlags } from "../flags.ts";
import { print, printJson } from "../output.ts";
import { EXIT_LINE } from "./progress.ts";
import { SubmitDir } from "./submit-dir.ts";

/** A monitor that is killed cannot end the progress file, and a script would wait for ever. So a shell outlives it. */
const GUARD = `"$@"; [ $? -le 2 ] || echo "${EXIT_LINE} 1" >> "$0"`;
const ACCESS_FLAGS = ["tokenFile", "tlsCa", "tlsCert", "tlsKey"] as const;

export async function run(folder: string, flags: StackFlags & { json?: boolean }): Promise<void> {
  const submitDir = SubmitDir.open(folder);
  if (!(await startInBackground(submitDir, flags))) return;
  const { name, session } = submitDir.record;
  if (!flags.json) return print(describeStart(submitDir));
  return printJson({ submit_dir: submitDir.path, pegasus_wf_name: name, wf_uuid: session, root_wf_uuid: session });
}

/** Returns once the session has begun. If it cannot begin, the reason and the exit code are passed on. */
export async function startInBackground(submitDir: SubmitDir, flags: StackFlags): Promise<boolean> {
  const access = ACCESS_FLAGS.flatMap((key) => (flags[key] ? [flagOf(key), flags[key]] : []));
  const monitor = [process.execPath, installedPath("services/cli/dist/freshet.js"), "pegasus", "--", "monitor"];
  const log = openSync(submitDir.logFile, "a");
  const earlierBytes = fstatSync(log).size;
  const child = spawn("/bin/sh", ["-c", GUARD, submitDir.progressFile, ...monitor, submitDir.path, ...access], {
    stdio: ["ignore", log, log, "pipe"],
    env: { ...process.env, PEGASUS_SUBMIT_DIR: submitDir.path },
    detached: true,
  });
  closeSync(log);
  const answers = child.stdio[3] as Readable;
  const [answer] = await Promise.race([once(answers, "data"), once(child, "close")]);
  answers.destroy();
  child.unref();
  const said = readFileSync(submitDir.logFile).subarray(earlierBytes).toString();
  process.stderr.write(said);
  const hasBegun = Buffer.isBuffer(answer);
  if (hasBegun) return true;
  process.stderr.write(asVariables(said));
  process.exitCode = 1;
  return false;
}

/** A refusal may suggest an agent's flags, which a script that calls Pegasus's commands cannot give. */
function asVariables(refusal: string): string {
  const flags = [...refusal.matchAll(/--(cores|memory|gpus) (\w+)/g)];
  const variables = new Set(flags.map(([, name, value]) => `FRESHET_${name.toUpperCase()}=${value}`));
  return variables.size > 0 ? `With Pegasus's commands, export ${[...variables].join(" ")} instead.\n` : "";
}

/** Shell scripts pick the submit folder out of the last two lines. */
export function describeStart({ path }: SubmitDir): string {
  const folder = shellWord(path);
  return `The workflow is running in\n\n${path}\n\nTo watch it or to stop it:\n\npegasus-status -l ${folder}\npegasus-remove ${folder}\n`;
}
