import { readFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { pause } from "@freshet/rpc/retry";
import { expect, it, onTestFinished } from "vitest";
import { serveHttp } from "../support/http-server.ts";
import { awsVariables } from "../support/moto.ts";
import { runGraph } from "../support/run.ts";
import { app, CLASSES, data } from "../support/specs.ts";
import { SSHD, startSshd } from "../support/sshd.ts";

function numbers(count: number): number[] {
  return Array.from({ length: count }, (_, n) => n);
}

/** A drop whose content is its own name. */
function source(oid: string): ReturnType<typeof data> {
  return data(oid, undefined, { pydata: oid });
}

// With a limit of 48 sshd does turn logins away, as it would if several agents shared it.
it.skipIf(!SSHD).each(["", "48"])("makes 48 copies at once to a default sshd, with the limit %j", async (limit) => {
  const sshd = await startSshd();
  onTestFinished(() => sshd.stop());
  const { port: remotePort, user: remoteUser, keyFile: pkeyPath, knownHostsFile } = sshd;
  const login = { remoteHost: "127.0.0.1", remotePort, remoteUser, pkeyPath, knownHostsFile };
  const names = numbers(48).map((n) => `scan${n}`);
  const run = await runGraph(
    names.flatMap((name) => [
      source(name),
      app(`send-${name}`, "dlg.apps.scp.ScpApp", { ...login, remotePath: name, inputs: [name] }),
    ]),
    { args: ["--cores", "48"], env: { FRESHET_TRANSFERS_PER_SERVER: limit } },
  );
  expect(run.report.drops.filter(({ status }) => status !== "COMPLETED")).toEqual([]);
  for (const name of names) expect(readFileSync(join(sshd.folder, name), "utf8")).toContain(name);
});

it.each([10, 3])("finds 40 inputs on an NGAS that serves %i requests at a time", async (room) => {
  let inside = 0;
  const { port: ngasPort } = await serveHttp(async ({ socket }, response) => {
    if (inside === room) return socket.end("HTTP/1.0 503 Service Unavailable\r\n\r\n");
    inside++;
    await pause(100);
    inside--;
    return response.end('<NgamsStatus><Status Status="SUCCESS"/><FileStatus FileId="a" FileSize="7"/></NgamsStatus>');
  });
  const inputs = numbers(40).map((n) => `scan${n}`);
  const run = await runGraph([
    ...inputs.map((oid) => data(oid, "dlg.data.drops.ngas.NgasDROP", { ngasSrv: "127.0.0.1", ngasPort })),
    app("use", "dlg.apps.simple.SleepApp", { sleep_time: 0, inputs }),
  ]);
  expect(run.report.drops.filter(({ status }) => status !== "COMPLETED")).toEqual([]);
});

it("stores 350 objects on a slow S3 server, each once and at most 50 at a time", async () => {
  // With 8 the last objects wait for longer than a connection may take, which is too slow for every test run.
  const secondsEach = Number(process.env.FRESHET_TEST_S3_SECONDS ?? 0.5);
  const stored: string[] = [];
  let [inside, most] = [0, 0];
  const { url: endpoint_url } = await serveHttp(async (request, response) => {
    if (request.method === "GET") return response.end("map");
    most = Math.max(most, ++inside);
    const [content] = await Promise.all([text(request), pause(secondsEach * 1000)]);
    inside--;
    stored.push(`${request.url?.split("?")[0]} ${content.includes("map")}`);
    return response.end();
  });
  const outputs = numbers(350).map((n) => `object${n}`);
  const run = await runGraph(
    [
      source("map"),
      app("copy", CLASSES.copy, { inputs: ["map"], outputs }),
      ...outputs.map((oid) => data(oid, "dlg.data.drops.s3_drop.S3DROP", { Bucket: "maps", endpoint_url })),
    ],
    { env: awsVariables(endpoint_url) },
  );
  expect(run.report.drops.filter(({ status }) => status !== "COMPLETED")).toEqual([]);
  expect(stored.sort()).toEqual(outputs.map((oid) => `/maps/${oid} true`).sort());
  expect(most).toBeLessThanOrEqual(50);
  expect(run.stderr).not.toContain("Warning");
});
