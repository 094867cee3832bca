import { type FileHandle, mkdir, open } from "node:fs/promises";
import { dirname } from "node:path";
import type { SshTarget } from "@freshet/transfer/ssh/connection";

// Transfers between a local path and a URL. Each protocol's library is loaded on first use.

const DOWNLOAD_SCHEMES = ["http", "https", "s3", "s3s", "scp", "sftp"];
export const UPLOAD_SCHEMES = ["s3", "s3s", "scp", "sftp"];

export interface TransferOptions {
  signal: AbortSignal;
  /** How long an HTTP or SSH server may be silent. 60 by default. */
  timeoutSeconds?: number;
  /** In place of the agent's own Pegasus credentials file, and of its SSH keys. */
  credentialsFile?: string;
  keyFile?: string;
}

/** Makes the folder of `path` if need be. After a failure a partial file may be left there. */
export async function downloadUrl(url: string, path: string, options: TransferOptions): Promise<void> {
  const { signal, timeoutSeconds = 60 } = options;
  const scheme = schemeOf(url, DOWNLOAD_SCHEMES, "download");
  if (scheme === "scp" || scheme === "sftp") {
    const { target, remotePath } = scpPlace(url, options);
    return (await import("@freshet/transfer/ssh/scp")).scpDownload(target, remotePath, path, { signal });
  }
  // Servers often label a gzip file as encoded with gzip. A job that names such a file expects it still compressed.
  const keepEncoding = /\.t?gz$/i.test(URL.parse(url)?.pathname ?? "");
  const chunks = scheme.startsWith("http")
    ? (await import("@freshet/transfer/http/client")).httpDownload(url, { signal, timeoutSeconds, keepEncoding })
    : (await import("@freshet/transfer/s3/objects")).s3Download(
        (await import("@freshet/transfer/s3/url")).s3ObjectAt(url, options.credentialsFile),
        signal,
      );
  await mkdir(dirname(path), { recursive: true });
  await save(chunks, path, signal);
}

/** Opens the file only when bytes arrive, so that downloads which wait for a busy server hold no descriptors. */
async function save(chunks: AsyncIterable<Uint8Array>, path: string, signal: AbortSignal): Promise<void> {
  let file: FileHandle | undefined;
  try {
    for await (const chunk of chunks) {
      signal.throwIfAborted();
      file ??= await open(path, "w");
      await file.appendFile(chunk);
    }
    file ??= await open(path, "w");
  } finally {
    await file?.close();
  }
}

/** Makes remote folders and buckets if need be. The file appears whole or not at all. */
export async function uploadUrl(path: string, url: string, options: TransferOptions): Promise<void> {
  if (schemeOf(url, UPLOAD_SCHEMES, "upload to").startsWith("s3")) {
    return (await import("@freshet/transfer/s3/upload")).s3Upload(
      path,
      (await import("@freshet/transfer/s3/url")).s3ObjectAt(url, options.credentialsFile),
      options.signal,
    );
  }
  const { target, remotePath } = scpPlace(url, options);
  return (await import("@freshet/transfer/ssh/scp")).scpUpload(target, path, remotePath, options.signal);
}

function schemeOf(url: string, allowed: string[], action: string): string {
  const scheme = /^([a-z][a-z0-9+.-]*):\/\//i.exec(url)?.[1].toLowerCase();
  if (scheme && allowed.includes(scheme)) return scheme;
  throw new Error(`cannot ${action} ${url}: the URL must start with one of ${allowed.join("://, ")}://`);
}

/** `scp://[user@]host[:port]/path`. As in Pegasus, the path is absolute and literal; `/~/` starts from home. */
function scpPlace(
  url: string,
  { timeoutSeconds, keyFile }: TransferOptions,
): { target: SshTarget; remotePath: string } {
  const [, user, host, port, path] = /^\w+:\/\/(?:([^/:]+)@)?(\[[^\]]+\]|[^/:@]+)(?::(\d*))?(\/.+)$/s.exec(url) ?? [];
  if (!path) throw new Error(`${url} names no remote file. Write scp://user@host:port/path.`);
  return {
    target: {
      host: host.replace(/^\[|\]$/g, ""),
      port: port ? Number(port) : undefined,
      user,
      timeoutSeconds,
      keyFile,
    },
    remotePath: path.replace(/^\/+/, "/").replace(/^\/~\//, ""),
  };
}
