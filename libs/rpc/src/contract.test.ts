import { readFileSync } from "node:fs";
import { TLSSocket } from "node:tls";
import { NodeAgentServiceDefinition as Definition, type NodeAgentServiceImplementation } from "@freshet/api/node_agent";
import { inputError } from "@freshet/input/problems";
import { silentLogger as log } from "@freshet/telemetry/log";
import { makeCertificates } from "@freshet/test/certificates";
import { systemProgram } from "@freshet/test/peers";
import { scratchDir } from "@freshet/test/scratch";
import { until } from "@freshet/test/until";
import { HealthDefinition } from "nice-grpc-server-health";
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { ServerError, Status } from "./errors.ts";
import { Dialer } from "./grpc-client.ts";
import { serve } from "./grpc-server.ts";
import { inProcess } from "./in-process.ts";
import { pause } from "./retry.ts";
import type { Security } from "./security.ts";
import type { ClientOf } from "./service.ts";
import { collect, streamOf } from "./streams.ts";

const FAILURES: Record<string, Error> = {
  missing: new ServerError(Status.NOT_FOUND, "not here"),
  input: inputError("it is wrong", "Mend it.", { file: "f" }),
  bug: new TypeError("oops"),
};
let abortedStreams = 0;

const handlers: Partial<NodeAgentServiceImplementation> = {
  ping: async () => ({}),
  async verifyDrops({ session, drops }) {
    if (FAILURES[session]) throw FAILURES[session];
    return { lost: [drops.length] };
  },
  async deployShare(requests) {
    throw new ServerError(Status.ABORTED, (await collect(requests)).map(({ epoch }) => epoch).join());
  },
  async *readLog({ session }, { signal }) {
    signal.addEventListener("abort", () => abortedStreams++);
    yield { content: Buffer.from("one") };
    if (FAILURES[session]) throw FAILURES[session];
    await pause(60_000, signal);
  },
};
const unused = Object.fromEntries(
  Object.keys(Definition.methods).map((name) => [name, () => Promise.reject(new Error(name))]),
);
const service = { definition: Definition, implementation: { ...unused, ...handlers } };

async function overGrpc(security: Security = { token: "secret" }, client = security, host = "127.0.0.1") {
  const server = await serve([service], { host, port: 0, security, log });
  const dialer = new Dialer(client);
  const address = `${host}:${server.port}`;
  const close = (): Promise<void> => {
    dialer.close();
    return server.close();
  };
  return { client: dialer.dial(Definition, address), health: dialer.dial(HealthDefinition, address), close };
}

describe.each([
  ["in process", async () => ({ client: inProcess(service, log), close: async () => undefined })],
  ["over gRPC", overGrpc],
])("a call %s", (_, open) => {
  let client: ClientOf<typeof Definition>;
  let close: () => Promise<void>;
  beforeAll(async () => {
    ({ client, close } = await open());
  });
  afterAll(() => close());

  it("fills in missing fields both ways", async () => {
    expect([await client.verifyDrops({}), await client.ping({})]).toEqual([
      { lost: [0] },
      { incarnation: "", epoch: 0 },
    ]);
  });

  it.each([
    ["missing", Status.NOT_FOUND, "not here"],
    ["input", Status.INVALID_ARGUMENT, "f: it is wrong\n  Mend it."],
    ["bug", Status.INTERNAL, "oops"],
  ])("gives the failure %s its status, also in mid-stream", async (session, code, details) => {
    await expect(client.verifyDrops({ session })).rejects.toMatchObject({ name: "ClientError", code, details });
    await expect(collect(client.readLog({ session }))).rejects.toMatchObject({ code, details });
  });

  it("carries a request stream in order", async () => {
    await expect(client.deployShare(streamOf([{ epoch: 1 }, {}, { epoch: 3 }]))).rejects.toMatchObject({
      details: "1,0,3",
    });
  });

  it("aborts the handler when the caller gives up", async () => {
    const before = abortedStreams;
    const caller = new AbortController();
    const responses = client.readLog({}, { signal: caller.signal })[Symbol.asyncIterator]();
    await responses.next();
    const next = responses.next();
    caller.abort();
    await expect(next).rejects.toMatchObject({ name: "AbortError" });
    await until("the handler knows", () => abortedStreams > before);
  });
});

describe("a gRPC server", () => {
  it("refuses a wrong token on every kind of call, but answers for its health", async () => {
    const { client, health, close } = await overGrpc({ token: "secret" }, { token: "guess" });
    onTestFinished(close);
    for (const call of [
      () => client.ping({}),
      () => collect(client.readLog({})),
      () => client.deployShare(streamOf([{}])),
    ]) {
      await expect(call()).rejects.toMatchObject({ code: Status.UNAUTHENTICATED });
    }
    expect(await health.check({ service: Definition.fullName })).toEqual({ status: 1 });
  });

  it.skipIf(!systemProgram("openssl")).each([
    ["TLS", "ca", "127.0.0.1", "answered"],
    ["TLS", "nothing", "127.0.0.1", Status.UNAVAILABLE],
    ["TLS", "ca", "127.0.0.2", Status.UNAVAILABLE],
    ["mutual TLS", "certificate", "127.0.0.1", "answered"],
    ["mutual TLS", "ca", "127.0.0.1", Status.UNAVAILABLE],
  ] as const)("with %s for 127.0.0.1, a client that has %s and calls %s: %s", async (kind, has, host, outcome) => {
    const files = makeCertificates(scratchDir());
    const mutual = kind === "mutual TLS";
    const tls = { ca: readFileSync(files.ca), cert: readFileSync(files.cert), key: readFileSync(files.key), mutual };
    const clientTls = { nothing: undefined, ca: { ca: tls.ca }, certificate: tls }[has];
    const named = vi.spyOn(TLSSocket.prototype as TLSSocket & { setServername(name: string): void }, "setServername");
    onTestFinished(() => named.mockRestore());
    const { client, close } = await overGrpc({ token: "t", tls }, { token: "t", tls: clientTls }, host);
    onTestFinished(close);
    expect(
      await client.ping({}).then(
        () => "answered",
        (error) => error.code,
      ),
    ).toBe(outcome);
    // TLS forbids an IP address as the server's name.
    expect(named.mock.calls.at(0)).toEqual(clientTls && ["unnamed.invalid"]);
  });
});
