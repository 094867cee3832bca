import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { runApp } from "@freshet/test/app-context";
import { componentNamed } from "@freshet/test/component-checks";
import { serveHttp } from "@freshet/test/http-server";
import { freePort } from "@freshet/test/ports";
import { expect, it, vi } from "vitest";
import { NETWORK_APPS } from "./components.ts";

const listener = componentNamed(NETWORK_APPS, "SocketListenerApp");

function client(port: number): Promise<Socket> {
  async function attempt(): Promise<Socket> {
    const socket = connect(port, "127.0.0.1");
    await once(socket, "connect");
    return socket.on("error", () => socket.destroy());
  }
  return vi.waitFor(attempt, { timeout: 30_000, interval: 10 });
}

it("writes one client's bytes to every output", async () => {
  const port = await freePort();
  const sent = randomBytes(3_000_000);
  const running = runApp(listener, { params: { port }, outputs: ["file", "memory"] });
  (await client(port)).end(sent);
  const result = await running;
  expect([result.bytes(0).equals(sent), result.bytes(1).equals(sent)]).toEqual([true, true]);
});

it("fails when the connection breaks, so that half the data does not pass for all", async () => {
  const port = await freePort();
  const failure = expect(runApp(listener, { params: { port } })).rejects.toThrow("ECONNRESET");
  (await client(port)).resetAndDestroy();
  await failure;
});

it("names a port that is taken, on loopback by default", async () => {
  const { port } = await serveHttp(() => undefined);
  await expect(runApp(listener, { params: { port } })).rejects.toThrow(`localhost:${port}: the port is in use`);
});

it("frees its port when it is cancelled or times out, with or without a client", async () => {
  const port = await freePort();
  await expect(runApp(listener, { params: { port }, signal: AbortSignal.timeout(20) })).rejects.toThrow("aborted");
  await expect(runApp(listener, { params: { port, timeout: 0.02 } })).rejects.toThrow("Nothing arrived");
  const cancel = new AbortController();
  const failure = expect(runApp(listener, { params: { port }, signal: cancel.signal })).rejects.toThrow("aborted");
  const socket = await client(port);
  const closed = new Promise((resolve) => socket.resume().on("close", resolve));
  cancel.abort();
  await Promise.all([failure, closed]);
});

it("refuses inputs and directory outputs", async () => {
  const params = { port: await freePort() };
  await expect(runApp(listener, { params, inputs: ["x"] })).rejects.toThrow("takes no inputs");
  await expect(runApp(listener, { params, outputs: ["directory"] })).rejects.toThrow("is a directory");
});
