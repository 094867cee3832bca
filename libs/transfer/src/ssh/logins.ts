import { execFile } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { messageOf } from "@freshet/input/problems";
import type { AnyAuthMethod, ParsedKey } from "ssh2";
import { LockedKey, parsePrivateKey } from "./keys.ts";

const USUAL_KEYS = ["id_ed25519", "id_ecdsa", "id_rsa"];
const ASKING_MS = 120_000;

/** Keys by their file's content, so that a passphrase is asked for once however many copies there are. */
const unlockedKeys = new Map<string, Promise<ParsedKey>>();

/**
 * The ways to log in, each made only when those before it were refused. It throws when there are no more. A key that
 * is named is the only one, except that the SSH agent may hold it unlocked.
 */
export async function* logins(username: string, keyFile: string | undefined): AsyncGenerator<AnyAuthMethod, never> {
  const agent = process.env.SSH_AUTH_SOCK;
  if (agent && (!keyFile || isLocked(keyFile))) yield { type: "agent", username, agent };
  const files = keyFile ? [keyFile] : USUAL_KEYS.map((name) => join(homedir(), ".ssh", name)).filter(existsSync);
  const faults: string[] = [];
  for (const file of files.toSorted((a, b) => Number(isLocked(a)) - Number(isLocked(b)))) {
    try {
      yield { type: "publickey", username, key: await loadKey(file) };
    } catch (error) {
      faults.push(`cannot use the private key ${file}: ${messageOf(error)}`);
    }
  }
  if (keyFile && faults.length > 0) throw new Error(faults[0]);
  throw new Error(
    ["the server accepted none of our keys. Check the user name and the private key", ...faults].join("; "),
  );
}

function isLocked(file: string): boolean {
  try {
    parsePrivateKey(readFileSync(file));
    return false;
  } catch (error) {
    // Any other fault is reported when the key's turn comes.
    return error instanceof LockedKey;
  }
}

async function loadKey(file: string): Promise<ParsedKey> {
  if (!existsSync(file)) throw new Error("there is no such file");
  const bytes = readFileSync(file);
  if (!isLocked(file)) return parsePrivateKey(bytes);
  const content = bytes.toString("latin1");
  const key = unlockedKeys.get(content) ?? askPassphrase(file).then((phrase) => parsePrivateKey(bytes, phrase));
  unlockedKeys.set(content, key);
  return key.catch((error) => {
    unlockedKeys.delete(content);
    throw error;
  });
}

/** An agent has no terminal, so it asks as ssh does without one. */
async function askPassphrase(file: string): Promise<string> {
  const program = process.env.SSH_ASKPASS;
  if (!program || process.env.SSH_ASKPASS_REQUIRE === "never") {
    throw new Error("it has a passphrase. Add it to ssh-agent, or set SSH_ASKPASS to a program that prints that");
  }
  const { stdout } = await promisify(execFile)(program, [`Enter passphrase for key '${file}': `], {
    timeout: ASKING_MS,
  }).catch((error) => {
    throw new Error(`SSH_ASKPASS (${program}) gave no passphrase: it ended with ${error.code ?? error.signal}`);
  });
  return stdout.split(/[\r\n]/)[0];
}
