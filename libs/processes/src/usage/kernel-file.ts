import { closeSync, openSync, readSync } from "node:fs";
import type { Usage } from "@freshet/api/session";

const buffer = Buffer.allocUnsafe(2 ** 16);

// A process may end or change its user at any moment, and not every system has /proc. Its figures are then unknown,
// which is no reason to fail an app.

export function openKernelFile(path: string): number | undefined {
  try {
    return openSync(path, "r");
  } catch {
    return undefined;
  }
}

/** Closes the file too. Empty if it cannot be read. */
export function readAndClose(fd: number | undefined): string {
  if (fd === undefined) return "";
  try {
    return buffer.toString("latin1", 0, readSync(fd, buffer));
  } catch {
    return "";
  } finally {
    closeSync(fd);
  }
}

export function readKernelFile(path: string): string {
  return readAndClose(openKernelFile(path));
}

/** The number in a line such as `VmRSS:  120 kB`. */
export function figureIn(text: string, label: string): number | undefined {
  const at = text.indexOf(`${label}:`);
  return at < 0 ? undefined : Number.parseInt(text.slice(at + label.length + 1), 10);
}

/** From an `io` file: what went through read and write calls, be it to a disk, a cache, a pipe or a socket. */
export function trafficIn(io: string): Pick<Usage, "readBytes" | "writtenBytes"> {
  return { readBytes: figureIn(io, "rchar"), writtenBytes: figureIn(io, "wchar") };
}
