import type { Resource } from "./host.ts";

/** With `within`, only data that belongs to that session may be read. */
type ReadUrl = (url: string, signal: AbortSignal, within?: string) => Promise<{ chunks: AsyncIterable<Uint8Array> }>;

/** Lets an app read the drop that a data URL points to. The agent sets `read` when it starts. */
export class UrlReader implements Resource {
  read: ReadUrl = () => Promise.reject(new Error("this host holds no data"));

  close(): void {}
}
