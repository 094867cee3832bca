import { createReadStream } from "node:fs";
import { open } from "node:fs/promises";
import type { App, AppContext } from "@freshet/components/app";
import type { Host, Resource } from "@freshet/components/host";
import { messageOf } from "@freshet/input/problems";
import { CommandFailed } from "@freshet/processes/run-command";
import { kindAt, pathIn } from "./files.ts";
import { runHooks } from "./hooks.ts";
import { collectOutputs, fillFolder, folderOf, passFolderOn, removeFolders } from "./job-folder.ts";
import { launch } from "./launch.ts";
import type { JobValues } from "./parameters.ts";
import { runPreScript, underPostScript } from "./scripts.ts";
import { returnFolderOf } from "./sub-workflow.ts";
import { reportChanges } from "./watch.ts";

const TAIL_BYTES = 600;
const NOTABLE_MS = 200;
const NOTABLE_BYTES = 64 * 2 ** 20;
const NOTABLE_SHARE = 0.25;
const LINKS_ADVICE =
  "copying inputs takes much of the jobs' time. If no job changes its inputs, set pegasus.transfer.links=true";

/** Keeps an agent from telling a session the same thing for each of its jobs. */
class Advice implements Resource {
  private readonly given = new Set<string>();

  giveOnce(context: AppContext<unknown>, text: string): void {
    const key = `${context.session}\0${text}`;
    if (!this.given.has(key)) context.record({ warning: text });
    this.given.add(key);
  }

  close(): void {
    this.given.clear();
  }
}

export function jobApp(host: Host): App<JobValues> {
  return {
    async run(context) {
      const { values } = context;
      const folder = folderOf(context, context.attempt);
      const hooks = { host, hooks: values.hooks, cwd: folder };
      await runPreScript(context, host);
      const startedAt = performance.now();
      await fillFolder(context, folder);
      const fillingMs = performance.now() - startedAt;
      await runHooks(context, hooks, "start");
      try {
        await underPostScript(context, host, async () => {
          await launch(context, host, folder);
          await checkMessages(context, folder);
        });
        await reportChanges(context, host);
        await collectOutputs(context, folder, returnFolderOf(values, folder));
      } catch (cause) {
        await runHooks(context, hooks, "error", cause instanceof CommandFailed ? cause.exit.code : undefined);
        context.signal.throwIfAborted();
        const said = values.stderr ? await tailOf(pathIn(folder, values.stderr)) : "";
        throw new Error(`${messageOf(cause)}${said && `\n${said}`}\nThe job's files are in ${folder}`, { cause });
      }
      await runHooks(context, hooks, "success");
      if (isMostlyCopying(context, fillingMs, performance.now() - startedAt)) {
        host.shared(Advice).giveOnce(context, LINKS_ADVICE);
      }
      if ((await passFolderOn(context, folder)) || values.keep_folder) return;
      // A job may leave what we cannot delete, such as a read-only folder. That does not undo its work.
      await removeFolders(context).catch((err) => host.settings.log.warn({ err, folder }, "a job's folder was left"));
    },
  };
}

/** The size counts too, since on a busy host even small inputs can take long. */
function isMostlyCopying({ values, inputs }: AppContext<JobValues>, copyingMs: number, totalMs: number): boolean {
  if (values.link_inputs || copyingMs < Math.max(NOTABLE_MS, NOTABLE_SHARE * totalMs)) return false;
  return inputs.reduce((bytes, { completed, size }) => bytes + (completed ? size : 0), 0) >= NOTABLE_BYTES;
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
