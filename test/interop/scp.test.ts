import { execFileSync, spawn } from "node:child_process";
import { generateKeyPairSync, randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { NETWORK_APPS } from "@freshet/apps/network/components";
import { downloadUrl, uploadUrl } from "@freshet/apps/network/transfer/by-url";
import type { Params } from "@freshet/graph/graph";
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { type AppResult, type AppSetup, NEVER_ABORTED, runApp } from "../support/app-context.ts";
import { componentNamed } from "../support/component-checks.ts";
import { startCuttingRelay } from "../support/cutting-relay.ts";
import { serveHttp } from "../support/http-server.ts";
import { scratchDir } from "../support/scratch.ts";
import { generateKey, SSHD, type SshServer, startSshd } from "../support/sshd.ts";
import { useEnvironment } from "../support/transfers.ts";

const scpApp = componentNamed(NETWORK_APPS, "ScpApp");
const AWKWARD = "it's a $(name) *é; x";

function tree(): string {
  const root = join(scratchDir(), "tree");
  mkdirSync(join(root, "deep/empty"), { recursive: true });
  writeFileSync(join(root, "deep", AWKWARD), "awkward");
  writeFileSync(join(root, "run.sh"), "", { mode: 0o755 });
  symlinkSync(join("deep", AWKWARD), join(root, "link"));
  return root;
}

function answerWith(passphrase: string): void {
  const program = join(scratchDir(), "askpass");
  writeFileSync(program, `#!/bin/sh\necho '${passphrase}'\n`, { mode: 0o755 });
  useEnvironment({ SSH_ASKPASS: program });
}

it("copies its input to its output when no host is named", async () => {
  expect((await runApp(scpApp, { inputs: ["content"] })).text()).toBe("content");
  await expect(runApp(scpApp, { inputs: [{ path: tree() }] })).rejects.toThrow("only one is a directory");
  await expect(runApp(scpApp, { params: { remotePath: "x" } })).rejects.toThrow("belong together");
});

describe.skipIf(!SSHD)("with OpenSSH", () => {
  let server: SshServer;
  beforeAll(async () => {
    server = await startSshd();
    vi.stubEnv("HOME", server.home);
    vi.stubEnv("SSH_AUTH_SOCK", undefined);
    vi.stubEnv("SSH_PRIVATE_KEY", undefined);
    vi.stubEnv("SSH_ASKPASS", undefined);
    vi.stubEnv("SSH_ASKPASS_REQUIRE", undefined);
  });
  afterAll(async () => {
    vi.unstubAllEnvs();
    await server.stop();
  });

  function scp(params: Params, setup: AppSetup = {}): Promise<AppResult> {
    const { port: remotePort, user: remoteUser, keyFile: pkeyPath, knownHostsFile } = server;
    const login = { remoteHost: "127.0.0.1", remotePort, remoteUser, pkeyPath, knownHostsFile };
    return runApp(scpApp, { params: { ...login, ...params }, ...setup });
  }

  function knowing(...lines: string[]): string {
    const file = join(scratchDir(), "known_hosts");
    writeFileSync(file, lines.map((line) => `${line.replace("HOST", `[127.0.0.1]:${server.port}`)}\n`).join(""));
    return file;
  }

  it("sends a file into new folders, replaces it and fetches it back", async () => {
    const remotePath = join(server.folder, "new/folder", AWKWARD);
    const content = randomBytes(3_000_000);
    await scp({ remotePath }, { inputs: ["old"], outputs: [] });
    await scp({ remotePath }, { inputs: [content], outputs: [] });
    expect(readdirSync(join(server.folder, "new/folder"))).toEqual([AWKWARD]);
    expect((await scp({ remotePath })).bytes().equals(content)).toBe(true);
  });

  it("sends a directory and fetches it back, with empty folders and modes", async () => {
    await scp({ remotePath: "~/sets/" }, { inputs: [{ path: tree() }], outputs: [] });
    const [copy] = (await scp({ remotePath: "sets/tree" }, { outputs: ["directory"] })).paths;
    const names = ["deep", "deep/empty", `deep/${AWKWARD}`, "link", "run.sh"];
    expect(readdirSync(copy, { recursive: true }).sort()).toEqual(names);
    expect(readFileSync(join(copy, "link"), "utf8")).toBe("awkward");
    expect(statSync(join(copy, "run.sh")).mode & 0o100).toBe(0o100);
  });

  it("finds a hashed host, by whichever of its keys is known", async () => {
    const knownHostsFile = knowing(`HOST ${server.hostKeys.ecdsa}`);
    execFileSync("ssh-keygen", ["-H", "-f", knownHostsFile], { stdio: "ignore" });
    expect((await scp({ remotePath: "hashed", knownHostsFile }, { inputs: ["x"] })).text()).toBe("x");
  });

  it("sends nothing to a host whose key is unknown, changed or revoked", async () => {
    const { ed25519 } = server.hostKeys;
    const refusals = {
      "is unknown": knowing(),
      "is not the one on record": knowing(`HOST ${generateKey(join(scratchDir(), "key"))}`),
      "is revoked": knowing(`HOST ${ed25519}`, `@revoked * ${ed25519}`),
    };
    for (const [message, knownHostsFile] of Object.entries(refusals)) {
      await expect(scp({ remotePath: "private", knownHostsFile }, { inputs: ["x"] })).rejects.toThrow(message);
    }
    expect(readdirSync(server.folder)).not.toContain("private");
  });

  it("says what is wrong with a key or a path", async () => {
    const pkeyPath = join(scratchDir(), "key");
    generateKey(pkeyPath);
    await expect(scp({ remotePath: "x", pkeyPath })).rejects.toThrow("accepted none of our keys");
    await expect(scp({ remotePath: "x", pkeyPath: `${pkeyPath}.pub` })).rejects.toThrow("it is a public key");
    await expect(scp({ remotePath: "absent" })).rejects.toThrow("absent: No such file");
    await expect(scp({ remotePath: server.folder })).rejects.toThrow("is a directory, not a file");
  });

  it.each([
    ["rsa", "RFC4716"],
    ["rsa", "PEM"],
    ["rsa", "PKCS8"],
    ["ecdsa", "RFC4716"],
    ["ecdsa", "PEM"],
    ["ecdsa", "PKCS8"],
    ["ed25519", "RFC4716"],
  ])("logs in with a key of type %s that ssh-keygen -m %s wrote, with a passphrase too", async (type, format) => {
    const lock = (file: string, passphrase: string): unknown =>
      execFileSync("ssh-keygen", ["-p", "-a", "1", "-m", format, "-P", "", "-N", passphrase, "-f", file]);
    const pkeyPath = join(scratchDir(), "key");
    server.authorize(generateKey(pkeyPath, type));
    lock(pkeyPath, "");
    const send = (): Promise<AppResult> => scp({ remotePath: "keyed", pkeyPath }, { inputs: ["x"] });
    expect((await send()).text()).toBe("x");
    lock(pkeyPath, "sésame ouvre");
    await expect(send()).rejects.toThrow("it has a passphrase. Add it to ssh-agent, or set SSH_ASKPASS");
    answerWith("wrong");
    await expect(send()).rejects.toThrow("the passphrase is wrong");
    answerWith("sésame ouvre");
    expect((await send()).text()).toBe("x");
  });

  it("logs in with an Ed25519 key in PKCS#8", async () => {
    const { publicKey, privateKey } = generateKeyPairSync("ed25519");
    const point = Buffer.from(String(publicKey.export({ format: "jwk" }).x), "base64url");
    const blob = Buffer.concat([Buffer.from("\0\0\0\x0bssh-ed25519\0\0\0\x20"), point]);
    server.authorize(`ssh-ed25519 ${blob.toString("base64")}`);
    const pkeyPath = join(scratchDir(), "key");
    writeFileSync(pkeyPath, privateKey.export({ format: "pem", type: "pkcs8", cipher: "aes256", passphrase: "open" }));
    answerWith("open");
    expect((await scp({ remotePath: "keyed", pkeyPath }, { inputs: ["x"] })).text()).toBe("x");
  });

  it("lets ssh-agent stand in for a named key that has a passphrase", async () => {
    const [pkeyPath, socket] = [join(scratchDir(), "key"), join(scratchDir(), "agent")];
    server.authorize(generateKey(pkeyPath));
    const agent = spawn("ssh-agent", ["-D", "-a", socket]);
    onTestFinished(() => void agent.kill());
    await once(agent.stdout, "data");
    useEnvironment({ SSH_AUTH_SOCK: socket });
    execFileSync("ssh-add", ["-q", pkeyPath]);
    execFileSync("ssh-keygen", ["-p", "-a", "1", "-P", "", "-N", "known to nobody", "-f", pkeyPath]);
    expect((await scp({ remotePath: "keyed", pkeyPath }, { inputs: ["x"] })).text()).toBe("x");
  });

  it("sends a file again if the connection breaks, and leaves no part behind", async () => {
    let untilCut = 500_000;
    const remotePort = await startCuttingRelay(server.port, (sent) => {
      if (untilCut < 0) return false;
      untilCut -= sent.length;
      return untilCut < 0;
    });
    const knownHostsFile = knowing(`* ${server.hostKeys.ed25519}`);
    const content = randomBytes(2_000_000);
    await scp({ remotePath: "cut/file", remotePort, knownHostsFile }, { inputs: [content], outputs: [] });
    expect([untilCut < 0, readdirSync(join(server.folder, "cut"))]).toEqual([true, ["file"]]);
    expect(readFileSync(join(server.folder, "cut/file")).equals(content)).toBe(true);
  });

  it("gives up on a silent server, and stops when cancelled", async () => {
    const { port: remotePort } = await serveHttp(() => undefined);
    await expect(scp({ remotePath: "x", remotePort, timeout: 0.05 })).rejects.toThrow(/Timed out|lost/);
    const cancel = new AbortController();
    const sending = scp({ remotePath: "big/file" }, { inputs: [Buffer.alloc(2 ** 27)], signal: cancel.signal });
    const failure = expect(sending).rejects.toThrow("aborted");
    await vi.waitFor(() => expect(readdirSync(join(server.folder, "big"))).toHaveLength(1), {
      timeout: 30_000,
      interval: 2,
    });
    cancel.abort();
    await failure;
    expect(readdirSync(join(server.folder, "big"))).not.toContain("file");
  });

  it("stages by URL with the keys and hosts in ~/.ssh", async () => {
    const options = { signal: NEVER_ABORTED };
    const url = `scp://${server.user}@127.0.0.1:${server.port}/${server.folder}/staged/a b`;
    const [sent, fetched] = [join(scratchDir(), "sent"), join(scratchDir(), "new/fetched")];
    writeFileSync(sent, "staged");
    await uploadUrl(sent, url, options);
    await downloadUrl(url, fetched, options);
    expect(readFileSync(fetched, "utf8")).toBe("staged");
  });
});
