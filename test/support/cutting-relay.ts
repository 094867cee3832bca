import { once } from "node:events";
import { type AddressInfo, connect, createServer } from "node:net";
import { pipeline } from "node:stream";
import { onTestFinished } from "vitest";

/** Gives a port that leads to another until the current test ends. `cuts` sees what a client sends, and may end it. */
export async function startCuttingRelay(port: number, cuts: (sent: Buffer) => boolean): Promise<number> {
  const relay = createServer((client) => {
    const server = connect(port, "127.0.0.1");
    client.on("data", (sent) => cuts(sent) && client.destroy());
    pipeline(client, server, client, () => server.destroy());
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void relay.close());
  await once(relay, "listening");
  return (relay.address() as AddressInfo).port;
}
