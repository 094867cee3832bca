import { execFileSync } from "node:child_process";
import { appendFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir, userInfo } from "node:os";
import { join } from "node:path";
import { systemProgram } from "./peers.ts";
import { freePort } from "./ports.ts";
import { ServerProcess } from "./server-process.ts";

const NOBODY = 65_534;

/** The tests log in as the user who runs them, and sshd takes the account `nobody` for locked. */
export const SSHD = process.getuid?.() === NOBODY ? undefined : systemProgram("sshd");

export interface SshServer {
  port: number;
  user: string;
  keyFile: string;
  /** A home folder whose .ssh holds the key and lists the server. */
  home: string;
  knownHostsFile: string;
  /** The server's public keys, as known_hosts spells them. */
  hostKeys: { ed25519: string; ecdsa: string };
  /** Where the user may write, and where relative paths start. */
  folder: string;
  /** Lets another public key log in. */
  authorize(publicKey: string): void;
  stop(): Promise<void>;
}

/** Writes a private key, and gives its public half. */
export function generateKey(file: string, type = "ed25519", passphrase = ""): string {
  execFileSync("ssh-keygen", ["-q", "-t", type, "-N", passphrase, "-C", "", "-f", file]);
  return readFileSync(`${file}.pub`, "utf8").trim();
}

/** Starts OpenSSH on loopback, for file transfers with a key of its own. The caller must `stop` it. */
export async function startSshd(): Promise<SshServer> {
  if (!SSHD) throw new Error("sshd is not installed");
  const home = mkdtempSync(join(tmpdir(), "freshet-sshd-"));
  const at = (name: string): string => join(home, name);
  for (const name of [".ssh", "remote"]) mkdirSync(at(name));
  const port = await freePort();
  const hostKeys = { ed25519: generateKey(at("ed25519")), ecdsa: generateKey(at("ecdsa"), "ecdsa") };
  writeFileSync(at("authorized"), generateKey(at(".ssh/id_ed25519")));
  writeFileSync(at(".ssh/known_hosts"), `[127.0.0.1]:${port} ${hostKeys.ed25519}\n`);
  const settings = [
    `ListenAddress 127.0.0.1:${port}`,
    `HostKey ${at("ed25519")}`,
    `HostKey ${at("ecdsa")}`,
    `AuthorizedKeysFile ${at("authorized")}`,
    "Subsystem sftp internal-sftp",
    "AuthenticationMethods publickey",
    `ForceCommand internal-sftp -d ${at("remote")}`,
    "DisableForwarding yes",
    "StrictModes no",
    "PidFile none",
  ];
  writeFileSync(at("config"), `${settings.join("\n")}\n`);
  // As root, sshd wants the empty folder that its service unit would have made.
  if (process.getuid?.() === 0) mkdirSync("/run/sshd", { recursive: true, mode: 0o755 });
  const server = new ServerProcess({
    program: SSHD,
    args: ["-D", "-e", "-f", at("config")],
    ready: /Server listening/,
    crashSignal: "SIGTERM",
  });
  await server.start();
  return {
    port,
    user: userInfo().username,
    keyFile: at(".ssh/id_ed25519"),
    home,
    knownHostsFile: at(".ssh/known_hosts"),
    hostKeys,
    folder: at("remote"),
    authorize: (publicKey) => appendFileSync(at("authorized"), `\n${publicKey}`),
    stop: () => server.end().then(() => rmSync(home, { recursive: true, force: true })),
  };
}
