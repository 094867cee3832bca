import { rm } from "node:fs/promises";
import type { App } from "@freshet/components/app";
import type { Host } from "@freshet/components/host";
import type { ValuesOf } from "@freshet/graph/declared-parameters";
import { messageOf } from "@freshet/input/problems";
import { downloadUrl } from "../network/transfer/by-url.ts";
import { copy, kindAt, sha256Of } from "./files.ts";
import { recordsOf, type STAGE_IN } from "./parameters.ts";
import { LocalTransfers } from "./transfers.ts";

/** The drop gets a copy, never a link, so nothing that a job or the clean-up does can reach the user's file. */
export function stageInApp(host: Host): App<ValuesOf<typeof STAGE_IN>> {
  return {
    async run(context) {
      const {
        values,
        outputs: [output],
        signal,
      } = context;
      const failures: string[] = [];
      const target = await output.asFile();
      for (const { location, sha256 } of recordsOf(values.replicas)) {
        const shown = location.replace(/(:\/\/[^/:@]*):[^/@]*@/, "$1@");
        try {
          await fetchReplica(location, sha256, target, host.shared(LocalTransfers), signal);
          return context.record({ command: `stage in ${shown}` });
        } catch (error) {
          signal.throwIfAborted();
          await rm(target, { force: true, recursive: true });
          failures.push(messageOf(error).includes(shown) ? messageOf(error) : `${shown}: ${messageOf(error)}`);
        }
      }
      if (values.optional) return output.skip();
      throw new Error(`no replica of "${output.port || output.name}" could be staged in: ${failures.join("; ")}`);
    },
  };
}

async function fetchReplica(
  location: string,
  sha256: string | undefined,
  target: string,
  local: LocalTransfers,
  signal: AbortSignal,
): Promise<void> {
  if (location.startsWith("/")) await local.run(signal, () => copy(location, target));
  else await downloadUrl(location, target, { signal });
  if ((await kindAt(target)) !== "file") throw new Error("it is not a file");
  const found = sha256 && (await local.run(signal, () => sha256Of(target, signal)));
  if (sha256 && found !== sha256.toLowerCase())
    throw new Error(`its sha256 is ${found}, but the catalog says ${sha256}`);
}
