import { randomUUID } from "node:crypto";
import { mkdir, open, rename, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { App } from "@freshet/components/app";
import type { Host } from "@freshet/components/host";
import { Sums } from "@freshet/content/sums";
import type { ValuesOf } from "@freshet/graph/declared-parameters";
import { REGISTERED } from "@freshet/pegasus/registration";
import { uploadUrl } from "../network/transfer/by-url.ts";
import { checkedName, copy, pathIn, sha256Of } from "./files.ts";
import { fieldsOf, type STAGE_OUT } from "./parameters.ts";
import { Registrar } from "./registrar.ts";
import { LocalTransfers } from "./transfers.ts";

/** A copy is registered only once it is whole and in place. Doing it all a second time changes nothing. */
export function stageOutApp(host: Host): App<ValuesOf<typeof STAGE_OUT>> {
  return {
    async run(context) {
      const { values, inputs, signal } = context;
      const { storage, site, register, credentials_file: credentialsFile, ssh_key: keyFile } = values;
      const local = host.shared(LocalTransfers);
      const isLocal = storage.startsWith("/");
      for (const input of inputs.filter(({ port, completed }) => port && completed)) {
        const { file_name: name = input.port, registered_name: lfn = input.port } = values;
        const destination = isLocal ? pathIn(storage, name) : `${storage}/${checkedName(name)}`;
        context.record({ command: `stage out ${destination}` });
        const source = await local.run(signal, () => input.asFile());
        if (isLocal) await local.run(signal, () => deliver(source, destination, signal));
        else await uploadUrl(source, destination, { signal, credentialsFile, keyFile });
        if (!register) continue;
        const sha256 = await local.run(signal, () => sha256Of(source, signal));
        const { work, marks } = fieldsOf(values.provenance);
        const content = work && (await host.shared(Sums).hashOf(source, { signal, remember: false }));
        const attributes = {
          "checksum.type": "sha256",
          "checksum.value": sha256,
          size: String(input.size),
          [REGISTERED.time]: new Date().toISOString(),
          ...(content && { [REGISTERED.content]: content, [REGISTERED.work]: work, [REGISTERED.marks]: marks }),
        };
        await host
          .shared(Registrar)
          .register({ lfn, pfn: `${isLocal ? "file://" : ""}${destination}`, site, attributes });
      }
    },
  };
}

async function deliver(source: string, destination: string, signal: AbortSignal): Promise<void> {
  await mkdir(dirname(destination), { recursive: true });
  const partial = join(dirname(destination), `.freshet-${randomUUID()}`);
  try {
    await copy(source, partial);
    const file = await open(partial);
    await file.sync().finally(() => file.close());
    signal.throwIfAborted();
    await rename(partial, destination);
  } catch (error) {
    await rm(partial, { force: true });
    throw error;
  }
}
