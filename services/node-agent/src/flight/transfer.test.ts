import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import {
  existsSync,
  mkdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { type AddressInfo, connect, createServer } from "node:net";
import { basename, join } from "node:path";
import type { Input } from "@freshet/components/app";
import { skipBytes } from "@freshet/content/chunks";
import { ServerError, Status } from "@freshet/rpc/errors";
import {
  attemptBy,
  bytesOf,
  type DataRig,
  NEVER,
  PORTS,
  PRODUCER,
  type RigOptions,
  SESSION,
} from "@freshet/test/data-rig";
import { restartRig, startRig } from "@freshet/test/data-rigs";
import { scratchDir } from "@freshet/test/scratch";
import fc from "fast-check";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import type { DataDrop } from "../data/data-plane.ts";
import { fromBatches, toBatches } from "./batches.ts";
import { BulkClient } from "./bulk-client.ts";
import { FlightPeers } from "./peers.ts";

const MiB = 2 ** 20;

async function pair(options: RigOptions = {}): Promise<[DataRig, DataRig]> {
  return [await startRig(options).serve(), startRig(options)];
}

/** Both rigs are on one disk. Without its stamp, the other cannot tell that it sees the very file, and has to fetch it. */
async function fetched(home: DataRig, away: DataRig, drop: DataDrop): Promise<Input> {
  const content = { ...(home.held.get(drop.index)?.content ?? (await home.seal(drop))), stamp: undefined };
  await away.data.fetch(home.seenFromAfar(drop), content, NEVER);
  return away.input(home.seenFromAfar(drop), content);
}

function plantTree(folder: string, bytes: Uint8Array): void {
  mkdirSync(join(folder, "empty/inner"), { recursive: true });
  writeFileSync(join(folder, "@ñ $(x)".repeat(20)), bytes);
  writeFileSync(join(folder, "run.sh"), "echo", { mode: 0o750 });
  symlinkSync("/elsewhere", join(folder, "link"));
}

function expectTree(folder: string, bytes: Buffer): void {
  expect(readFileSync(join(folder, "@ñ $(x)".repeat(20))).equals(bytes)).toBe(true);
  expect(statSync(join(folder, "run.sh")).mode & 0o777).toBe(0o750);
  expect([existsSync(join(folder, "empty/inner")), readlinkSync(join(folder, "link"))]).toEqual([true, "/elsewhere"]);
}

/** Makes every answer from a peer break off after so many bytes. Gives the positions that were asked for. */
function cutEvery(rig: DataRig, bytes: number): number[] {
  const peers = rig.host.shared(FlightPeers);
  const get = peers.get.bind(peers);
  const starts: number[] = [];
  peers.get = async (home, wanted, signal) => {
    starts.push(wanted.start);
    const { shape, chunks } = await get(home, wanted, signal);
    async function* cut(): AsyncGenerator<Uint8Array> {
      let left = bytes;
      for await (const chunk of chunks) {
        yield chunk.subarray(0, left);
        left -= chunk.length;
        if (left < 0) throw new ServerError(Status.UNAVAILABLE, "cut");
      }
    }
    return { shape, chunks: cut() };
  };
  return starts;
}

describe.each(["the bulk port", "Flight alone"])("fetching by %s", (route) => {
  async function routed(): Promise<[DataRig, DataRig]> {
    vi.restoreAllMocks();
    if (route === "Flight alone") vi.spyOn(BulkClient.prototype, "get").mockResolvedValue(new Error("firewalled"));
    return pair();
  }

  it.each(["InMemoryDROP", "SharedMemoryDROP", "FileDROP"])("brings a %s once, resuming after cuts", async (kind) => {
    const [home, away] = await routed();
    const bytes = randomBytes(3 * MiB);
    const drop = await home.add(kind);
    await home.fill(drop, bytes);
    const starts = cutEvery(away, 1_200_000);
    const inputs = await Promise.all([1, 2, 3].map(() => fetched(home, away, drop)));
    inputs.push(await fetched(home, away, drop));
    for (const input of inputs) expect(bytes.equals(await input.read())).toBe(true);
    expect(starts).toEqual([0, 1_200_000, 2_400_000]);
  });

  it("brings a folder, resuming after cuts", async () => {
    const [home, away] = await routed();
    const bytes = randomBytes(3 * MiB);
    const drop = await home.add("DirectoryDROP", { dirname: "obs.ms" });
    const output = home.output(drop);
    plantTree(output.path as string, bytes);
    await output.commit();
    cutEvery(away, MiB);
    expect((await fetched(home, away, drop)).path).toBe(join(away.data.dir, "obs.ms"));
    expectTree(join(away.data.dir, "obs.ms"), bytes);
  });

  it("refuses a file that has changed, and reports one that has gone", async () => {
    const [home, away] = await routed();
    const drop = await home.add("FileDROP", { filepath: "a" });
    const { location } = await home.fill(drop, "right");
    for (const changed of ["wrong", "", "much longer"]) {
      writeFileSync(location, changed);
      await expect(fetched(home, away, drop)).rejects.toThrow("wrong size or checksum");
    }
    expect(existsSync(join(away.data.dir, "a"))).toBe(false);
    rmSync(location);
    await expect(fetched(home, away, drop)).rejects.toThrow("NOT_FOUND: the data of data is no longer at");
    vi.restoreAllMocks();
  });
});

describe("a fetched file", () => {
  it("keeps its name and mode, and takes no other file's place", async () => {
    const [home, away] = await pair();
    const drop = await home.add("FileDROP", { filepath: "tool.sh" }, { producers: [] });
    writeFileSync(join(home.data.dir, "tool.sh"), "theirs", { mode: 0o755 });
    writeFileSync(join(away.data.dir, "tool.sh"), "ours");
    const path = (await fetched(home, away, drop)).path as string;
    expect([basename(path), readFileSync(path, "utf8"), statSync(path).mode & 0o777]).toEqual([
      "tool.sh",
      "theirs",
      0o755,
    ]);
    expect(readFileSync(join(away.data.dir, "tool.sh"), "utf8")).toBe("ours");
  });

  it("is used where it lies if both hosts see it, and outlasts the copy's expiry", async () => {
    const [home, away] = await pair();
    const filepath = join(scratchDir(), "shared");
    const drop = await home.add("FileDROP", { filepath });
    const content = await home.fill(drop, "once");
    await away.data.fetch(home.seenFromAfar(drop), content, NEVER);
    const input = away.input(home.seenFromAfar(drop), content);
    expect(input.path).toBe(filepath);
    input.release();
    await away.data.expire(home.seenFromAfar(drop), content);
    expect(readFileSync(filepath, "utf8")).toBe("once");
  });

  it("waits for a home that restarts, for as long as anybody wants it", async () => {
    const [home, away] = await pair();
    const [first, second] = [await home.add("InMemoryDROP"), await home.add("InMemoryDROP")];
    await home.fill(first, "before");
    const content = await home.fill(second, "after");
    await fetched(home, away, first);
    await home.close();
    const impatient = expect(
      away.data.fetch(home.seenFromAfar(second), content, AbortSignal.timeout(30)),
    ).rejects.toThrow();
    const patient = fetched(home, away, second);
    await impatient;
    await restartRig(home).serve(Number(home.address.split(":")[1]));
    expect(String(await (await patient).read())).toBe("after");
  });

  it("travels under mutual TLS", async () => {
    const folder = scratchDir();
    const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert -subj /CN=test";
    execFileSync("openssl", [...request.split(" "), "-addext", "subjectAltName=DNS:localhost,IP:127.0.0.1"], {
      cwd: folder,
      stdio: "ignore",
    });
    const [cert, key] = ["cert", "key"].map((name) => readFileSync(join(folder, name)));
    const [home, away] = await pair({ security: { token: "t", tls: { ca: cert, cert, key, mutual: true } } });
    home.address = home.address.replace("127.0.0.1", "localhost");
    const bulk = vi.spyOn(BulkClient.prototype, "get");
    const drop = await home.add("FileDROP");
    const small = await home.add("FileDROP");
    const bytes = randomBytes(9 * MiB);
    await home.fill(drop, bytes);
    await home.fill(small, "secret");
    expect(bytes.equals(await (await fetched(home, away, drop)).read())).toBe(true);
    expect(String(await (await fetched(home, away, small)).read())).toBe("secret");
    expect([bulk.mock.calls[0][0].protocol, bulk.mock.settledResults[0].value instanceof Error]).toEqual([
      "https:",
      false,
    ]);
    bulk.mockRestore();
  });
});

describe("output to a remote home", () => {
  it.each(["InMemoryDROP", "FileDROP"])("joins a %s in link order", async (kind) => {
    const [home, away] = await pair();
    const drop = await home.add(kind, {}, { producers: [1, 2] });
    const remote = home.seenFromAfar(drop);
    await home.contribute(drop, "local", attemptBy(2));
    await away.contribute(remote, "first try, ", attemptBy(1));
    await away.contribute(remote, "remote, ", attemptBy(1, { attempt: 3 }));
    await expect(away.contribute(remote, "stale", attemptBy(1, { attempt: 2 }))).rejects.toThrow("a later attempt");
    await home.seal(drop);
    expect(await home.text(drop)).toBe("remote, local");
  });

  it("is fenced, unless its own host follows into the new epoch", async () => {
    const [home, away] = await pair();
    const drop = await home.add("InMemoryDROP", {}, { producers: [1, 2] });
    home.data.fence(1);
    const survivor = { ...attemptBy(2) };
    const surviving = away.contribute(home.seenFromAfar(drop), "survivor", survivor);
    setTimeout(() => Object.assign(survivor, { epoch: 1 }), 200);
    await expect(away.contribute(home.seenFromAfar(drop), "stale", attemptBy(1))).rejects.toThrow("superseded");
    await surviving;
    await home.seal(drop);
    expect(await home.text(drop)).toBe("survivor");
  });

  it.each(["path", "relative name", "absolute name"])("arrives when a folder is written by its %s", async (way) => {
    const [home, away] = await pair();
    const bytes = randomBytes(2 * MiB);
    const dirname = way === "relative name" ? "out" : join(scratchDir(), "out");
    const drop = await home.add("DirectoryDROP", { dirname });
    const output = away.output(home.seenFromAfar(drop));
    const folder = { path: output.path, "relative name": join(away.data.dir, "out") }[way] ?? dirname;
    plantTree(folder, bytes);
    await output.commit();
    expectTree((await home.seal(drop)).location, bytes);
  });

  it("leaves an absolute path to its home, and keeps the mode", async () => {
    const [home, away] = await pair();
    const filepath = join(scratchDir(), "tool");
    const drop = await home.add("FileDROP", { filepath });
    const output = away.output(home.seenFromAfar(drop));
    writeFileSync(output.path as string, "#!", { mode: 0o700 });
    expect(existsSync(filepath)).toBe(false);
    await output.commit();
    await home.seal(drop);
    expect([readFileSync(filepath, "utf8"), statSync(filepath).mode & 0o777]).toEqual(["#!", 0o700]);
  });
});

describe("a stream from one host through a second to a third", () => {
  async function relay(): Promise<{
    home: DataRig;
    drop: DataDrop;
    output: ReturnType<DataRig["output"]>;
    stream: AsyncIterable<Uint8Array>;
  }> {
    const [home, producer] = await pair();
    const drop = await home.add("NullDROP", {}, { streamingConsumers: [1], ordinaryConsumers: 0 });
    const stream = startRig().data.streamingInput(home.seenFromAfar(drop), PORTS, attemptBy(1)).stream();
    return { home, drop, stream, output: producer.output(home.seenFromAfar(drop), attemptBy(PRODUCER)) };
  }

  it("is read as it is written, with back-pressure", async () => {
    const { home, drop, output, stream } = await relay();
    const reader = stream[Symbol.asyncIterator]();
    await output.write(Buffer.from("live"));
    expect(String(Buffer.from((await reader.next()).value))).toBe("live");
    let written = 0;
    const writing = (async () => {
      for (const chunk = Buffer.alloc(MiB); written < 128; written++) await output.write(chunk);
      await output.commit();
      await home.seal(drop);
    })();
    for (let before = -1; before !== written; ) {
      before = written;
      await new Promise((resolve) => setTimeout(resolve, 200));
    }
    expect(written).toBeLessThan(100);
    let read = 0;
    for (let next = await reader.next(); !next.done; next = await reader.next()) read += next.value.length;
    await writing;
    expect(read).toBe(128 * MiB);
  });

  it("fails when its producer does", async () => {
    const { output, stream } = await relay();
    const reader = stream[Symbol.asyncIterator]();
    await output.write(Buffer.from("doomed"));
    await reader.next();
    await output.abort();
    await expect(reader.next()).rejects.toThrow("the producer of data failed");
  });
});

it.each([MiB, 5 * MiB])("a drop of %i bytes arrives though its connections are really cut", async (size) => {
  const [home, away] = await pair();
  const drop = await home.add("FileDROP");
  const bytes = randomBytes(size);
  await home.fill(drop, bytes);
  let port = 0;
  let connections = 0;
  const proxy = createServer((client) => {
    const server = connect(port, "127.0.0.1");
    let left = Math.round(size * 0.45);
    connections++;
    client.on("error", () => server.destroy()).pipe(server);
    server.on("end", () => client.end());
    server.on("data", (chunk) => {
      client.write(chunk.subarray(0, left));
      left -= chunk.length;
      if (left > 0) return;
      server.destroy();
      client.end();
    });
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void proxy.close());
  const { get } = BulkClient.prototype;
  const bulk = vi.spyOn(BulkClient.prototype, "get").mockImplementation(function (this: BulkClient, origin, ...rest) {
    port = Number(origin.port);
    return get.call(this, new URL(`http://127.0.0.1:${(proxy.address() as AddressInfo).port}`), ...rest);
  });
  onTestFinished(() => bulk.mockRestore());
  expect(bytes.equals(await (await fetched(home, away, drop)).read())).toBe(true);
  expect(connections).toBeGreaterThanOrEqual(3);
});

it("the bulk port wants the token, and says what is wrong with a request", async () => {
  const [home, away] = await pair();
  const drop = await home.add("InMemoryDROP");
  await home.fill(drop, "0123456789");
  const bulk = vi.spyOn(BulkClient.prototype, "get");
  await fetched(home, away, drop);
  const [origin] = bulk.mock.calls[0];
  bulk.mockRestore();
  async function ask(path: string, headers: Record<string, string> = {}): Promise<number | string> {
    const response = await fetch(new URL(path, origin), { headers: { authorization: "Bearer secret", ...headers } });
    const body = await response.text();
    return response.ok ? body : response.status;
  }
  const path = `/drops/${SESSION}/0`;
  const answers = [
    ask(path, { authorization: "Bearer x" }),
    ask(path, { range: "bytes=7-" }),
    ask(path, { range: "bytes=70-" }),
  ];
  answers.push(ask("/drops/%/0"), ask("/drops/..%2F/0"), ask(`/drops/${SESSION}/9`));
  expect(await Promise.all(answers)).toEqual([401, "789", 416, 404, 404, 404]);
});

it("damaged Arrow messages are refused plainly", async () => {
  const messages = [];
  for await (const one of toBatches(skipBytes([Buffer.from("hello")], 0))) messages.push(one);
  const [schema, batch] = messages;
  async function* sent(at = 0, mask = 0): AsyncGenerator<typeof batch> {
    const all = Buffer.concat([schema.dataHeader, batch.dataHeader, batch.dataBody]);
    all[at % all.length] ^= mask;
    const [first, second] = [schema.dataHeader.length, schema.dataHeader.length + batch.dataHeader.length];
    yield { ...schema, dataHeader: all.subarray(0, first) };
    yield { ...batch, dataHeader: all.subarray(first, second), dataBody: all.subarray(second) };
  }
  expect(String(await bytesOf(fromBatches(sent())))).toBe("hello");
  const property = fc.asyncProperty(fc.nat(400), fc.nat(255), async (at, mask) => {
    await bytesOf(fromBatches(sent(at, mask))).catch((error) => expect(String(error)).toContain("INVALID_ARGUMENT"));
  });
  await fc.assert(property, { numRuns: 1_000 });
});
