import { randomBytes } from "node:crypto";
import { existsSync, linkSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { readIfThere, readUsersFile } from "@freshet/input/files";
import { hasErrorCode, inputError } from "@freshet/input/problems";
import type { Security, Tls } from "@freshet/rpc/security";
import type { StackFlags } from "../flags.ts";
import { StateDir } from "./state-dir.ts";

/** Services that start together must end up with the same token, so the file appears whole or not at all. */
function createToken(file: string): void {
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  const draft = `${file}.${randomBytes(6).toString("hex")}`;
  try {
    writeFileSync(draft, `${randomBytes(32).toString("base64url")}\n`, { mode: 0o600 });
    linkSync(draft, file);
  } catch (error) {
    if (!hasErrorCode(error, "EEXIST")) throw error;
  } finally {
    rmSync(draft, { force: true });
  }
}

function tokenOf(flags: StackFlags, role: "server" | "client"): string {
  if (!flags.tokenFile && process.env.FRESHET_TOKEN) return process.env.FRESHET_TOKEN;
  const file = flags.tokenFile ?? new StateDir(flags.stateDir).tokenFile;
  // A power cut can leave the state folder's own token empty or zeroed, and then nobody can be using it.
  if (role === "server" && !flags.tokenFile && readIfThere(file)?.replaceAll("\0", "") === "")
    rmSync(file, { force: true });
  if (role === "server" && !existsSync(file)) createToken(file);
  return readUsersFile(file, "Check --token-file, or set FRESHET_TOKEN.").toString().trim();
}

export function tlsOf({ tlsCa, tlsCert, tlsKey, tlsMutual }: StackFlags): Tls | undefined {
  if (!tlsCa && !tlsCert && !tlsKey && !tlsMutual) return undefined;
  if (!tlsCert !== !tlsKey)
    throw inputError("a certificate and its key go together", "Give both --tls-cert and --tls-key.");
  if (tlsMutual && !tlsCa) throw inputError("mutual TLS needs an authority to trust", "Give --tls-ca.");
  return {
    ca: tlsCa ? readUsersFile(tlsCa, "Check --tls-ca.") : undefined,
    cert: tlsCert ? readUsersFile(tlsCert, "Check --tls-cert.") : undefined,
    key: tlsKey ? readUsersFile(tlsKey, "Check --tls-key.") : undefined,
    mutual: tlsMutual,
  };
}

/** A server makes the token file if there is none. */
export function securityOf(flags: StackFlags, role: "server" | "client"): Security {
  const token = tokenOf(flags, role);
  if (!/^[\x21-\x7e]+$/.test(token)) {
    throw inputError(
      "the token is empty, or has spaces or characters beyond ASCII",
      "Delete its file to get a new one.",
    );
  }
  return { token, tls: tlsOf(flags) };
}
