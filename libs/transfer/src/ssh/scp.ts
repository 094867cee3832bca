import { randomUUID } from "node:crypto";
import { chmod, mkdir, readdir, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { hasErrorCode, messageOf } from "@freshet/input/problems";
import { forEachLimited } from "@freshet/rpc/streams";
import type { FileEntry, SFTPWrapper, Stats } from "ssh2";
import { type SshTarget, withSftp } from "./connection.ts";

// Like OpenSSH's scp since 9.0, this speaks SFTP: no path passes through a remote shell.

const FILES_AT_ONCE = 8;
const NO_SUCH_FILE = "2";

type Entry = Pick<Stats, "isDirectory" | "isFile" | "mode" | "size">;

/** One side of a copy. Both follow symbolic links, as scp does. */
interface FileSystem {
  stat(path: string): Promise<Entry>;
  list(folder: string): Promise<string[]>;
  makeFolders(folder: string): Promise<unknown>;
}

const local: FileSystem = { stat, list: readdir, makeFolders: (folder) => mkdir(folder, { recursive: true }) };

/** Copies a file or a whole directory to `localPath`. With `expected`, the other kind is refused. */
export function scpDownload(
  target: SshTarget,
  remotePath: string,
  localPath: string,
  { signal, expected }: { signal: AbortSignal; expected?: "file" | "directory" },
): Promise<void> {
  return withSftp(target, signal, async (sftp) => {
    const remote = remoteFileSystem(sftp);
    const found = (await about(remotePath, remote.stat(remotePath))).isDirectory() ? "directory" : "file";
    if (expected && found !== expected) throw new Error(`${remotePath} is a ${found}, not a ${expected}`);
    await copyTree(remote, remotePath, local, localPath, async (from, to, mode) => {
      await promisify<string, string>(sftp.fastGet).call(sftp, from, to);
      await chmod(to, mode | 0o600);
    });
  });
}

/** Copies a file or a whole directory to `remotePath`. Each file appears there whole or not at all. */
export function scpUpload(
  target: SshTarget,
  localPath: string,
  remotePath: string,
  signal: AbortSignal,
): Promise<void> {
  const unfinished = new Set<string>();
  return withSftp(target, signal, async (sftp) => {
    const remove = (partial: string): Promise<unknown> => new Promise((removed) => sftp.unlink(partial, removed));
    // An attempt whose connection broke could not remove its own files.
    await Promise.all([...unfinished].map(remove));
    await copyTree(local, localPath, remoteFileSystem(sftp), remotePath, async (from, to, mode) => {
      const partial = join(dirname(to), `.freshet-${randomUUID()}`);
      unfinished.add(partial);
      try {
        await promisify<string, string, { mode: number }>(sftp.fastPut).call(sftp, from, partial, { mode });
        // The library leaves the mode of an empty file alone.
        await promisify(sftp.chmod).call(sftp, partial, mode);
        // Plain SFTP refuses to rename over a file, so it is only for servers without OpenSSH's extension.
        await promisify(sftp.ext_openssh_rename)
          .call(sftp, partial, to)
          .catch(() => promisify(sftp.rename).call(sftp, partial, to));
        unfinished.delete(partial);
      } catch (error) {
        await remove(partial);
        throw new Error(`cannot write ${to}: ${messageOf(error)}`);
      }
    });
  });
}

function about<T>(path: string, work: Promise<T>): Promise<T> {
  return work.catch((error) => {
    throw new Error(`${path}: ${messageOf(error)}`);
  });
}

async function copyTree(
  source: FileSystem,
  sourcePath: string,
  destination: FileSystem,
  destinationPath: string,
  copyFile: (from: string, to: string, mode: number) => Promise<void>,
): Promise<void> {
  const files: { from: string; to: string; mode: number }[] = [];
  const pending = [{ from: sourcePath, to: destinationPath }];
  await about(dirname(destinationPath), destination.makeFolders(dirname(destinationPath)));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { from, to } = next;
    const entry = await about(from, source.stat(from));
    if (entry.isFile()) files.push({ from, to, mode: entry.mode & 0o777 });
    else if (!entry.isDirectory()) throw new Error(`${from} is neither a file nor a directory`);
    else {
      await about(to, destination.makeFolders(to));
      for (const name of await about(from, source.list(from))) {
        pending.push({ from: join(from, name), to: join(to, name) });
      }
    }
  }
  await forEachLimited(files, FILES_AT_ONCE, ({ from, to, mode }) => about(from, copyFile(from, to, mode)));
}

async function statIfThere(sftp: SFTPWrapper, path: string): Promise<Stats | undefined> {
  try {
    return await promisify(sftp.stat).call(sftp, path);
  } catch (error) {
    if (hasErrorCode(error, NO_SUCH_FILE)) return undefined;
    throw error;
  }
}

function remoteFileSystem(sftp: SFTPWrapper): FileSystem {
  return {
    stat: (path) => promisify(sftp.stat).call(sftp, path),
    async list(folder) {
      const entries = await promisify<string, FileEntry[]>(sftp.readdir).call(sftp, folder);
      const names = entries.map(({ filename }) => filename);
      const escaping = names.find((name) => name.includes("/") || ["", ".", ".."].includes(name));
      if (escaping !== undefined)
        throw new Error(`the server lists ${JSON.stringify(escaping)}, which is no file name`);
      return names;
    },
    async makeFolders(folder) {
      const missing: string[] = [];
      for (let path = folder; path !== dirname(path) && !(await statIfThere(sftp, path)); path = dirname(path)) {
        missing.unshift(path);
      }
      for (const path of missing) {
        await promisify<string>(sftp.mkdir)
          .call(sftp, path)
          .catch(async (error) => {
            // Another transfer may have made it meanwhile.
            if (!(await statIfThere(sftp, path))) throw error;
          });
      }
    },
  };
}
