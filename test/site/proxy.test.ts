import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:https";
import { type AddressInfo, connect } from "node:net";
import { join } from "node:path";
import { pipeline } from "node:stream";
import { text } from "node:stream/consumers";
import { httpDownload } from "@freshet/transfer/http/client";
import { expect, it, onTestFinished } from "vitest";
import { makeCertificates } from "../support/certificates.ts";
import { serveHttp } from "../support/http-server.ts";
import { MOTO, startMoto } from "../support/moto.ts";
import { startNgas } from "../support/ngas.ts";
import { runGraph } from "../support/run.ts";
import { scratchDir } from "../support/scratch.ts";
import { app, CLASSES, data, file } from "../support/specs.ts";
import { BEHIND_PROXY, SQUID, startSquid } from "../support/squid.ts";
import { proxyVariables, useEnvironment, useProxy } from "../support/transfers.ts";

const RETRIEVE = "dlg.apps.simple.UrlRetrieveApp";
const S3 = "dlg.data.drops.s3_drop.S3DROP";

/** Answers with the proxy's password, if that has reached it. */
async function serveHttps(): Promise<{ port: number; certificate: string }> {
  const [key, certificate] = ["key.pem", "certificate.pem"].map((name) => join(scratchDir(), name));
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2".split(" ");
  const names = ["-subj", `/CN=${BEHIND_PROXY}`, "-addext", `subjectAltName=DNS:${BEHIND_PROXY}`];
  execFileSync("openssl", [...request, ...names, "-keyout", key, "-out", certificate], { stdio: "pipe" });
  const server = createServer({ key: readFileSync(key), cert: readFileSync(certificate) }, ({ headers }, response) =>
    response.end(headers["proxy-authorization"] ?? "secure"),
  ).listen(0, "127.0.0.1");
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, "listening");
  return { port: (server.address() as AddressInfo).port, certificate };
}

it.skipIf(!SQUID || !MOTO)("reaches HTTP, HTTPS, S3 and NGAS through a Squid that wants a password", async () => {
  const [moto, ngas, secure] = await Promise.all([startMoto(), startNgas(), serveHttps()]);
  onTestFinished(() => moto.stop());
  const content = "0123456789".repeat(200_000);
  const plain = await serveHttp((_, response) => response.end(content));
  const squid = await startSquid(secure.port);
  const run = await runGraph(
    [
      app("plain", RETRIEVE, { url: `http://${BEHIND_PROXY}:${plain.port}/`, outputs: ["object"] }),
      data("object", S3, { Bucket: "maps", endpoint_url: moto.endpoint.replace("127.0.0.1", BEHIND_PROXY) }),
      app("archive", CLASSES.copy, { inputs: ["object"], outputs: ["archived"] }),
      data("archived", "dlg.data.drops.ngas.NgasDROP", { ...ngas.params, ngasSrv: BEHIND_PROXY }),
      app("fetch", CLASSES.copy, { inputs: ["archived", "page", "secureObject"], outputs: ["all"] }),
      file("all"),
      app("secure", RETRIEVE, { url: `https://${BEHIND_PROXY}:${secure.port}/`, outputs: ["page"] }),
      file("page"),
      data("secureObject", S3, { Bucket: "maps", endpoint_url: `https://${BEHIND_PROXY}:${secure.port}` }),
      app("refused", RETRIEVE, { url: `https://${BEHIND_PROXY}:${plain.port}/`, outputs: ["nothing"] }),
      file("nothing"),
    ],
    { env: { ...moto.env, ...proxyVariables(squid.url), NODE_EXTRA_CA_CERTS: secure.certificate } },
  );

  expect(run.report.drops.filter(({ status }) => status !== "COMPLETED")).toMatchObject([
    { oid: "refused", error: expect.stringMatching(/the proxy 127.0.0.1:\d+ refused a tunnel: 403 Forbidden/) },
    { oid: "nothing" },
  ]);
  expect(run.text("all") === `${content}securesecure`).toBe(true);
  expect(squid.requests()).toEqual(expect.arrayContaining(["GET 200", "PUT 200", "POST 200", "CONNECT 200"]));
});

it.each(["SSL_CERT_FILE", "CURL_CA_BUNDLE", "REQUESTS_CA_BUNDLE", "AWS_CA_BUNDLE"])(
  "trusts the authority in %s, for a server and for a proxy that speaks TLS",
  async (variable) => {
    const { ca, cert, key } = makeCertificates(scratchDir());
    const server = createServer({ cert: readFileSync(cert), key: readFileSync(key) }, ({ url }, response) =>
      response.end(url),
    ).listen(0, "127.0.0.1");
    onTestFinished(() => server.close().closeAllConnections());
    await once(server, "listening");
    const origin = `https://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const far = await serveHttps();
    server.on("connect", (_, socket) => {
      socket.write("HTTP/1.1 200 OK\r\n\r\n");
      pipeline(socket, connect(far.port, "127.0.0.1"), socket, () => undefined);
    });
    const fetched = (url: string): Promise<string> =>
      text(httpDownload(url, { signal: new AbortController().signal, timeoutSeconds: 60 }));

    useProxy(origin);
    useEnvironment({ [variable]: join(scratchDir(), "missing.pem") });
    await expect(fetched(origin)).rejects.toThrow("certificate");
    useEnvironment({ [variable]: ca, NODE_EXTRA_CA_CERTS: far.certificate });
    const urls = [`${origin}/direct`, `http://${BEHIND_PROXY}/plain`, `https://${BEHIND_PROXY}/`];
    expect(await Promise.all(urls.map(fetched))).toEqual(["/direct", urls[1], "secure"]);
  },
);
