import type { ServerResponse } from "node:http";
import { basename } from "node:path";
import { buffer } from "node:stream/consumers";
import { serveHttp } from "./http-server.ts";

interface ArchivedFile {
  content: Buffer;
  mimeType: string;
  command: string;
}

export interface NgasServer {
  /** What a graph needs to reach it. */
  params: { ngasSrv: string; ngasPort: number };
  /** Each file's versions, oldest first. */
  files: Map<string, ArchivedFile[]>;
  online: boolean;
  /** How many requests to turn away as NGAS does when it is full: it reads nothing, answers 503 and hangs up. */
  refusals: number;
}

function attribute(text: string): string {
  return `"${text.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`)}"`;
}

function answer(response: ServerResponse, status: "SUCCESS" | "FAILURE", message: string, files = ""): void {
  response.writeHead(status === "SUCCESS" ? 200 : 400, { "content-type": "text/xml" }).end(`<?xml version="1.0" ?>
<!DOCTYPE NgamsStatus SYSTEM "ngamsStatus.dtd">
<NgamsStatus>
  <Status HostId="test" Message=${attribute(message)} State="ONLINE" Status="${status}" SubState="IDLE"/>
  ${files && `<DiskStatus DiskId="disk">${files}</DiskStatus>`}
</NgamsStatus>`);
}

/** Not NGAS itself: four of its commands, written from its manual. It serves until the current test ends. */
export async function startNgas(): Promise<NgasServer> {
  const ngas: NgasServer = {
    params: { ngasSrv: "127.0.0.1", ngasPort: 0 },
    files: new Map(),
    online: true,
    refusals: 0,
  };
  const { port } = await serveHttp(async (request, response) => {
    if (ngas.refusals > 0) {
      ngas.refusals--;
      return request.socket.write("HTTP/1.0 503 Service Unavailable\r\n\r\n", () => request.socket.destroy());
    }
    const { pathname, searchParams: query } = new URL(request.url ?? "", "http://127.0.0.1");
    const command = pathname.slice(1);
    const content = await buffer(request);
    const id = query.get("file_id") ?? basename(query.get("filename") ?? "");
    if (!ngas.online) return answer(response, "FAILURE", "NGAMS_ER_IMPROPER_STATE: the server is OFFLINE");
    if (command === "ARCHIVE" || command === "QARCHIVE") {
      if (!request.headers["content-length"]) return answer(response, "FAILURE", "Content-Length is missing");
      const mimeType = query.get("mime_type") ?? request.headers["content-type"] ?? "";
      ngas.files.set(id, [...(ngas.files.get(id) ?? []), { content, mimeType, command }]);
    } else if (command !== "RETRIEVE" && command !== "STATUS") {
      return answer(response, "FAILURE", `NGAMS_ER_ILL_CMD: ${command}`);
    }
    const versions = ngas.files.get(id);
    if (!versions) return answer(response, "FAILURE", `NGAMS_ER_UNAVAIL_FILE:4019:ERROR: no file ${id}`);
    const newest = versions[versions.length - 1].content;
    if (command === "RETRIEVE") return response.end(newest);
    const file = `<FileStatus FileId=${attribute(id)} FileSize="${newest.length}" FileVersion="${versions.length}"/>`;
    return answer(response, "SUCCESS", `Handled ${command}`, file);
  });
  ngas.params.ngasPort = port;
  return ngas;
}
