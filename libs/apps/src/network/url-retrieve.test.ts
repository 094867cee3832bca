import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { NEVER_ABORTED, runApp } from "@freshet/test/app-context";
import { componentNamed } from "@freshet/test/component-checks";
import { serveHttp } from "@freshet/test/http-server";
import { freePort } from "@freshet/test/ports";
import { scratchDir } from "@freshet/test/scratch";
import { hurryTransfers } from "@freshet/test/transfers";
import { httpDownload } from "@freshet/transfer/http/client";
import { encodePickle } from "@freshet/values/pickle";
import { expect, it } from "vitest";
import { NETWORK_APPS } from "./components.ts";
import { downloadUrl } from "./transfer/by-url.ts";

const retrieve = componentNamed(NETWORK_APPS, "UrlRetrieveApp");

async function site(): Promise<string> {
  const { url } = await serveHttp((request, response) => {
    const [, route, rest] = /^\/(\w+)\/?(.*)/.exec(request.url ?? "") ?? [];
    if (route === "data") response.end("the data");
    else if (route === "who") response.end(request.headers.authorization ?? "nobody");
    else if (route === "to") response.writeHead(302, { location: decodeURIComponent(rest) }).end("moved");
    else if (route === "loop") response.writeHead(307, { location: "/loop" }).end();
    else if (route === "stall") response.write("the start");
    else if (route === "cut") response.writeHead(200, { "content-length": 99 }).write("the", () => response.destroy());
    else if (route !== "silent") response.writeHead(404).end("no such survey");
  });
  return url;
}

it("follows redirects and writes to every output", async () => {
  const url = `${await site()}/to/${encodeURIComponent("/to/%2Fdata")}`;
  const result = await runApp(retrieve, { params: { url }, outputs: ["file", "memory"] });
  expect([result.text(0), result.text(1)]).toEqual(["the data", "the data"]);
});

it("takes the URL from its port, as text or pickled", async () => {
  const url = `${await site()}/data`;
  for (const content of [`${url}\n`, encodePickle(url)]) {
    expect((await runApp(retrieve, { inputs: [{ port: "url", content }] })).text()).toBe("the data");
  }
});

it("hands over the start before the server has sent the rest", async () => {
  const chunks = httpDownload(`${await site()}/stall`, { signal: NEVER_ABORTED, timeoutSeconds: 60 });
  expect(String((await chunks.next()).value)).toBe("the start");
  await chunks.return(undefined);
});

it("sends a password to its own origin only, and keeps it out of errors", async () => {
  const [own, other] = [(await site()).replace("//", "//ada:p%40ss@"), await site()];
  const fetched = async (path: string): Promise<string> =>
    (await runApp(retrieve, { params: { url: own + path } })).text();
  expect(await fetched("/to/%2Fwho")).toBe(`Basic ${btoa("ada:p@ss")}`);
  expect(await fetched(`/to/${encodeURIComponent(`${other}/who`)}`)).toBe("nobody");
  await expect(fetched("/gone?token=1")).rejects.toThrow(/^http:\/\/127.0.0.1:\d+\/gone answered 404/);
});

it("says why a download failed", async () => {
  hurryTransfers();
  const base = await site();
  const failures: [string, string | RegExp, number?][] = [
    [`${base}/gone`, "answered 404 Not Found: no such survey"],
    [`${base}/loop`, "more than 20 redirects"],
    [`${base}/to/file:%2F%2F%2Fnowhere`, "not an http(s) URL"],
    [`${base}/cut`, /\/cut: .*(closed|length)/],
    [`${base}/silent`, "silent for 0.05 s", 0.05],
    [`${base}/stall`, "silent for 0.05 s", 0.05],
    [`http://127.0.0.1:${await freePort()}/`, "ECONNREFUSED"],
    ["", "There is no URL"],
  ];
  await Promise.all(
    failures.map(([url, message, timeout = 60]) =>
      expect(runApp(retrieve, { params: { url, timeout } })).rejects.toThrow(message),
    ),
  );
});

it("stops when cancelled", async () => {
  const params = { url: `${await site()}/stall` };
  await expect(runApp(retrieve, { params, signal: AbortSignal.timeout(100) })).rejects.toThrow("aborted");
});

it("decodes what a server has compressed, but stages a gzip file as it is", async () => {
  const packed = gzipSync("the data");
  const { url } = await serveHttp((_, response) => response.writeHead(200, { "content-encoding": "gzip" }).end(packed));
  expect((await runApp(retrieve, { params: { url } })).text()).toBe("the data");
  const path = join(scratchDir(), "file");
  await downloadUrl(`${url}/table.txt`, path, { signal: NEVER_ABORTED });
  expect(readFileSync(path, "utf8")).toBe("the data");
  await downloadUrl(`${url}/table.txt.gz`, path, { signal: NEVER_ABORTED });
  expect(readFileSync(path)).toEqual(packed);
});

it("downloads to a new folder for staging, and names the schemes that it knows", async () => {
  const path = join(scratchDir(), "new/file");
  await downloadUrl(`${await site()}/data`, path, { signal: NEVER_ABORTED });
  expect(readFileSync(path, "utf8")).toBe("the data");
  await expect(downloadUrl("gsiftp://127.0.0.1/x", path, { signal: NEVER_ABORTED })).rejects.toThrow("one of http://");
});
