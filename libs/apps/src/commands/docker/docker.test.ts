import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import type { AppContext } from "@freshet/components/app";
import type { Params } from "@freshet/graph/graph";
import { runContainer } from "@freshet/processes/containers/run-container";
import { endOrphans } from "@freshet/processes/orphans";
import { AppSession, type TestAttemptOptions } from "@freshet/test/app-context";
import { commandHost } from "@freshet/test/command-host";
import { componentNamed } from "@freshet/test/component-checks";
import { CAN_START_DOCKERD, Dockerd } from "@freshet/test/dockerd";
import { scratchDir } from "@freshet/test/scratch";
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { COMMAND_APPS } from "../components.ts";

const DOCKER = "DockerApp";
const IMAGE = "box:1";
const PATIENT = { timeout: 60_000 };

it("lists every malformed setting", async () => {
  const params = { image: IMAGE, additionalBindings: "/a, /a:b", portMappings: "80:99999", shmSize: "big", env: "{" };
  expect(await new AppSession(COMMAND_APPS).faults(DOCKER, params)).toEqual([
    'env cannot hold "{"',
    'additionalBindings cannot hold " /a:b"',
    'portMappings cannot hold "80:99999"',
    'shmSize cannot hold "big"',
  ]);
});

it("says so when no daemon answers", async () => {
  const { dir, host } = new AppSession(COMMAND_APPS);
  vi.stubEnv("DOCKER_HOST", `unix://${dir}/none.sock`);
  expect(await componentNamed(COMMAND_APPS, DOCKER).unavailable?.(host)).toMatch(/none.sock does not answer/);
});

/** A registry that only hands out one image needs no more than files behind a web server. */
function publish(folder: string, name: string, tag: string, layer: Buffer): void {
  const digestOf = (bytes: Buffer) => `sha256:${createHash("sha256").update(bytes).digest("hex")}`;
  function put(kind: string, bytes: Buffer, id = digestOf(bytes)) {
    mkdirSync(join(folder, name, kind), { recursive: true });
    writeFileSync(join(folder, name, kind, id), bytes);
    return { digest: id, size: bytes.length };
  }
  const json = (value: object) => Buffer.from(JSON.stringify(value));
  const architecture = process.arch === "x64" ? "amd64" : process.arch;
  const config = json({
    architecture,
    os: "linux",
    config: {},
    rootfs: { type: "layers", diff_ids: [digestOf(layer)] },
  });
  const manifest = json({
    schemaVersion: 2,
    mediaType: "application/vnd.docker.distribution.manifest.v2+json",
    config: { mediaType: "application/vnd.docker.container.image.v1+json", ...put("blobs", config) },
    layers: [{ mediaType: "application/vnd.docker.image.rootfs.diff.tar.gzip", ...put("blobs", gzipSync(layer)) }],
  });
  for (const id of [tag, digestOf(manifest)]) put("manifests", manifest, id);
}

const REGISTRY = `
const { existsSync, readFileSync } = require("node:fs");
require("node:http").createServer(({ url }, response) => {
  const file = __dirname + url.slice("/v2".length);
  const body = url === "/v2/" ? "{}" : existsSync(file) && readFileSync(file);
  const type = "application/vnd.docker.distribution.manifest.v2+json";
  response.writeHead(body ? 200 : 404, { "content-type": type, "content-length": body ? body.length : 0 }).end(body || "");
}).listen(5000, "127.0.0.1");`;

