import { existsSync, readdirSync } from "node:fs";
import { isIP } from "node:net";
import { join } from "node:path";
import { type ConnectionOptions, checkServerIdentity, type PeerCertificate, type SecureVersion } from "node:tls";
import { inputError } from "@freshet/input/problems";
import { isSocketFolder, type PostgresTarget, type Server } from "./target.ts";
import { optionalFile } from "./user-files.ts";

/** Whether to use TLS in each attempt at a server, in order. */
export function encryptionsToTry({ parameters }: PostgresTarget, { address }: Server): boolean[] {
  if (isSocketFolder(address)) return [false];
  const mode = sslmodeOf(parameters);
  return { disable: [false], allow: [false, true], prefer: [true, false] }[mode] ?? [true];
}

function sslmodeOf({ sslmode, sslrootcert }: PostgresTarget["parameters"]): string {
  return sslrootcert === "system" ? "verify-full" : sslmode || "prefer";
}

/** Unlike Node, libpq also finds an IP address among a certificate's names, unless it lists addresses. */
function checkName(host: string, certificate: PeerCertificate): Error | undefined {
  const names = certificate.subjectaltname?.split(", ") ?? [];
  const isCommonName = certificate.subject?.CN === host && !names.some((name) => name.startsWith("IP Address:"));
  if (isIP(host) && (isCommonName || names.includes(`DNS:${host}`))) return undefined;
  return checkServerIdentity(host, certificate);
}

/** A file that a parameter names, or else the one of its usual name in `~/.postgresql`. */
function fileFor({ parameters, home }: PostgresTarget, parameter: string, usual: string): string | undefined {
  const given = parameters[parameter];
  const file = given || join(home, ".postgresql", usual);
  return given || existsSync(file) ? optionalFile(file) : undefined;
}

function revocationLists(target: PostgresTarget): string[] {
  const folder = target.parameters.sslcrldir;
  const hashed = folder ? readdirSync(folder).filter((name) => /\.r\d+$/.test(name)) : [];
  const texts = [
    fileFor(target, "sslcrl", "root.crl"),
    ...hashed.map((name) => optionalFile(join(folder ?? "", name))),
  ];
  // Node reads only the first list of each text.
  return texts.flatMap((text) => text?.match(/-----BEGIN X509 CRL-----[^-]*-----END X509 CRL-----/g) ?? []);
}

function verification(target: PostgresTarget, host: string): ConnectionOptions {
  const { sslrootcert } = target.parameters;
  const mode = sslmodeOf(target.parameters);
  const ca = sslrootcert === "system" ? undefined : fileFor(target, "sslrootcert", "root.crt");
  if (ca === undefined && !mode.startsWith("verify")) return { rejectUnauthorized: false };
  if (ca === undefined && sslrootcert && sslrootcert !== "system") {
    throw inputError("does not exist", "Give the server's authority as sslrootcert.", { file: sslrootcert });
  }
  // A public authority vouches for anybody, so without one's own the name is always checked.
  const checksName = mode === "verify-full" || ca === undefined;
  return {
    ca,
    crl: ca === undefined ? undefined : revocationLists(target),
    rejectUnauthorized: true,
    checkServerIdentity: (_, certificate) => (checksName ? checkName(host, certificate) : undefined),
  };
}

function clientCertificate(target: PostgresTarget): ConnectionOptions {
  const { sslcertmode, sslpassword } = target.parameters;
  const cert = sslcertmode === "disable" ? undefined : fileFor(target, "sslcert", "postgresql.crt");
  if (cert === undefined) return {};
  const key = fileFor(target, "sslkey", "postgresql.key");
  if (key === undefined) throw inputError("the client certificate's key is missing", "Give its file as sslkey.");
  return { cert, key, passphrase: sslpassword };
}

/** The files are read anew each time, so that a renewed certificate is used. */
export function tlsOptions(target: PostgresTarget, { host }: Server): ConnectionOptions {
  const { sslsni, ssl_min_protocol_version: oldest, ssl_max_protocol_version: newest } = target.parameters;
  return {
    ...verification(target, host),
    ...clientCertificate(target),
    servername: isIP(host) || sslsni === "0" ? "" : host,
    ...(oldest && { minVersion: oldest as SecureVersion }),
    ...(newest && { maxVersion: newest as SecureVersion }),
  };
}
