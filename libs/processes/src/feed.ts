import type { Writable } from "node:stream";

/**
 * Writes a source to a process's input, no faster than the process reads. A process may stop reading early, as `head`
 * does. If the source fails, the input stays open, so that the process cannot take what it has read for the whole.
 */
export function feed(source: AsyncIterable<Uint8Array>, input: Writable): Promise<void> {
  async function copy(): Promise<void> {
    for await (const chunk of source) {
      const broken = await new Promise((resolve) => input.write(chunk, resolve));
      if (broken) return;
    }
    input.end();
  }
  return new Promise((resolve, reject) => {
    input.once("close", resolve);
    copy().then(resolve, reject);
  });
}
