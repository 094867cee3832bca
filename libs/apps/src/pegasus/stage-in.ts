import { constants } from "node:fs";
import { access, rm, stat, symlink } from "node:fs/promises";
import type { App } from "@freshet/components/app";
import type { Host } from "@freshet/components/host";
import type { ValuesOf } from "@freshet/graph/declared-parameters";
import { messageOf } from "@freshet/input/problems";
import { downloadUrl } from "../network/transfer/by-url.ts";
import { clone, copy, kindAt, sha256Of } from "./files.ts";
import { recordsOf, type STAGE_IN } from "./parameters.ts";
import { LocalTransfers } from "./transfers.ts";

/** A smaller file is copied, so that a script which is edited during a run does not disturb it. */
const LINK_FROM_BYTES = 8 * 2 ** 20;

/** A large local file is only linked to. Jobs get copies of their own, and the clean-up removes no more than the link. */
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
      for (const replica of recordsOf(values.replicas)) {
        const shown = replica.location.replace(/(:\/\/[^/:@]*):[^/@]*@/, "$1@");
        try {
          await fetchReplica(replica, values.link, target, host.shared(LocalTransfers), signal);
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
  { location, sha256, credentials_file: credentialsFile, ssh_key: keyFile }: Record<string, string>,
  alwaysLinks: boolean,
  target: string,
  local: LocalTransfers,
  signal: AbortSignal,
): Promise<void> {
  if (location.startsWith("/")) await local.run(signal, () => takeLocal(location, target, alwaysLinks));
  else await downloadUrl(location, target, { signal, credentialsFile, keyFile });
  if ((await kindAt(target)) !== "file") throw new Error("it is not a file");
  const found = sha256 && (await local.run(signal, () => sha256Of(target, signal)));
  if (sha256 && found !== sha256.toLowerCase())
    throw new Error(`its sha256 is ${found}, but the catalog says ${sha256}`);
}

async function takeLocal(source: string, target: string, alwaysLinks: boolean): Promise<void> {
  // Writing to a link that was left here would change the user's file.
  await rm(target, { force: true });
  await access(source, constants.R_OK);
  if (!alwaysLinks && (await stat(source)).size < LINK_FROM_BYTES) return copy(source, target);
  if (alwaysLinks || !(await clone(source, target))) await symlink(source, target);
}
