import { PassThrough } from "node:stream";
import type { Host } from "@freshet/components/host";
import type { ExternalStore, StoredDrop } from "@freshet/components/store";
import type { StoreDeclaration } from "./declaration.ts";
import { fillUrl } from "./store-url.ts";
import { PluginThreads, type TaskLink } from "./thread.ts";

const DELETE_TIMEOUT_MS = 60_000;

/** Stands in for a plug-in's store on the agent's own thread. */
export function storeProxy(host: Host, file: string, { dropclass, url }: StoreDeclaration): ExternalStore {
  function perform(
    kind: "size" | "read" | "write" | "delete",
    { session, sessionDir, oid, name, values, params }: StoredDrop,
    { source, ...link }: Omit<TaskLink, "print"> & { source?: string },
  ): Promise<unknown> {
    const drop = { session, sessionDir, oid, name, values, params };
    const print: TaskLink["print"] = (_, text) => host.settings.log.info({ session, oid }, text.toString().trimEnd());
    return host.shared(PluginThreads).perform({ kind, file, dropclass, drop, source }, { ...link, print });
  }

  return {
    kind: "external",
    url: (drop) => fillUrl(url, drop),
    size: async (drop, signal) => (await perform("size", drop, { signal })) as number | undefined,
    async *read(drop, signal) {
      const chunks = new PassThrough();
      const left = new AbortController();
      const write = (_: number, bytes: Uint8Array): Promise<void> =>
        new Promise((resolve, reject) => chunks.write(bytes, (error) => (error ? reject(error) : resolve())));
      perform("read", drop, { signal: AbortSignal.any([signal, left.signal]), calls: { write } }).then(
        () => chunks.end(),
        (error) => chunks.destroy(error),
      );
      try {
        yield* chunks;
      } finally {
        left.abort();
      }
    },
    async write(drop, source, signal) {
      await perform("write", drop, { signal, source });
    },
    async delete(drop) {
      await perform("delete", drop, { signal: AbortSignal.timeout(DELETE_TIMEOUT_MS) });
    },
  };
}
