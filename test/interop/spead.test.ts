import { type ChildProcess, spawn } from "node:child_process";
import { createSocket, Socket } from "node:dgram";
import { once } from "node:events";
import { NETWORK_APPS } from "@freshet/apps/network/components";
import type { Params } from "@freshet/graph/graph";
import { afterAll, afterEach, beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { type AppResult, runApp } from "../support/app-context.ts";
import { componentNamed } from "../support/component-checks.ts";
import { peerProgram } from "../support/peers.ts";
import { freePort } from "../support/ports.ts";

const receiver = componentNamed(NETWORK_APPS, "SpeadReceiverApp");
const python = peerProgram("python");

afterEach(() => vi.restoreAllMocks());

/** UDP gives a sender no sign that anyone listens, so the test watches the socket. */
async function listening(params: Params): Promise<{ result: Promise<AppResult>; address: string }> {
  const bind = vi.spyOn(Socket.prototype, "bind");
  const result = runApp(receiver, { params });
  const { address } = await vi.waitFor(() => (bind.mock.contexts[0] as Socket).address(), 30_000);
  return { result, address };
}

function samples(...heaps: number[]): Buffer {
  const values = heaps.flatMap((heap) => Array.from({ length: 1000 }, (_, index) => heap * 1000 + index));
  return Buffer.from(Uint32Array.from(values).buffer);
}

describe.skipIf(!python)("from spead2", () => {
  let sender: ChildProcess;
  beforeAll(() => {
    const script = `${import.meta.dirname}/fixtures/spead_sender.py`;
    sender = spawn(python as string, [script], { stdio: ["pipe", "inherit", "inherit"] });
  });
  afterAll(async () => {
    sender.stdin?.end();
    expect(await once(sender, "close")).toEqual([0, null]);
  });

  async function receive(addressBits: number, disturb: string, params: Params = {}): Promise<AppResult> {
    const port = await freePort();
    const { result, address } = await listening({ port, timeout: 60, ...params });
    expect(address).toBe("127.0.0.1");
    sender.stdin?.write(`${JSON.stringify({ port, addressBits, disturb })}\n`);
    return result;
  }

  it.each([40, 48])("takes one item from a stream of SPEAD-64-%i", async (addressBits) => {
    expect((await receive(addressBits, "")).bytes()).toEqual(samples(0, 1, 2, 3));
  });

  it("takes an immediate item", async () => {
    const result = await receive(40, "", { itemId: "0x1001" });
    expect(result.bytes().toString("hex")).toBe("0000000000000000000100000000020000000003");
  });

  it("puts shuffled packets and heaps in order", async () => {
    expect((await receive(48, "shuffle")).bytes()).toEqual(samples(0, 1, 2, 3));
  });

  it("leaves out an incomplete heap and says so", async () => {
    const result = await receive(48, "lose");
    expect(result.bytes()).toEqual(samples(0, 2, 3));
    expect(result.log("stderr")).toContain("incomplete heaps: 1\n");
  });

  it("fails on an incomplete heap when asked to", async () => {
    await expect(receive(48, "lose", { incompleteHeaps: "fail" })).rejects.toThrow("A heap was incomplete");
  });
});

it("frees its port when cancelled or left waiting, and names a port that is taken", async () => {
  const port = await freePort();
  await expect(runApp(receiver, { params: { port }, signal: AbortSignal.abort() })).rejects.toThrow("aborted");
  await expect(runApp(receiver, { params: { port }, signal: AbortSignal.timeout(20) })).rejects.toThrow("aborted");
  await expect(runApp(receiver, { params: { port, timeout: 0.02 } })).rejects.toThrow("Nothing arrived");
  const taken = createSocket("udp4").bind(port, "127.0.0.1");
  onTestFinished(() => void taken.close());
  await once(taken, "listening");
  await expect(runApp(receiver, { params: { port } })).rejects.toThrow("the port is in use");
});
