import { randomUUID } from "node:crypto";
import { chmodSync, linkSync, lstatSync, readlinkSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { readIfThere } from "@freshet/input/files";
import { hasErrorCode } from "@freshet/input/problems";

export interface Holder {
  /** One word that tells those who are refused what the lock is held for. */
  purpose: string;
  host: string;
  pid: number;
  /** Tells the process from a later one with the same id. Empty where the system does not say. */
  started: string;
}

/** A file that names a holder. It is plain data, so that another thread can check it too. */
export interface Claim {
  file: string;
  text: string;
}

/** Another host's processes cannot be seen, so a claim from there counts for this long after it was last touched. */
const LAPSE_MS = 60_000;

/** Undefined if there is no such process. */
function startOf(pid: number): string | undefined {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (hasErrorCode(error, "ESRCH")) return undefined;
    if (!hasErrorCode(error, "EPERM")) throw error;
  }
  if (process.platform !== "linux") return "";
  const stat = readIfThere(`/proc/${pid}/stat`);
  // The system may hide other users' processes.
  if (stat === undefined) return "";
  const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  return fields[0] === "Z" ? undefined : fields[19];
}

/** Makes `file` appear whole, naming this process. Gives undefined if it exists already. */
export function makeClaim(file: string, purpose: string): Claim | undefined {
  const holder: Holder = { purpose, host: hostname(), pid: process.pid, started: startOf(process.pid) ?? "" };
  const draft = `${file}.draft-${randomUUID()}`;
  try {
    try {
      const text = JSON.stringify(holder);
      writeFileSync(draft, text);
      chmodSync(draft, 0o644);
      linkSync(draft, file);
      return { file, text };
    } catch (error) {
      if (hasErrorCode(error, "EEXIST")) throw error;
      // A short symbolic link takes no block, so it can be made on a full disk, and where there are no hard links.
      const text = [holder.host, holder.pid, holder.started, purpose].join(" ");
      symlinkSync(text, file);
      return { file, text };
    }
  } catch (error) {
    if (hasErrorCode(error, "EEXIST")) return undefined;
    throw error;
  } finally {
    rmSync(draft, { force: true });
  }
}

function textOf(file: string): string | undefined {
  try {
    const stats = lstatSync(file);
    if (stats.isSymbolicLink()) return readlinkSync(file);
    return stats.isFile() ? readIfThere(file) : undefined;
  } catch (error) {
    // It is gone, or has been replaced between the two looks.
    if (hasErrorCode(error, "ENOENT", "ENOTDIR", "ESTALE", "EINVAL")) return undefined;
    throw error;
  }
}

/** Undefined for a claim that was released, or damaged, as by a power cut. */
function parseHolder(text: string): Holder | undefined {
  let fields: Partial<Record<keyof Holder, unknown>>;
  try {
    fields = JSON.parse(text) ?? {};
  } catch {
    const [host, pid, started, purpose] = text.split(" ");
    // Release 0.1.0 linked a catalog's lock to its host, its process and a random word.
    fields = { host, pid: Number(pid), started: purpose ? started : "", purpose };
  }
  const { purpose = "", host, pid, started = "" } = fields;
  const isProcessId = typeof pid === "number" && pid > 0 && pid === (pid | 0);
  if (typeof host !== "string" || !isProcessId) return undefined;
  return { purpose: String(purpose), host, pid, started: String(started) };
}

/** Who holds by this file. "lapsed" is a holder on another host that has fallen silent, and may yet wake. */
export function holderOf(file: string): Holder | "lapsed" | undefined {
  const holder = parseHolder(textOf(file) ?? "");
  if (!holder) return undefined;
  if (holder.host !== hostname()) {
    const stats = lstatSync(file, { throwIfNoEntry: false });
    return stats && (Date.now() - stats.mtimeMs < LAPSE_MS ? holder : "lapsed");
  }
  const started = startOf(holder.pid);
  return started !== undefined && (started === holder.started || !started || !holder.started) ? holder : undefined;
}

/** Whoever takes a lock over first removes the claim on it, so a claim that is still there still holds. */
export function stillHolds({ file, text }: Claim): boolean {
  try {
    return textOf(file) === text;
  } catch (error) {
    // A process that has run out of descriptors cannot read the file, but can still see it.
    return hasErrorCode(error, "EMFILE", "ENFILE");
  }
}
