import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import type { Component, StoreComponent } from "@freshet/components/component";
import type { ExternalStore } from "@freshet/components/store";
import type { Params } from "@freshet/graph/graph";
import { NEVER_ABORTED } from "./app-context.ts";
import { checkedValues, testHost } from "./component-checks.ts";
import { scratchDir } from "./scratch.ts";

export interface OpenStore {
  url(): string;
  size(): Promise<number | undefined>;
  /** As `read`, chunk by chunk. */
  stream(): AsyncIterable<Uint8Array>;
  read(signal?: AbortSignal): Promise<Buffer>;
  write(content: string | Uint8Array, signal?: AbortSignal): Promise<void>;
  delete(): Promise<void>;
}

/** Checks the parameters and gives one drop of an external store. */
export async function openStore(component: Component, params: Params, oid = "drop"): Promise<OpenStore> {
  const host = testHost();
  const sessionDir = scratchDir();
  const values = await checkedValues(component, params, host);
  const store = (await (component as StoreComponent).load(host)) as ExternalStore;
  const drop = { session: "test", sessionDir, oid, name: oid, values, params };
  return {
    url: () => store.url(drop),
    size: () => store.size(drop, NEVER_ABORTED),
    stream: () => store.read(drop, NEVER_ABORTED),
    read: (signal = NEVER_ABORTED) => buffer(store.read(drop, signal)),
    write(content, signal = NEVER_ABORTED) {
      writeFileSync(join(sessionDir, "content"), content);
      return store.write(drop, join(sessionDir, "content"), signal);
    },
    delete: async () => store.delete?.(drop),
  };
}