describe.skipIf(!CAN_START_DOCKERD)("with a real dockerd", () => {
  let daemon: Dockerd;
  let registry: string;

  beforeAll(async () => {
    registry = mkdtempSync(join(tmpdir(), "freshet-registry-"));
    writeFileSync(join(registry, "serve.cjs"), REGISTRY);
    daemon = new Dockerd(`'${process.execPath}' '${registry}/serve.cjs' &`);
    vi.stubEnv("DOCKER_HOST", daemon.url);
    await daemon.start();
    await daemon.importBusybox(IMAGE);
    await daemon.importBusybox("printer:latest", 'ENTRYPOINT ["printf", "<%s>"]', 'CMD ["default"]', "WORKDIR /etc");
    publish(registry, "remote", "2", readFileSync(await daemon.busyboxArchive()));
  });

  afterAll(async () => {
    await daemon.stop();
    rmSync(registry, { recursive: true });
  });

  const run = (params: Params, setup?: TestAttemptOptions) =>
    new AppSession(COMMAND_APPS).run(DOCKER, { image: IMAGE, ...params }, setup);
  const containers = () => daemon.docker("ps", "--all", "--format", '{{.Label "freshet.oid"}}');

  it("mounts drops and bindings, and passes variables and settings", async () => {
    const session = new AppSession(COMMAND_APPS);
    const extra = scratchDir();
    writeFileSync(join(extra, "more"), "M");
    expect(await componentNamed(COMMAND_APPS, DOCKER).unavailable?.(session.host)).toBeUndefined();
    const params = {
      image: IMAGE,
      command: `cat %i0 more "$FILE" > %o0; touch new 2>/dev/null || echo %iDataURL0 {word}; df -k /dev/shm | grep -c 8192`,
      additionalBindings: `${extra}:/extra:ro`,
      workingDir: "/extra",
      env: '{"FILE": "%i[m]"}',
      shmSize: "8m",
    };
    const inputs = [
      { oid: "a: 'b'", storage: "file" as const, content: "F" },
      { oid: "m", port: "word", content: "$(id)" },
    ];
    const printed = await session.run(DOCKER, params, { inputs, outputs: [{ oid: "o", storage: "file" }] });
    expect([session.text("o"), printed]).toEqual(["FM$(id)", "memory://host/m $(id)\n1\n"]);
    expect(await containers()).toBe("");
  });

  it("mounts the file that a Scatter has matched", async () => {
    const item = join(scratchDir(), "it's $a, b");
    writeFileSync(item, "matched");
    expect(await run({ command: "cat {item}", item_values: { item }, item_files: [item] })).toBe("matched");
  });

  it("runs as the user that is asked for", async () => {
    const command = "echo $(id -u) $(id -un)";
    const printed = await Promise.all([
      run({ command, user: "guest" }),
      run({ command, user: "1234", ensureUserAndSwitch: true }),
      run({ command, user: "ada", ensureUserAndSwitch: true }),
    ]);
    expect(printed).toEqual(["405 guest\n", "1234 freshet\n", "0 ada\n"]);
    await expect(run({ command, user: "ada" })).rejects.toThrow(/cannot start the container: .*ada/);
  });

  it("has the agent's other groups, unless it runs as somebody else", async () => {
    const groups = process.getgroups?.() ?? [];
    process.setgroups?.([4321]);
    onTestFinished(() => process.setgroups?.(groups));
    expect([await run({ command: "id -G" }), await run({ command: "id -G", user: "guest" })]).toEqual([
      "0 4321\n",
      "405\n",
    ]);
  });

  it("uses the image's entry point and folder", async () => {
    const inputs = [{ oid: "m", port: "word", content: "a 'b" }];
    const printed = await Promise.all([
      run({ image: "printer" }),
      run({ image: "printer", command: "%% -x '1 2' {word}" }, { inputs }),
      run({ image: "printer", command: "%% pwd", entrypoint: '""' }),
    ]);
    expect(printed).toEqual(["<default>", "<-x><1 2><a 'b>", "/etc\n"]);
  });

  it("pulls an image, or says why it cannot", async () => {
    expect(await run({ image: "127.0.0.1:5000/remote", docker_tag: "2", command: "echo pulled" })).toBe("pulled\n");
    await expect(run({ image: "127.0.0.1:5000/absent" })).rejects.toThrow(
      "cannot pull the image 127.0.0.1:5000/absent",
    );
    await expect(run({ additionalBindings: "/no/such/folder" })).rejects.toThrow("cannot mount /no/such/folder");
  });

  it("measures what the container uses", async () => {
    const command = "dd if=/dev/zero bs=64M count=1 | (head -c 1 >/dev/null; sleep 1)";
    const attempt = new AppSession(COMMAND_APPS).start(DOCKER, { image: IMAGE, command });
    await attempt.ended;
    expect(attempt.used.cpuSeconds).toBeGreaterThan(0);
    expect(attempt.used.peakMemory).toBeGreaterThan(60 * 2 ** 20);
    expect(attempt.used.peakMemory).toBeLessThan(100 * 2 ** 20);
  });

  it("fails with the exit code, and keeps the container if asked", async () => {
    const params = { image: IMAGE, command: "echo wrong >&2; exit 3", removeContainer: false, portMappings: "8080:80" };
    const attempt = new AppSession(COMMAND_APPS).start(DOCKER, params);
    await expect(attempt.ended).rejects.toThrow("exited with code 3");
    expect([attempt.log("stderr"), attempt.recorded.exitCode]).toEqual(["wrong\n", 3]);
    const id = await daemon.docker("ps", "--all", "--quiet");
    expect(JSON.parse(await daemon.docker("inspect", id))[0].HostConfig.PortBindings).toEqual({
      "80/tcp": [{ HostIp: "127.0.0.1", HostPort: "8080" }],
    });
    await daemon.docker("rm", id);
  });

  it("tells one container where another is", async () => {
    const session = new AppSession(COMMAND_APPS);
    const call = "until nc %containerIp[server]% 7000 </dev/null; do sleep 0.1; done";
    const client = session.run(DOCKER, { image: IMAGE, command: call }, { oid: "client" });
    await session.run(DOCKER, { image: IMAGE, command: "nc -l -p 7000 -e echo hello" }, { oid: "server" });
    expect(await client).toBe("hello\n");
    await expect(run({ command: call, containerIpTimeout: 0 })).rejects.toThrow(
      "the container of server did not start",
    );
  });

  it("removes the container on cancel, and after a crash", async () => {
    const session = new AppSession(COMMAND_APPS);
    const params = { image: IMAGE, command: "echo up; sleep 99", removeContainer: false };
    const [cancelled, orphaned] = ["a", "b"].map((oid) => session.start(DOCKER, params, { oid }));
    await expect.poll(() => cancelled.log("stdout") + orphaned.log("stdout"), PATIENT).toBe("up\nup\n");
    cancelled.cancel();
    await expect(cancelled.ended).rejects.toThrow("cancelled");
    expect(await containers()).toBe("b");
    const killed = expect(orphaned.ended).rejects.toThrow();
    expect(await endOrphans(commandHost(session.host.settings.workDir))).toBe(1);
    await killed;
    expect(await containers()).toBe("");
  });

  it("connects a container's input and output to files", async () => {
    const { dir, host } = new AppSession(COMMAND_APPS);
    const [stdin, stdout] = ["in", "out"].map((name) => ({ file: join(dir, name) }));
    writeFileSync(stdin.file, "ab".repeat(500_000));
    const logFiles = () => ({ stdout: join(dir, "log"), stderr: join(dir, "log") });
    const context = {
      session: "s",
      oid: "job",
      outputs: [],
      signal: new AbortController().signal,
      logFiles,
      record() {},
    };
    await runContainer(context as unknown as AppContext, {
      host,
      image: IMAGE,
      args: ["tr", "-d", "a"],
      stdin,
      stdout,
    });
    expect(readFileSync(stdout.file, "utf8")).toBe("b".repeat(500_000));
  });
});
