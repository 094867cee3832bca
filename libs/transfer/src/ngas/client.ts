import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { STATUS_CODES } from "node:http";
import { messageOf } from "@freshet/input/problems";
import { SaxesParser } from "saxes";
import { type HttpRequest, httpRequest, leadingText } from "../http/client.ts";
import type { Answer } from "../http/exchange.ts";
import { refusal } from "../http/statuses.ts";
import { download, transfer } from "../transfer.ts";
import type { NgasValues } from "./parameters.ts";

const MOST_STATUS_BYTES = 2 ** 20;
/** NGAS answers most failures with HTTP 400, so only the message tells a missing file from the rest. */
const NO_SUCH_FILE = "NGAMS_ER_UNAVAIL_FILE";

/** What an NgamsStatus document says. */
export interface NgasStatus {
  succeeded: boolean;
  message: string;
  files: { id: string; version: number; size: number }[];
}

export function parseStatus(xml: string): NgasStatus {
  const status: NgasStatus = { succeeded: false, message: "the answer holds no status", files: [] };
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => {
    if (name === "Status") {
      status.succeeded = attributes.Status !== "FAILURE";
      status.message = attributes.Message ?? "";
    } else if (name === "FileStatus") {
      const { FileId: id, FileVersion, FileSize } = attributes;
      status.files.push({ id, version: Number(FileVersion) || 0, size: Number(FileSize) || 0 });
    }
  });
  try {
    parser.write(xml.trimStart()).close();
    return status;
  } catch (error) {
    return { succeeded: false, message: `the answer is not an NGAS status (${messageOf(error)})`, files: [] };
  }
}

function serverOf({ ngasSrv, ngasPort }: NgasValues): URL {
  const address = ngasSrv.includes("://") ? ngasSrv : `http${ngasPort === 443 ? "s" : ""}://${ngasSrv}:${ngasPort}`;
  const url = URL.parse(address.replace(/\/?$/, "/"));
  if (!url) throw new Error(`ngasSrv cannot be "${ngasSrv}". Give a host name without a port, or a whole URL.`);
  return url;
}

/** NGAS keeps only the last part of a path, which would give different drops the same ID. */
export function fileIdOf({ ngasFileId }: NgasValues, oid: string): string {
  return ngasFileId ?? oid.replaceAll("/", "_");
}

export function ngasUrl(values: NgasValues, fileId: string): string {
  const { hostname, port, protocol } = serverOf(values);
  return `ngas://${hostname}:${port || (protocol === "https:" ? 443 : 80)}/${encodeURIComponent(fileId)}`;
}

interface Command extends Pick<HttpRequest, "signal" | "body" | "headers"> {
  name: string;
  fileId: string;
  query: Record<string, string>;
}

function send(values: NgasValues, { name, query, signal, body, headers }: Command): Promise<Answer> {
  const pairs = Object.entries(query).map(([key, value]) => `${key}=${encodeURIComponent(value)}`);
  const limits = { signal, timeoutSeconds: values.ngasTimeout, connectSeconds: values.ngasConnectTimeout };
  return httpRequest(new URL(`${name}?${pairs.join("&")}`, serverOf(values)), { ...limits, body, headers });
}

async function statusOf(answer: Answer): Promise<NgasStatus> {
  const text = leadingText(answer, MOST_STATUS_BYTES);
  if (answer.status === 200) return parseStatus(await text);
  // A server with no room sends a bare 503 and hangs up, so the status must count without a document.
  const reason = await text.then((xml) => (xml ? parseStatus(xml).message : STATUS_CODES[answer.status]), messageOf);
  return { succeeded: false, message: `HTTP ${answer.status}: ${reason}`, files: [] };
}

/** Archiving twice makes two versions, so it is repeated only if the server cannot have done it. */
function failure(values: NgasValues, { name, fileId, body }: Command, answer: Answer, status: NgasStatus): Error {
  return refusal(answer, `${name} of ${ngasUrl(values, fileId)} failed: ${status.message}`, !body);
}

/** The size of the newest version, or undefined if the archive has no such file. */
export function archivedSize(values: NgasValues, fileId: string, signal: AbortSignal): Promise<number | undefined> {
  const command = { name: "STATUS", fileId, query: { file_id: fileId }, signal };
  return transfer({ name: serverOf(values).origin }, signal, async () => {
    const answer = await send(values, command);
    const status = await statusOf(answer);
    if (status.succeeded) return status.files.toSorted((a, b) => a.version - b.version).at(-1)?.size;
    if (status.message.includes(NO_SUCH_FILE)) return undefined;
    throw failure(values, command, answer, status);
  });
}

export function retrieve(values: NgasValues, fileId: string, signal: AbortSignal): AsyncGenerator<Uint8Array> {
  const command = { name: "RETRIEVE", fileId, query: { file_id: fileId }, signal };
  return download({ name: serverOf(values).origin }, signal, async function* () {
    const answer = await send(values, command);
    if (answer.status !== 200) throw failure(values, command, answer, await statusOf(answer));
    yield* answer.body;
  });
}

/** Gives the ID that the server chose, which its plug-ins may derive from the content. */
export async function archive(values: NgasValues, fileId: string, file: string, signal: AbortSignal): Promise<string> {
  const command = {
    name: values.ngasCommand,
    fileId,
    query: { filename: fileId, mime_type: values.ngasMime },
    headers: { "content-type": values.ngasMime },
    body: { size: (await stat(file)).size, open: () => createReadStream(file) },
    signal,
  };
  return transfer({ name: serverOf(values).origin }, signal, async () => {
    const answer = await send(values, command);
    const status = await statusOf(answer);
    if (!status.succeeded) throw failure(values, command, answer, status);
    return status.files[0]?.id ?? fileId;
  });
}
