import type { Readable, Writable } from "node:stream";
import { text } from "node:stream/consumers";
import type { Host } from "@freshet/components/host";
import { installedPath } from "@freshet/installation/paths";
import { feed } from "@freshet/processes/feed";
import { findProgram } from "@freshet/processes/find-program";
import { Launcher } from "@freshet/processes/launcher";

const PATIENCE_MS = 60_000;

/** How Python prints a pickled path, date, decimal or the like; or what the pickle holds, if it is not only data. */
export async function pythonText(host: Host, pickle: Uint8Array): Promise<{ text?: string; holds?: string }> {
  const { python } = host.settings;
  if (!findProgram(python)) return {};
  const argv = [python, installedPath("libs/apps/assets/python/print_value.py")];
  const signal = AbortSignal.timeout(PATIENCE_MS);
  const child = host
    .shared(Launcher)
    .start({ argv, cwd: process.cwd(), stdin: "pipe", stdout: "pipe", stderr: "pipe", signal });
  async function* content(): AsyncGenerator<Uint8Array> {
    yield pickle;
  }
  const [printed, complaint, exit] = await Promise.all([
    text(child.stdout as Readable),
    text(child.stderr as Readable),
    child.ended,
    feed(content(), child.stdin as Writable),
  ]);
  return exit.code === 0 ? { text: printed } : { holds: complaint.trim().split("\n").at(-1) || undefined };
}
