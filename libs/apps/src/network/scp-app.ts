import { homedir } from "node:os";
import { basename, resolve } from "node:path";
import type { AppContext, Input } from "@freshet/components/app";
import type { ValuesOf } from "@freshet/graph/declared-parameters";
import type { SshTarget } from "@freshet/transfer/ssh/connection";
import { scpDownload, scpUpload } from "@freshet/transfer/ssh/scp";
import { copyDrop } from "../simple/copy.ts";
import { dataInputs, soleInput } from "./links.ts";
import type { SCP } from "./parameters.ts";

type Context = AppContext<ValuesOf<typeof SCP>>;

export async function copy(context: Context): Promise<void> {
  const { values, signal } = context;
  const outputs = context.outputs.filter(({ storage }) => storage !== "null");
  if (outputs.length > 1) throw new Error(`The app takes one output, but it has ${outputs.length}.`);
  const [output] = outputs;
  const remote = remoteOf(context);

  if (remote && output && dataInputs(context).length === 0) {
    const expected = output.storage === "directory" ? "directory" : "file";
    return scpDownload(remote.target, remote.path, await output.asFile(), { signal, expected });
  }
  const input = soleInput(context);
  if (!output && !values.remoteHost) throw new Error("There is nowhere to copy to. Link an output or set remoteHost.");
  if (output && (input.storage === "directory") !== (output.storage === "directory")) {
    throw new Error(`Of "${input.name}" and "${output.name}", only one is a directory. Make them the same kind.`);
  }
  if (remote) await scpUpload(remote.target, await input.asFile(), destination(remote.path, input), signal);
  // Agents move drops between themselves, so an output on another agent needs no SSH.
  await copyDrop(input, outputs, context);
}

function remoteOf({ values, sessionDir }: Context): { target: SshTarget; path: string } | undefined {
  if (values.remoteHost === undefined || values.remotePath === undefined) return undefined;
  const local = (path: string | undefined): string | undefined =>
    path && resolve(sessionDir, path.replace(/^~(?=\/)/, homedir));
  const target = {
    host: values.remoteHost,
    port: values.remotePort,
    user: values.remoteUser,
    keyFile: local(values.pkeyPath),
    knownHostsFile: local(values.knownHostsFile),
    timeoutSeconds: values.timeout,
  };
  return { target, path: values.remotePath.replace(/^~\//, "./") };
}

function destination(remotePath: string, input: Input): string {
  return remotePath.endsWith("/") ? remotePath + basename(input.path ?? input.oid.replaceAll("/", "_")) : remotePath;
}
