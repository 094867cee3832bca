import { createHash } from "node:crypto";
import type { Stats } from "node:fs";
import { chmod, lstat, mkdir, readdir, rename, rm, stat, symlink } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { AppContext, Output } from "@freshet/components/app";
import { listed } from "@freshet/input/listing";
import { hasErrorCode } from "@freshet/input/problems";
import { copy, kindAt, pathIn } from "./files.ts";
import { type JobValues, textsOf } from "./parameters.ts";

type Context = AppContext<JobValues>;

/** Each attempt has its own folder, since an attempt that has been replaced may still be writing. */
export function folderOf({ sessionDir, oid }: Context, attempt: number): string {
  const isPlain = /^\w[\w.-]{0,99}$/.test(oid);
  const hash = (): string => createHash("sha256").update(oid).digest("hex").slice(0, 12);
  return join(sessionDir, "jobs", `${isPlain ? oid : `${oid.replace(/\W+/g, "_").slice(0, 80)}+${hash()}`}.${attempt}`);
}

/** Puts the inputs in place. They are copies, so a job that overwrites one spoils nothing for others or for a retry. */
export async function fillFolder(context: Context, folder: string): Promise<void> {
  const { values } = context;
  const [inputs, outputs] = [context.inputs.filter(({ port }) => port), context.outputs.filter(({ port }) => port)];
  const [optional, programs] = [new Set(textsOf(values.optional_files)), new Set(textsOf(values.programs))];
  const written = new Set(outputs.map(({ port }) => port));
  await mkdir(folder, { recursive: true });
  const deep = [...inputs, ...outputs].filter(({ port }) => port.includes("/"));
  for (const inner of new Set(deep.map(({ port }) => dirname(pathIn(folder, port)))))
    await mkdir(inner, { recursive: true });

  for (const input of inputs) {
    const lfn = input.port;
    if (!input.completed && optional.has(lfn)) continue;
    if (!input.completed) throw new Error(`its input "${lfn}" was not made, and it does not list it as optional`);
    context.signal.throwIfAborted();
    const [source, path] = [await input.asFile(), pathIn(folder, lfn)];
    if (values.link_inputs && !written.has(lfn) && !programs.has(lfn)) await symlink(source, path);
    else await copy(source, path);
    if (programs.has(lfn)) await chmod(path, 0o755);
    else if (written.has(lfn)) await chmod(path, (await stat(path)).mode | 0o200);
  }
  for (const lfn of textsOf(values.checkpoint_files)) await restoreCheckpoint(context, lfn, pathIn(folder, lfn));
}

async function restoreCheckpoint(context: Context, lfn: string, path: string): Promise<void> {
  for (let attempt = context.attempt - 1; attempt > 0; attempt--) {
    const earlier = pathIn(folderOf(context, attempt), lfn);
    if ((await kindAt(earlier)) === "file") return copy(earlier, path);
  }
}

/** Hands the outputs to their drops. `elsewhere` is the folder in which a sub-workflow left them, and where they stay. */
export async function collectOutputs(context: Context, folder: string, elsewhere?: string): Promise<void> {
  const optional = new Set(textsOf(context.values.optional_files));
  const found: { output: Output; path: string; link: Stats }[] = [];
  const missing: string[] = [];
  for (const output of context.outputs.filter(({ port }) => port)) {
    const path = pathIn(elsewhere ?? folder, output.port);
    const kind = await kindAt(path);
    if (kind === "other") throw new Error(`its output "${output.port}" is not a file; pack a folder into an archive`);
    if (kind === "file") found.push({ output, path, link: await lstat(path) });
    else if (optional.has(output.port)) output.skip();
    else missing.push(`"${output.port}"`);
  }
  if (missing.length > 0) {
    const present = listed(await readdir(folder), 10) || "nothing";
    throw new Error(`it exited with 0 but did not make ${listed(missing, 10)}; its folder holds ${present}`);
  }
  // What a link points to may be a user's file, or another output that is about to be moved.
  const mustStay = elsewhere !== undefined || context.values.keep_folder;
  const isCopied = ({ link }: (typeof found)[number]): boolean => mustStay || !link.isFile() || link.nlink > 1;
  for (const { output, path } of found.filter(isCopied)) await copy(path, await output.asFile());
  for (const { output, path } of found.filter((each) => !isCopied(each))) await move(path, await output.asFile());
}

async function move(source: string, target: string): Promise<void> {
  try {
    await rename(source, target);
  } catch (error) {
    if (!hasErrorCode(error, "EXDEV", "EACCES")) throw error;
    await copy(source, target);
  }
}

/** Removes the folders of this attempt and of those that failed before it. */
export async function removeFolders(context: Context): Promise<void> {
  for (let attempt = context.attempt; attempt > 0; attempt--) {
    await rm(folderOf(context, attempt), { recursive: true, force: true });
  }
}
