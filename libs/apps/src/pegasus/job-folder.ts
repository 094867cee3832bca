import type { Stats } from "node:fs";
import { chmod, lstat, mkdir, readdir, realpath, rename, rm, stat, symlink, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { AppContext, Output } from "@freshet/components/app";
import { listed } from "@freshet/input/listing";
import { hasErrorCode } from "@freshet/input/problems";
import { copy, fileNameFor, kindAt, pathIn } from "./files.ts";
import { fieldsOf, type JobValues, textsOf } from "./parameters.ts";

type Context = AppContext<JobValues>;

/** Each attempt has its own, since one that has been replaced may still be writing. A cluster's jobs share one. */
export function folderOf({ sessionDir, oid, values }: Context, attempt: number): string {
  const { name } = fieldsOf(values.cluster);
  return name
    ? join(sessionDir, "clusters", fileNameFor(name))
    : join(sessionDir, "jobs", `${fileNameFor(oid)}.${attempt}`);
}

/** The file that shows that a cluster's folder is ready for the job at a position. It lies beside the folder. */
function turnFile(folder: string, position: number): string {
  return join(`${folder}.turns`, String(position));
}

/** Leaves what earlier jobs of the cluster made, apart from files that this one is to be given or to make. */
async function enterCluster(context: Context, folder: string, lfns: readonly string[]): Promise<void> {
  const position = Number(fieldsOf(context.values.cluster).position);
  if (position > 0 && (await kindAt(turnFile(folder, position))) === "nothing") {
    throw new Error(
      "the folder that it shares with the earlier jobs of its cluster is not here. Run the workflow anew",
    );
  }
  for (const lfn of lfns) await rm(pathIn(folder, lfn), { force: true });
}

/** Lets the next job of the cluster in, if there is one, and says whether there is. */
export async function passFolderOn({ values }: Context, folder: string): Promise<boolean> {
  const { position, size } = fieldsOf(values.cluster);
  if (!values.cluster || Number(position) + 1 === Number(size)) return false;
  const file = turnFile(folder, Number(position) + 1);
  await mkdir(dirname(file), { recursive: true });
  await writeFile(file, "");
  return true;
}

/** Puts the inputs in place. They are copies, so a job that overwrites one spoils nothing for others or for a retry. */
export async function fillFolder(context: Context, folder: string): Promise<void> {
  const { values } = context;
  const image = fieldsOf(values.container).image_input;
  const inputs = context.inputs.filter(({ port }) => port && port !== image);
  const outputs = context.outputs.filter(({ port }) => port);
  const checkpoints = textsOf(values.checkpoint_files);
  const [optional, programs] = [new Set(textsOf(values.optional_files)), new Set(textsOf(values.programs))];
  const written = new Set(outputs.map(({ port }) => port));
  if (values.cluster) {
    const lfns = [...inputs.filter(({ completed }) => completed), ...outputs].map(({ port }) => port);
    await enterCluster(
      context,
      folder,
      lfns.filter((lfn) => !checkpoints.includes(lfn)),
    );
  }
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
    if (checkpoints.includes(lfn) && (await kindAt(path)) === "file") continue;
    if (values.link_inputs && !written.has(lfn) && !programs.has(lfn)) await symlink(await realpath(source), path);
    else await copy(source, path);
    if (programs.has(lfn)) await chmod(path, 0o755);
    else if (written.has(lfn)) await chmod(path, (await stat(path)).mode | 0o200);
  }
  for (const lfn of values.cluster ? [] : checkpoints) await restoreCheckpoint(context, lfn, pathIn(folder, lfn));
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
  const mustStay = elsewhere !== undefined || context.values.keep_folder || context.values.cluster !== undefined;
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
  if (context.values.cluster) await rm(`${folderOf(context, 0)}.turns`, { recursive: true, force: true });
  for (let attempt = context.attempt; attempt > 0; attempt--) {
    await rm(folderOf(context, attempt), { recursive: true, force: true });
  }
}
