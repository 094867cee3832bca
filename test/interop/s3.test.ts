import { randomBytes } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { request as forward, type IncomingMessage, type ServerResponse } from "node:http";
import { join } from "node:path";
import { NETWORK_APPS } from "@freshet/apps/network/components";
import { downloadUrl, uploadUrl } from "@freshet/apps/network/transfer/by-url";
import { EXTERNAL_STORES } from "@freshet/stores/external/components";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it, vi } from "vitest";
import { NEVER_ABORTED, runApp } from "../support/app-context.ts";
import { componentNamed } from "../support/component-checks.ts";
import { serveHttp } from "../support/http-server.ts";
import { MOTO, type MotoServer, startMoto } from "../support/moto.ts";
import { openStore } from "../support/open-store.ts";
import { scratchDir } from "../support/scratch.ts";
import { hurryTransfers, useProxy } from "../support/transfers.ts";

const s3Drop = componentNamed(EXTERNAL_STORES, "S3DROP");
const archiving = componentNamed(NETWORK_APPS, "ExternalStoreApp");

function fileWith(text: string): string {
  const file = join(scratchDir(), "file");
  writeFileSync(file, text);
  return file;
}

describe.skipIf(!MOTO)("with moto", () => {
  let moto: MotoServer;
  beforeAll(async () => {
    moto = await startMoto();
  });
  afterAll(() => moto.stop());
  beforeEach(() => {
    for (const [name, value] of Object.entries(moto.env)) vi.stubEnv(name, value);
  });
  afterEach(() => vi.unstubAllEnvs());

  it("makes the bucket, then writes, reads and deletes an object", async () => {
    const drop = await openStore(s3Drop, { Bucket: "maps", Key: "a b/é+%20?.fits", endpoint_url: moto.endpoint });
    expect([drop.url(), await drop.size()]).toEqual(["s3://maps/a b/é+%20?.fits", undefined]);
    for (const content of ["", "a map"]) {
      await drop.write(content);
      expect([await drop.size(), String(await drop.read())]).toEqual([content.length, content]);
    }
    await drop.delete();
    await expect(drop.read()).rejects.toThrow(/cannot read s3:\/\/maps\/a b.* does not exist.*HTTP 404/);
  });

  it("writes a large object in parts", async () => {
    const drop = await openStore(s3Drop, { Bucket: "cubes", endpoint_url: moto.endpoint }, "cube");
    const content = randomBytes(9 * 2 ** 20);
    await drop.write(content);
    expect((await drop.read()).equals(content)).toBe(true);
    expect(moto.log()).toMatch(/PUT \/cubes\/cube\?.*partNumber=2/);
  });

  it("sends parts with the checksums that Amazon gets, if it is told to", async () => {
    vi.stubEnv("AWS_REQUEST_CHECKSUM_CALCULATION", "when_supported");
    const checksums: unknown[] = [];
    const endpoint_url = await unreliable(({ url, headers }) => {
      if (url?.includes("partNumber")) checksums.push(headers["x-amz-checksum-crc32"]);
    });
    const drop = await openStore(s3Drop, { Bucket: "summed", endpoint_url });
    const content = Buffer.concat([randomBytes(8 * 2 ** 20), Buffer.from("123456789")]);
    await drop.write(content);
    expect([checksums.length, checksums.includes(Buffer.from("cbf43926", "hex").toString("base64"))]).toEqual([
      2,
      true,
    ]);
    expect((await drop.read()).equals(content)).toBe(true);
  });

  it("goes to the server that a named profile has", async () => {
    // Should it choose Amazon, the request ends at this proxy.
    useProxy((await serveHttp((_, response) => response.writeHead(403).end())).url);
    vi.stubEnv("AWS_ENDPOINT_URL", undefined);
    vi.stubEnv("AWS_ENDPOINT_URL_S3", undefined);
    const setting = `endpoint_url = ${moto.endpoint}\n`;
    const config = `[profile flat]\n${setting}[profile nested]\nservices = own\n[services own]\ns3 =\n  ${setting}`;
    vi.stubEnv("AWS_CONFIG_FILE", fileWith(config));
    for (const profile_name of ["flat", "nested"]) {
      const keys = { aws_access_key_id: "dummy", aws_secret_access_key: "dummy" };
      await (await openStore(s3Drop, { Bucket: "own", profile_name, ...keys })).write(profile_name);
      const stored = await openStore(s3Drop, { Bucket: "own", endpoint_url: moto.endpoint });
      expect(String(await stored.read())).toBe(profile_name);
    }
  });

  it("signs with the graph's key, else its profile, else the environment's, and reports a refusal", async () => {
    vi.stubEnv("AWS_SHARED_CREDENTIALS_FILE", fileWith("[lab]\naws_access_key_id=profile\naws_secret_access_key=x\n"));
    vi.stubEnv("AWS_CONFIG_FILE", fileWith("[profile lab]\nregion=ap-southeast-2\n"));
    const signers: string[] = [];
    const { url: endpoint_url } = await serveHttp((request, response) => {
      signers.push(
        /Credential=(\w+)\/\d+\/([\w-]+)/
          .exec(request.headers.authorization ?? "")
          ?.slice(1)
          .join() ?? "",
      );
      response.writeHead(403).end();
    });
    for (const access of [{ aws_access_key_id: "graph", aws_secret_access_key: "x" }, { profile_name: "lab" }, {}]) {
      const drop = await openStore(s3Drop, { Bucket: "maps", endpoint_url, ...access });
      await expect(drop.size()).rejects.toThrow("(HTTP 403). Check the credentials");
    }
    expect(signers).toEqual(["graph,us-east-1", "profile,ap-southeast-2", "dummy,us-east-1"]);
  });

  /** An endpoint in front of moto. What `interfere` has not dealt with is passed on. */
  async function unreliable(interfere: (request: IncomingMessage, response: ServerResponse) => unknown) {
    const { url } = await serveHttp((request, response) => {
      if (interfere(request, response)) return;
      const { url: path, method, headers } = request;
      const passOn = (answer: IncomingMessage) =>
        answer.pipe(response.writeHead(answer.statusCode ?? 0, answer.headers));
      request.pipe(forward(moto.endpoint, { path, method, headers }, passOn));
    });
    return url;
  }

  it("repeats each request that is told to slow down, and no other part", async () => {
    hurryTransfers();
    await (await openStore(s3Drop, { Bucket: "slow" })).write("");
    const counts = new Map<string, number>();
    const endpoint_url = await unreliable(({ method, url }, response) => {
      counts.set(`${method} ${url}`, (counts.get(`${method} ${url}`) ?? 0) + 1);
      return (
        counts.get(`${method} ${url}`) === 1 && response.writeHead(503).end("<Error><Code>SlowDown</Code></Error>")
      );
    });
    const drop = await openStore(s3Drop, { Bucket: "slow", endpoint_url });
    const content = randomBytes(9 * 2 ** 20);
    await drop.write(content);
    expect([await drop.size(), (await drop.read()).equals(content)]).toEqual([content.length, true]);
    expect([...counts.values()]).toEqual(Array(6).fill(2));
  });

  it("reads an object again if it breaks off, and removes the parts of an upload that fails", async () => {
    hurryTransfers();
    await (await openStore(s3Drop, { Bucket: "cut" })).write("whole");
    let reads = 0;
    const endpoint_url = await unreliable(({ method, url }, response) => {
      if (url?.includes("partNumber=2")) return response.writeHead(403).end();
      if (method !== "GET" || reads++ > 0) return false;
      return response.writeHead(200, { "content-length": 5 }).write("wh", () => response.destroy());
    });
    const drop = await openStore(s3Drop, { Bucket: "cut", endpoint_url });
    await expect(drop.write(Buffer.alloc(9 * 2 ** 20))).rejects.toThrow("HTTP 403");
    expect([String(await drop.read()), reads]).toEqual(["whole", 2]);
    expect(moto.log()).toMatch(/DELETE \/cut\/drop\?.*uploadId/);
  });

  it("stops when cancelled", async () => {
    const drop = await openStore(s3Drop, { Bucket: "maps", endpoint_url: (await serveHttp(() => undefined)).url });
    await expect(drop.read(AbortSignal.timeout(50))).rejects.toThrow("aborted");
    await expect(drop.write("x", AbortSignal.timeout(50))).rejects.toThrow("aborted");
  });

  it("finds bad parameters before the run", async () => {
    await expect(openStore(s3Drop, {})).rejects.toThrow("Bucket is missing");
    await expect(openStore(s3Drop, { Bucket: "b", endpoint_url: "127.0.0.1:9" })).rejects.toThrow("not a URL");
    await expect(openStore(s3Drop, { Bucket: "b", aws_access_key_id: "a" })).rejects.toThrow("belong together");
  });

  it("stages by plain and by Pegasus URLs", async () => {
    const credentials = `[lab]\nendpoint = ${moto.endpoint}\n[ada@lab]\naccess_key = dummy\nsecret_key = dummy\n`;
    vi.stubEnv("PEGASUS_CREDENTIALS", fileWith(credentials));
    const options = { signal: NEVER_ABORTED };
    const fetched = join(scratchDir(), "new/file");
    await uploadUrl(fileWith("staged"), "s3://ada@lab/staging/run/f.a", options);
    await downloadUrl("s3://staging/run/f.a", fetched, options);
    expect(readFileSync(fetched, "utf8")).toBe("staged");
  });

  it("archives an input at a URL", async () => {
    const archive = (url: string): Promise<unknown> =>
      runApp(archiving, { params: { url }, inputs: ["kept"], outputs: [] });
    await archive("s3://archive/2026/");
    expect(String(await (await openStore(s3Drop, { Bucket: "archive", Key: "2026/in0" })).read())).toBe("kept");
    await expect(archive("ftp://127.0.0.1/x")).rejects.toThrow("nothing can be stored at");
  });
});
