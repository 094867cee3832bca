import { randomBytes } from "node:crypto";
import { NETWORK_APPS } from "@freshet/apps/network/components";
import { EXTERNAL_STORES } from "@freshet/stores/external/components";
import { parseStatus } from "@freshet/transfer/ngas/client";
import fc from "fast-check";
import { expect, it } from "vitest";
import { runApp } from "../support/app-context.ts";
import { componentNamed } from "../support/component-checks.ts";
import { serveHttp } from "../support/http-server.ts";
import { startNgas } from "../support/ngas.ts";
import { openStore } from "../support/open-store.ts";
import { scratchDir } from "../support/scratch.ts";
import { hurryTransfers } from "../support/transfers.ts";

const ngasDrop = componentNamed(EXTERNAL_STORES, "NgasDROP");
const archiving = componentNamed(NETWORK_APPS, "NgasArchivingApp");

it("archives a drop and retrieves its newest version, whatever its ID holds", async () => {
  const ngas = await startNgas();
  const ngasFileId = 'M31 & "friends"+é?x=1.fits';
  const drop = await openStore(ngasDrop, { ...ngas.params, ngasFileId, ngasMime: "image/x-fits" });
  expect(await drop.size()).toBeUndefined();
  const content = randomBytes(2_000_000);
  await drop.write("");
  expect(await drop.size()).toBe(0);
  await drop.write(content);
  expect([await drop.size(), (await drop.read()).equals(content)]).toEqual([content.length, true]);
  expect(ngas.files.get(ngasFileId)?.[0]).toMatchObject({ mimeType: "image/x-fits", command: "QARCHIVE" });
});

it("names a drop after its oid, and takes the server as a URL", async () => {
  const { params } = await startNgas();
  const drop = await openStore(ngasDrop, { ngasSrv: `http://127.0.0.1:${params.ngasPort}` }, "map_0/1");
  await drop.write("x");
  expect(drop.url()).toBe(`ngas://127.0.0.1:${params.ngasPort}/map_0_1`);
});

it("passes on the server's reasons, and does not take a refusal for a missing file", async () => {
  const ngas = await startNgas();
  const drop = await openStore(ngasDrop, { ...ngas.params, ngasFileId: "a/b" });
  await expect(drop.read()).rejects.toThrow(/RETRIEVE of ngas:.* failed: HTTP 400: NGAMS_ER_UNAVAIL_FILE/);
  await expect(drop.write("x")).rejects.toThrow('archived "a/b" as "b"');
  ngas.online = false;
  await expect(drop.size()).rejects.toThrow("OFFLINE");
  await expect(runApp(archiving, { params: ngas.params, inputs: ["x"], outputs: [] })).rejects.toThrow("OFFLINE");
});

it("does not believe a server that is not NGAS, and stops waiting when cancelled", async () => {
  const web = await serveHttp((_, response) => response.end("<html>Welcome</html>"));
  await expect((await openStore(ngasDrop, { ngasSrv: web.url })).write("x")).rejects.toThrow("holds no status");
  const silent = await openStore(ngasDrop, { ngasSrv: (await serveHttp(() => undefined)).url });
  await expect(silent.write("x", AbortSignal.timeout(50))).rejects.toThrow("aborted");
});

it("asks again after a bare 503, even if that cuts an upload short, and archives one version", async () => {
  const ngas = await startNgas();
  const drop = await openStore(ngasDrop, ngas.params);
  const twice = async <T>(call: () => Promise<T>): Promise<T> => {
    ngas.refusals = 1;
    return call().finally(() => expect(ngas.refusals).toBe(0));
  };
  hurryTransfers();
  const contents = [10, 900_000, 5_000_000].map((size) => randomBytes(size));
  for (const content of contents) await twice(() => drop.write(content));
  expect(ngas.files.get("drop")?.map(({ content }) => content.length)).toEqual([10, 900_000, 5_000_000]);
  expect([await twice(drop.size), (await twice(drop.read)).equals(contents[2])]).toEqual([5_000_000, true]);
});

it("does not archive again what the server may have archived", async () => {
  let requests = 0;
  const { url } = await serveHttp((request, response) => {
    request.resume().on("end", () => (requests++ === 0 ? response.destroy() : response.writeHead(504).end()));
  });
  const drop = await openStore(ngasDrop, { ngasSrv: url });
  await expect(drop.write("x")).rejects.toThrow("may have carried the request out");
  await expect(drop.write("x")).rejects.toThrow("HTTP 504");
  expect(requests).toBe(2);
});

it("archives an app's input, also after a redirect to another node", async () => {
  const ngas = await startNgas();
  const front = await serveHttp((request, response) => {
    response.writeHead(303, { location: `http://127.0.0.1:${ngas.params.ngasPort}${request.url}` }).end();
  });
  const params = { ngasSrv: front.url, ngasCommand: "ARCHIVE" };
  const result = await runApp(archiving, { params, inputs: ["visibilities"], outputs: [] });
  expect(ngas.files.get("in0")).toMatchObject([{ content: Buffer.from("visibilities"), command: "ARCHIVE" }]);
  expect(result.log("stdout")).toMatch(/^stored at ngas:.*\/in0\n$/);
});

it("holds an archiving app to one plain input and no output", async () => {
  const { params } = await startNgas();
  await expect(runApp(archiving, { params, inputs: ["x"] })).rejects.toThrow("writes no output");
  await expect(runApp(archiving, { params, outputs: [] })).rejects.toThrow("takes one input, but it has 0");
  await expect(runApp(archiving, { params, inputs: [{ path: scratchDir() }], outputs: [] })).rejects.toThrow("Pack it");
});

it("never takes a broken status for success", () => {
  const xml = '<NgamsStatus><Status Status="SUCCESS"/><FileStatus FileId="a" FileSize="3"/></NgamsStatus>';
  expect(parseStatus(xml)).toMatchObject({ succeeded: true, files: [{ id: "a", size: 3 }] });
  fc.assert(
    fc.property(fc.nat(xml.length - 2), fc.string(), (at, tail) => !parseStatus(xml.slice(0, at) + tail).succeeded),
  );
});
