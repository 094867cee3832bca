import { execFile } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { type ClientHttp2Stream, connect } from "node:http2";
import { createConnection, type Socket } from "node:net";
import { promisify } from "node:util";
import { installedPath } from "@freshet/installation/paths";
import { silentLogger as log } from "@freshet/telemetry/log";
import { peerProgram } from "@freshet/test/peers";
import { afterAll, describe, expect, it, onTestFinished } from "vitest";
import { Dialer } from "./grpc-client.ts";
import { serve } from "./grpc-server.ts";
import { inProcess } from "./in-process.ts";
import type { CallOptions, Definition } from "./service.ts";
import { collect, streamOf } from "./streams.ts";

type Outcome = "whole" | "cut short";
type Call = (requests: AsyncIterable<object>, options?: CallOptions) => Promise<unknown> | AsyncIterable<unknown>;

/** What a handler sees of one call. */
class Reception {
  begin!: () => void;
  end!: (outcome: Outcome) => void;
  readonly begun = new Promise<void>((resolve) => {
    this.begin = resolve;
  });
  readonly outcome = new Promise<Outcome>((resolve) => {
    this.end = resolve;
  });
}

/** The calls to come, in order. */
const expected: Reception[] = [];

function expectCall(): Reception {
  const reception = new Reception();
  expected.push(reception);
  return reception;
}

async function receive(requests: AsyncIterable<unknown>): Promise<void> {
  const reception = expected.shift() as Reception;
  try {
    for await (const _ of requests) reception.begin();
    reception.end("whole");
  } catch (error) {
    reception.end("cut short");
    throw error;
  }
}

function handlerOf({ responseStream, responseType }: Definition["methods"][string]): unknown {
  const answer = (requests: AsyncIterable<unknown>) => receive(requests).then(() => responseType.fromPartial?.({}));
  if (!responseStream) return answer;
  return async function* (requests: AsyncIterable<unknown>) {
    yield await answer(requests);
  };
}

// They are found in the generated code, so that a call which is added later is covered too.
const generated = installedPath("libs/api/src/generated");
const files = readdirSync(generated, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".ts"));
const services = (await Promise.all(files.map((file) => import(`${generated}/${file}`))))
  .flatMap((exported) => Object.entries<Definition>(exported))
  .filter(([name]) => name.endsWith("ServiceDefinition"))
  .map(([, definition]) => ({
    definition,
    implementation: Object.fromEntries(Object.entries(definition.methods).map(([key, one]) => [key, handlerOf(one)])),
  }));
const calls = services.flatMap((service) =>
  Object.entries(service.definition.methods)
    .filter(([, { requestStream }]) => requestStream)
    .map(([key, { name }]) => ({ service, key, name, path: `/${service.definition.fullName}/${name}` })),
);

const security = { token: "secret" };
const server = await serve(services, { host: "127.0.0.1", port: 0, security, log });
const address = `127.0.0.1:${server.port}`;
const dialer = new Dialer(security);
afterAll(() => {
  dialer.close();
  return server.close();
});

function finished(answer: ReturnType<Call>): Promise<unknown> {
  return answer instanceof Promise ? answer : collect(answer);
}

it("finds the calls that take a stream", () => {
  expect(calls.map(({ name }) => name)).toEqual(expect.arrayContaining(["Submit", "WriteDrop", "InsertPlan", "DoPut"]));
});

describe.each(calls)("the request of $name", ({ service, key, path }) => {
  describe.each([
    ["in process", () => inProcess<Definition>(service, log)],
    ["over gRPC", () => dialer.dial(service.definition, address)],
  ])("%s", (_, open) => {
    const call = (...given: Parameters<Call>) => finished((open() as Record<string, Call>)[key](...given));

    it("is whole when the caller ends it, also for many calls at once", async () => {
      const outcomes = Array.from({ length: 25 }, () => expectCall().outcome);
      await Promise.all(outcomes.map(() => call(streamOf([{}, {}]))));
      expect(new Set(await Promise.all(outcomes))).toEqual(new Set(["whole"]));
    });

    it.each([new Error("unreadable"), new DOMException("unreadable", "AbortError")])(
      "is cut short when its source throws an $name",
      async (error) => {
        const { begun, outcome } = expectCall();
        async function* failing(): AsyncGenerator<object> {
          yield {};
          await begun;
          throw error;
        }
        await expect(call(failing())).rejects.toThrow("unreadable");
        expect(await outcome).toBe("cut short");
      },
    );

    it("is cut short when the caller cancels, even if the source then ends", async () => {
      const { begun, outcome } = expectCall();
      const caller = new AbortController();
      async function* cancelling(): AsyncGenerator<object> {
        yield {};
        await begun;
        caller.abort();
      }
      await expect(call(cancelling(), { signal: caller.signal })).rejects.toMatchObject({ name: "AbortError" });
      expect(await outcome).toBe("cut short");
    });
  });

  it.each<[string, (stream: ClientHttp2Stream, socket: Socket) => unknown, string?]>([
    ["closes its socket, as a killed process does", (_, socket) => socket.end()],
    ["has its connection reset", (_, socket) => socket.resetAndDestroy()],
    ["resets the stream without naming an error", (stream) => stream.destroy()],
    ["ends in the middle of a message", (stream) => stream.end(Buffer.of(0, 0, 0, 0, 9, 1))],
    ["runs out of time", () => undefined, "50m"],
  ])("is cut short when a bare HTTP/2 client %s", async (_, fail, timeout = "1H") => {
    const { begun, outcome } = expectCall();
    const socket = createConnection(server.port, "127.0.0.1");
    await once(socket, "connect");
    const session = connect(`http://${address}`, { createConnection: () => socket });
    onTestFinished(() => session.destroy());
    const stream = session.request({
      ":method": "POST",
      ":path": path,
      "content-type": "application/grpc",
      "grpc-timeout": timeout,
      authorization: "Bearer secret",
    });
    // What this side makes of its own failure is not under test.
    for (const part of [session, stream]) part.on("error", () => undefined);
    stream.write(Buffer.alloc(5));
    await Promise.race([begun, outcome]);
    fail(stream, socket);
    expect(await outcome).toBe("cut short");
  });
});

const python = peerProgram("python");

it.skipIf(!python).each<[string, Outcome]>([
  ["ends", "whole"],
  ["throws", "cut short"],
  ["cancels", "cut short"],
  ["is late", "cut short"],
  ["is killed", "cut short"],
])("when Python's grpcio %s in every call, each request is %s", async (how, outcome) => {
  const outcomes = calls.map(() => expectCall().outcome);
  const args = [installedPath("test/interop/grpc_cut_short.py"), address, how, ...calls.map(({ path }) => path)];
  await promisify(execFile)(python as string, args).catch((error) => expect(error.signal).toBe("SIGKILL"));
  expect(await Promise.all(outcomes)).toEqual(calls.map(() => outcome));
});
