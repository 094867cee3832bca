import { createReadStream } from "node:fs";
import { open } from "node:fs/promises";
import type { App, AppContext } from "@freshet/components/app";
import type { Host } from "@freshet/components/host";
import { messageOf } from "@freshet/input/problems";
import { CommandFailed } from "@freshet/processes/run-command";
import { kindAt, pathIn } from "./files.ts";
import { runHooks } from "./hooks.ts";
import { collectOutputs, fillFolder, folderOf, removeFolders } from "./job-folder.ts";
import { launch } from "./launch.ts";
import { fieldsOf, type JobValues } from "./parameters.ts";

const TAIL_BYTES = 600;

export function jobApp(host: Host): App<JobValues> {
  return {
    async run(context) {
      const { values } = context;
      const folder = folderOf(context, context.attempt);
      const hooks = { host, hooks: values.hooks, cwd: folder };
      await fillFolder(context, folder);
      await runHooks(context, hooks, "start");
      try {
        await launch(context, host, folder);
        await checkMessages(context, folder);
        await collectOutputs(context, folder, fieldsOf(values.sub_workflow).output_dir);
      } catch (cause) {
        await runHooks(context, hooks, "error", cause instanceof CommandFailed ? cause.exit.code : undefined);
        context.signal.throwIfAborted();
        const said = values.stderr ? await tailOf(pathIn(folder, values.stderr)) : "";
        throw new Error(`${messageOf(cause)}${said && `\n${said}`}\nThe job's files are in ${folder}`, { cause });
      }
      await runHooks(context, hooks, "success");
      if (values.keep_folder) return;
      // A job may leave what we cannot delete, such as a read-only folder. That does not undo its work.
      await removeFolders(context).catch((err) => host.settings.log.warn({ err, folder }, "a job's folder was left"));
    },
  };
}

/** For programs that exit with 0 whatever happens. */
async function checkMessages(context: AppContext<JobValues>, folder: string): Promise<void> {
  const { success_message, failure_message, stdout, stderr } = context.values;
  if (!success_message && !failure_message) return;
  const logs = context.logFiles();
  const files = [stdout ? pathIn(folder, stdout) : logs.stdout, stderr ? pathIn(folder, stderr) : logs.stderr];
  const each = (text = ""): string[] => text.split(/(?<!\\)\+/).flatMap((part) => part.replaceAll("\\+", "+") || []);
  for (const message of each(failure_message)) {
    if (await holds(files, message)) throw new Error(`it printed "${message}", which marks a failure`);
  }
  for (const message of each(success_message)) {
    if (!(await holds(files, message))) throw new Error(`it did not print "${message}", which marks success`);
  }
}

async function holds(files: string[], message: string): Promise<boolean> {
  for (const file of files) {
    if ((await kindAt(file)) !== "file") continue;
    let window = "";
    for await (const text of createReadStream(file, "utf8")) {
      window = window.slice(-message.length) + text;
      if (window.includes(message)) return true;
    }
  }
  return false;
}

async function tailOf(path: string): Promise<string> {
  if ((await kindAt(path)) !== "file") return "";
  const file = await open(path);
  try {
    const position = Math.max(0, (await file.stat()).size - TAIL_BYTES);
    const { buffer, bytesRead } = await file.read(Buffer.alloc(TAIL_BYTES), { position });
    return buffer.toString("utf8", 0, bytesRead).trim();
  } finally {
    await file.close();
  }
}
