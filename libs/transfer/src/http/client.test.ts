import { once } from "node:events";
import type { OutgoingHttpHeaders, RequestListener } from "node:http";
import { type AddressInfo, connect, createServer } from "node:net";
import { pipeline } from "node:stream";
import { buffer } from "node:stream/consumers";
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { pause, sharedController } from "@freshet/rpc/retry";
import { serveHttp } from "@freshet/test/http-server";
import { hurryTransfers, useEnvironment, useProxy } from "@freshet/test/transfers";
import { expect, it, onTestFinished } from "vitest";
import { httpDownload } from "./client.ts";
import { refusal } from "./statuses.ts";

const { signal } = sharedController();
const TEXT = Array.from({ length: 30_000 }, (_, n) => n).join();

async function fetched(url: string, timeoutSeconds = 60): Promise<string> {
  return String(await buffer(httpDownload(url, { signal, timeoutSeconds })));
}

/** Each request gets the next listener, and the last one serves all the rest. */
async function serveInOrder(...listeners: RequestListener[]): Promise<string> {
  let count = 0;
  return (await serveHttp((...call) => listeners[Math.min(count++, listeners.length - 1)](...call))).url;
}

function answering(status: number, headers: OutgoingHttpHeaders = {}, body: string | Buffer = ""): RequestListener {
  return (_, response) => response.writeHead(status, headers).end(body);
}

it("asks for the content as it is", async () => {
  const url = await serveInOrder((request, response) => response.end(request.headers["accept-encoding"]));
  expect(await fetched(url)).toBe("identity");
});

it.each([
  ["gzip", gzipSync(TEXT)],
  ["X-GZIP", Buffer.concat([gzipSync(TEXT.slice(0, 9)), gzipSync(TEXT.slice(9))])],
  ["deflate", deflateSync(TEXT)],
  ["deflate", deflateRawSync(TEXT)],
  ["deflate, gzip", gzipSync(deflateSync(TEXT))],
  ["br", brotliCompressSync(TEXT)],
  ["UTF-8", Buffer.from(TEXT)],
])("decodes an answer that comes as %s all the same", async (coding, body) => {
  expect(await fetched(await serveInOrder(answering(200, { "content-encoding": coding }, body)))).toBe(TEXT);
});

it.each([
  ["gzip", "not valid gzip", gzipSync(TEXT).subarray(0, -4)],
  ["gzip", "not valid gzip", TEXT],
  ["zstd", "compressed with zstd", TEXT],
])("refuses %s that is %s", async (coding, message, body) => {
  const url = await serveInOrder(answering(200, { "content-encoding": coding }, body));
  await expect(fetched(url)).rejects.toThrow(message);
});

const answeringRaw = (text: string): Promise<string> =>
  serveInOrder(({ socket }) => socket.end(`HTTP/1.1 200 OK${text}`, "latin1"));
const zipped = gzipSync("ok").toString("latin1");

it.each([
  ["bare line feeds", "\nContent-Length: 2\n\nok"],
  ["a folded header", "\r\nNote: one\r\n two\r\nContent-Length: 2\r\n\r\nok"],
  [
    "gzip as a transfer coding",
    `\r\nTransfer-Encoding: gzip, chunked\r\n\r\n${zipped.length.toString(16)}\r\n${zipped}\r\n0\r\n\r\n`,
  ],
])("reads an answer with %s", async (_, text) => {
  expect(await fetched(await answeringRaw(text))).toBe("ok");
});

it.each([
  ["two lengths", "\r\nContent-Length: 4\r\nContent-Length: 2\r\n\r\nokay", /Content-Length/],
  ["a length that its coding overrides", "\nContent-Length: 4\nTransfer-Encoding: identity\n\nok", /both a length/],
  ["less than its length", "\nContent-Length: 4\n\nok", /before the answer was complete/],
  ["no last chunk", "\nTransfer-Encoding: chunked\n\n2\nok\n", /before the answer was complete/],
])("refuses an answer with %s", async (_, text, reason) => {
  hurryTransfers();
  await expect(fetched(await answeringRaw(text))).rejects.toThrow(reason);
});

it("returns cookies within one download, to the host and the path that they are for", async () => {
  const echo: RequestListener = (request, response) => response.end(request.headers.cookie ?? "none");
  const cookies = ["visit=1", "other=2; Path=/elsewhere", "old=3; Max-Age=0", "safe=4; Secure", "far=5; Domain=a.test"];
  const url = await serveInOrder(answering(302, { location: "/file", "set-cookie": cookies }), echo);
  expect([await fetched(url), await fetched(url)]).toEqual(["visit=1", "none"]);
  const location = (await serveInOrder(echo)).replace("127.0.0.1", "localhost");
  expect(await fetched(await serveInOrder(answering(302, { location, "set-cookie": cookies })))).toBe("none");
});

