import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { connect } from "node:net";
import { homedir, userInfo } from "node:os";
import { join } from "node:path";
import { messageOf } from "@freshet/input/problems";
import ssh2, { type ServerHostKeyAlgorithm, type SFTPWrapper } from "ssh2";
import { isNetworkFault, Setback } from "../setback.ts";
import { transfer } from "../transfer.ts";
import { judgeKey, type KnownKey, knownHostName, knownKeys } from "./known-hosts.ts";
import { logins } from "./logins.ts";

/** What OpenSSH says, if anything, before it hangs up on more logins than its MaxStartups allows. */
const NO_ROOM = /^(Exceeded MaxStartups|Not allowed at this time|$)/;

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

type Work<T> = (sftp: SFTPWrapper) => Promise<T>;

/** Logs in to a host whose key is known, for as long as `work` takes. That is done again if the connection breaks. */
export function withSftp<T>(target: SshTarget, signal: AbortSignal, work: Work<T>): Promise<T> {
  const name = `ssh://${knownHostName(target.host, target.port ?? 22)}`;
  return transfer({ name }, signal, () => connectOnce(target, signal, work));
}

async function connectOnce<T>(target: SshTarget, signal: AbortSignal, work: Work<T>): Promise<T> {
  signal.throwIfAborted();
  const { host, port = 22, user: username = userInfo().username, timeoutSeconds = 60 } = target;
  const name = knownHostName(host, port);
  const files = target.knownHostsFile
    ? [target.knownHostsFile]
    : [join(homedir(), ".ssh/known_hosts"), "/etc/ssh/ssh_known_hosts"];
  // To OpenSSH these files are bytes, so a comment in an old encoding is no fault.
  const known = files.filter(existsSync).flatMap((file) => knownKeys(readFileSync(file, "utf8"), name));
  const methods = logins(username, target.keyFile ?? process.env.SSH_PRIVATE_KEY);
  let greeting: string | undefined;
  const sock = connect({ host, port, noDelay: true })
    .once("connect", () => (greeting = ""))
    .once("data", (bytes) => (greeting = bytes.toString("latin1")));
  const client = new ssh2.Client();
  let abort = (): void => {};
  try {
    return await new Promise<T>((resolve, reject) => {
      const fail = (reason: string): void => reject(new Error(`${username}@${name}: ${reason}`));
      const lost = (reason: string): void => {
        const message = `${username}@${name}: ${reason}`;
        if (greeting !== undefined && NO_ROOM.test(greeting)) reject(new Setback("busy", message));
        else if (greeting === undefined || greeting.includes("SSH-")) reject(new Setback("dropped", message));
        else fail(reason);
      };
      abort = () => reject(signal.reason);
      signal.addEventListener("abort", abort);
      client.on("error", (error) => {
        // After a fault of the SSH agent, the library goes on to the next way of logging in.
        if (error.level === "agent") return;
        (isNetworkFault(error) || /^Connection lost/.test(error.message) ? lost : fail)(messageOf(error));
      });
      client.on("close", () => lost("the connection was closed"));
      client.on("ready", () => {
        client.sftp((error, sftp) => {
          if (error) return fail(`the server offers no SFTP: ${error.message}`);
          sftp.on("error", (broken: Error) => fail(broken.message));
          sftp.on("close", () => lost("the SFTP session was closed"));
          work(sftp).then(resolve, (failed) => fail(messageOf(failed)));
        });
      });
      client.connect({
        sock,
        username,
        authHandler: (_methodsLeft, _partialSuccess, attempt) => {
          methods
            .next()
            .then(({ value }) => attempt(value))
            .catch((error) => fail(messageOf(error)));
        },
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
    client.end();
    sock.destroy();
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
