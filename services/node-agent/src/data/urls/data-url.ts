import { hostname } from "node:os";
import { ServerError, Status } from "@freshet/rpc/errors";

export type DataAddress =
  | { readonly kind: "null" }
  | { readonly kind: "file"; readonly path: string }
  | { readonly kind: "memory"; readonly session: string; readonly oid: string }
  | { readonly kind: "external" };

export const NULL_URL = "null://";

/** As in DALiuGE the path is not escaped, because commands cut it out of the URL. */
export function fileUrl(path: string): string {
  return `file://${hostname()}${path}`;
}

export function memoryUrl(scheme: "mem" | "shm", host: string, session: string, oid: string): string {
  return `${scheme}://${host}/${encodeURIComponent(session)}/${encodeURIComponent(oid)}`;
}

export function parseDataUrl(url: string): DataAddress {
  const [, scheme, host, path] = /^([a-z][a-z0-9+.-]*):\/\/([^/]*)(.*)$/is.exec(url) ?? [];
  const refuse = (reason: string): ServerError => new ServerError(Status.INVALID_ARGUMENT, `${url} ${reason}`);
  switch (scheme?.toLowerCase()) {
    case undefined:
      throw refuse("is not a data URL, such as file:///data/image.fits");
    case "null":
      return { kind: "null" };
    case "file":
      if (!["", "localhost", hostname()].includes(host)) throw refuse(`is on ${host}, and this is ${hostname()}`);
      if (path === "" || path.includes("\0")) throw refuse("has no usable path");
      return { kind: "file", path };
    case "mem":
    case "shm":
      try {
        const [, session, oid] = /^\/([^/]+)\/([^/]+)$/.exec(path) as string[];
        return { kind: "memory", session: decodeURIComponent(session), oid: decodeURIComponent(oid) };
      } catch {
        throw refuse(`is not of the form ${scheme}://agent/session/oid`);
      }
    default:
      return { kind: "external" };
  }
}