it.each([
  ["utf8", "/%C3%A9t%C3%A9%20x%2F?q=%C3%BC"],
  ["latin1", "/%E9t%E9%20x%2F?q=%FC"],
] as const)("follows a redirect whose address is raw %s", async (encoding, path) => {
  const url = await serveInOrder(
    ({ socket }) => socket.end("HTTP/1.0 302 Found\r\nLocation: /été x%2F?q=ü\r\n\r\n", encoding),
    (request, response) => response.end(request.url),
  );
  expect(await fetched(url)).toBe(path);
});

it("gives plain HTTP to a proxy whole, with the proxy's password, and asks for a tunnel only for HTTPS", async () => {
  hurryTransfers();
  const proxy = await serveInOrder(
    ({ socket }) => socket.end("HTTP/1.0 302 Found\r\nLocation: http://münchen.test/map\r\n\r\n"),
    ({ url, headers }, response) => response.end([url, headers.host, headers["proxy-authorization"]].join()),
  );
  useProxy(proxy.replace("http://", "ada:p%40ss@"));
  const host = "xn--mnchen-3ya.test";
  expect(await fetched("http://archive.test/")).toBe(`http://${host}/map,${host},Basic ${btoa("ada:p@ss")}`);
  await expect(fetched("https://archive.test/")).rejects.toThrow(/CONNECT.* \(through the proxy 127.0.0.1:\d+\)/);
});

it("leaves a host's name to a SOCKS proxy", async () => {
  const { port } = await serveHttp((request, response) => response.end(request.url));
  let asked = "";
  const proxy = createServer(async (client) => {
    await once(client, "data");
    client.write(Buffer.of(5, 0));
    asked = String(await once(client, "data"));
    client.write(Buffer.of(5, 0, 0, 1, 0, 0, 0, 0, 0, 0));
    pipeline(client, connect(port, "127.0.0.1"), client, () => client.destroy());
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void proxy.close());
  await once(proxy, "listening");
  useProxy(`socks5h://127.0.0.1:${(proxy.address() as AddressInfo).port}`);
  expect([await fetched("http://archive.test/map"), asked]).toEqual(["/map", expect.stringContaining("archive.test")]);
});

it("asks again after a busy or faulty answer, but not after a refusal or a part", async () => {
  useEnvironment({ FRESHET_TRANSFER_PATIENCE: "0.4" });
  const whole = answering(200, {}, "whole");
  const outcomes = [429, 503, 500, 502, 403, 404, 206].map(async (status) =>
    fetched(await serveInOrder(answering(status), whole)).catch(() => status),
  );
  expect(await Promise.all(outcomes)).toEqual(["whole", "whole", "whole", "whole", 403, 404, 206]);
  const closed = await serveInOrder(answering(503, { "retry-after": "7200" }), whole);
  await expect(fetched(closed)).rejects.toThrow("Unavailable (tried once; asked to come back in 7200 s)");
});

it("reads a Retry-After date by the server's clock", () => {
  const headers = { date: "Mon, 01 Jan 2001 00:00:00 GMT", "retry-after": "Mon, 01 Jan 2001 00:00:07 GMT" };
  expect(refusal({ status: 503, headers }, "", false)).toMatchObject({ retryAfterMs: 7000 });
  expect(refusal({ status: 503, headers: { "retry-after": "soon" } }, "", false)).toMatchObject({ retryAfterMs: 0 });
});

it.each([
  ["of known length", `Content-Length: ${TEXT.length}\r\n\r\n0,1,2`, "end"],
  ["in chunks", "Transfer-Encoding: chunked\r\n\r\n5\r\n0,1,2\r\n", "end"],
  ["that ends with its connection", "Connection: close\r\n\r\n0,1,2", "resetAndDestroy"],
] as const)("does not take half of an answer %s for the whole", async (_, rest, close) => {
  hurryTransfers();
  let cut = (): unknown => undefined;
  const url = await serveInOrder(
    ({ socket }) => {
      socket.write(`HTTP/1.1 200 OK\r\n${rest}`);
      cut = () => socket[close]();
    },
    answering(200, {}, TEXT),
  );
  const chunks = httpDownload(url, { signal, timeoutSeconds: 60 });
  const start = (await chunks.next()).value;
  cut();
  expect(`${start}${await buffer(chunks)}`).toBe(TEXT);
});

it("fetches a compressed answer again if it breaks off", async () => {
  hurryTransfers();
  const [headers, body] = [{ "content-encoding": "gzip" }, gzipSync(TEXT)];
  const url = await serveInOrder(
    (_, response) => response.writeHead(200, headers).write(body.subarray(0, 9000), () => response.destroy()),
    answering(200, headers, body),
  );
  expect(await fetched(url)).toBe(TEXT);
});

it("does not count the wait for a turn as the server's silence, and keeps its connection", async () => {
  useEnvironment({ FRESHET_TRANSFERS_PER_SERVER: "1" });
  const url = await serveInOrder(
    async ({ socket }, response) => {
      await pause(1100);
      response.end(String(socket.remotePort));
    },
    ({ socket }, response) => response.end(String(socket.remotePort)),
  );
  const [first, second] = await Promise.all([fetched(url), fetched(url, 1)]);
  expect(second).toBe(first);
});
