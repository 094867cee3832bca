import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { homedir, userInfo } from "node:os";
import { join } from "node:path";
import { messageOf } from "@freshet/input/problems";
import ssh2, { type AnyAuthMethod, type ServerHostKeyAlgorithm, type SFTPWrapper } from "ssh2";
import { judgeKey, type KnownKey, knownHostName, knownKeys } from "./known-hosts.ts";

const HOST_KEY_ALGORITHMS: ServerHostKeyAlgorithm[] = [
  "ssh-ed25519",
  "ecdsa-sha2-nistp256",
  "ecdsa-sha2-nistp384",
  "ecdsa-sha2-nistp521",
  "rsa-sha2-512",
  "rsa-sha2-256",
];

export interface SshTarget {
  host: string;
  port?: number;
  user?: string;
  /** By default SSH_PRIVATE_KEY, which Pegasus users set; or else the SSH agent and the usual keys in ~/.ssh. */
  keyFile?: string;
  knownHostsFile?: string;
  /** How long the server may be silent. */
  timeoutSeconds?: number;
}

/** Logs in to a host whose key is known, and stays connected for as long as `work` takes. */
export async function withSftp<T>(
  target: SshTarget,
  signal: AbortSignal,
  work: (sftp: SFTPWrapper) => Promise<T>,
): Promise<T> {
  signal.throwIfAborted();
  const { host, port = 22, user: username = userInfo().username, timeoutSeconds = 60 } = target;
  const name = knownHostName(host, port);
  const files = target.knownHostsFile
    ? [target.knownHostsFile]
    : [join(homedir(), ".ssh/known_hosts"), "/etc/ssh/ssh_known_hosts"];
  // To OpenSSH these files are bytes, so a comment in an old encoding is no fault.
  const known = files.filter(existsSync).flatMap((file) => knownKeys(readFileSync(file, "utf8"), name));
  const authHandler = logins(username, target.keyFile ?? process.env.SSH_PRIVATE_KEY);
  const client = new ssh2.Client();
  let abort = (): void => {};
  try {
    return await new Promise<T>((resolve, reject) => {
      const fail = (reason: string): void => reject(new Error(`${username}@${name}: ${reason}`));
      abort = () => reject(signal.reason);
      signal.addEventListener("abort", abort);
      client.on("error", (error) => {
        // After a fault of the SSH agent, the library goes on to the next way of logging in.
        if (error.level === "agent") return;
        fail(
          error.level === "client-authentication"
            ? "the server accepted none of our keys. Check the user name and the private key."
            : messageOf(error),
        );
      });
      client.on("close", () => fail("the connection was closed"));
      client.on("ready", () => {
        client.setNoDelay(true);
        client.sftp((error, sftp) => {
          if (error) return fail(`the server offers no SFTP: ${error.message}`);
          sftp.on("error", (broken: Error) => fail(broken.message));
          work(sftp).then(resolve, (failed) => fail(messageOf(failed)));
        });
      });
      client.connect({
        host,
        port,
        username,
        authHandler,
        readyTimeout: timeoutSeconds * 1000,
        keepaliveInterval: (timeoutSeconds * 1000) / 4,
        algorithms: { serverHostKey: knownTypesFirst(known) },
        hostVerifier: (key: Buffer) => {
          const refusal = refusalOf(key, known, files[0]);
          if (refusal) fail(refusal);
          return !refusal;
        },
      });
    });
  } finally {
    signal.removeEventListener("abort", abort);
    client.end().destroy();
  }
}

/** A server has several keys, and shows the first type that we ask for. */
function knownTypesFirst(known: KnownKey[]): ServerHostKeyAlgorithm[] {
  const isKnown = (algorithm: string): number =>
    Number(known.some(({ type, revoked }) => !revoked && type === algorithm.replace(/^rsa-.*/, "ssh-rsa")));
  return HOST_KEY_ALGORITHMS.toSorted((a, b) => isKnown(b) - isKnown(a));
}

function refusalOf(key: Buffer, known: KnownKey[], file: string): string | undefined {
  const shown = `its host key SHA256:${createHash("sha256").update(key).digest("base64").replace(/=+$/, "")}`;
  return {
    trusted: undefined,
    revoked: `${shown} is revoked. Ask the server's administrator.`,
    changed: `${shown} is not the one on record. If the server's administrator confirms it, correct ${file}.`,
    unknown: `${shown} is unknown. Check it and add it to ${file}, for example by logging in once with ssh.`,
  }[judgeKey(known, key)];
}

function logins(username: string, keyFile: string | undefined): AnyAuthMethod[] {
  if (keyFile) {
    const key = existsSync(keyFile) ? ssh2.utils.parseKey(readFileSync(keyFile)) : new Error("there is no such file");
    if (!(key instanceof Error) && key.isPrivateKey()) return [{ type: "publickey", username, key }];
    const reason = key instanceof Error ? key.message : "it is a public key";
    throw new Error(`cannot use the private key ${keyFile}: ${reason}. For a key with a passphrase, use ssh-agent.`);
  }
  const agent = process.env.SSH_AUTH_SOCK;
  const methods: AnyAuthMethod[] = agent ? [{ type: "agent", username, agent }] : [];
  for (const file of ["id_ed25519", "id_ecdsa", "id_rsa"].map((name) => join(homedir(), ".ssh", name))) {
    const key = existsSync(file) ? ssh2.utils.parseKey(readFileSync(file)) : undefined;
    if (key && !(key instanceof Error)) methods.push({ type: "publickey", username, key });
  }
  return methods;
}
