import { once } from "node:events";
import { createConnection } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { DropState } from "@freshet/api/graph";
import { Status } from "@freshet/rpc/errors";
import { afterAll, beforeAll, expect, it } from "vitest";
import { app, bash, CLASSES, data, file } from "../support/specs.ts";
import { type Stack, startStack } from "../support/stack.ts";

/** Long enough for the server to have acted on what it has got, if it were going to. */
const SETTLE_MS = 400;

let stack: Stack;
beforeAll(async () => {
  stack = await startStack();
});
afterAll(() => stack.stop());

async function* breakingAfter<T>(...parts: T[]): AsyncGenerator<T> {
  yield* parts;
  await sleep(SETTLE_MS);
  throw new Error("the source broke");
}

it.each([CLASSES.file, CLASSES.memory])(
  "a held %s stays open after a broken upload, and takes a whole one",
  async (kind) => {
    const graph = [
      data("upload", kind),
      app("copy", CLASSES.copy, { inputs: ["upload"], outputs: ["out"] }),
      file("out"),
    ];
    const id = await stack.submit(graph, { held: ["upload"] });
    await expect(stack.client.write(id, "upload", breakingAfter(Buffer.from("the first half")))).rejects.toThrow(
      "broke",
    );
    await sleep(SETTLE_MS);
    expect((await stack.client.drop(id, "upload")).state).toBe(DropState.INITIALIZED);
    await stack.client.write(id, "upload", Buffer.from("whole"));
    expect(await (await stack.outcome(id)).text("out")).toBe("whole");
  },
);

it("a graph whose submission breaks off leaves no session", async () => {
  const { chunks } = await stack.client.translate({ name: "g.json", content: JSON.stringify([bash("a", "true")]) });
  const messages = breakingAfter<object>({ session: "broken" }, ...chunks.map((chunk) => ({ chunk })));
  await expect(stack.client.scheduler.submit(messages)).rejects.toThrow("broke");
  await sleep(SETTLE_MS);
  await expect(stack.client.session("broken")).rejects.toMatchObject({ code: Status.NOT_FOUND });
});

it.each([
  ["its length", (body: string, more: number) => `Content-Length: ${body.length + more}\r\n\r\n${body}`],
  [
    "its last chunk",
    (body: string, more: number) =>
      `Transfer-Encoding: chunked\r\n\r\n${body.length.toString(16)}\r\n${body}\r\n${more ? "" : "0\r\n\r\n"}`,
  ],
])("the gateway ignores a body that ends before %s, even if what came makes sense", async (name, frame) => {
  const { hostname, port, host } = new URL(stack.notice().url as string);
  const head = `POST /api/sessions HTTP/1.1\r\nHost: ${host}\r\nAuthorization: Bearer ${stack.token}\r\n`;
  const ids = ["cut", "whole"].map((how) => `${how}-${name.replaceAll(" ", "-")}`);
  for (const [at, sessionId] of ids.entries()) {
    const socket = createConnection(Number(port), hostname).resume();
    socket.write(`${head}Content-Type: application/json\r\n${frame(JSON.stringify({ sessionId }), 1 - at)}`);
    await (at === 0 ? once(socket.end(), "close") : once(socket, "data"));
    socket.destroy();
  }
  expect((await stack.client.sessions()).map(({ id }) => id).filter((id) => ids.includes(id))).toEqual([ids[1]]);
});
