import { createPrivateKey, type KeyObject } from "node:crypto";
import ssh2, { type ParsedKey } from "ssh2";

/** The key needs a passphrase, and none was given. */
export class LockedKey extends Error {}

/** Reads a private key in OpenSSH's own format, in PEM or in PKCS#8. Its errors continue "cannot use the key: ". */
export function parsePrivateKey(bytes: Buffer, passphrase?: string): ParsedKey {
  // An editor may have added a byte-order mark, or changed the ends of the lines.
  const text = bytes
    .toString()
    .replace(/[ \t]*(\r\n?|\n)/g, "\n")
    .trim();
  if (/^-----BEGIN (RSA |EC |ENCRYPTED )?PRIVATE KEY-----/m.test(text)) {
    return parsed(inFormatOfLibrary(readPem(text, /ENCRYPTED/.test(text), passphrase)));
  }
  if (/^-----BEGIN (RSA )?PUBLIC KEY-----/m.test(text)) throw new Error("it is a public key");
  return parsed(text, passphrase);
}

function parsed(content: Buffer | string, passphrase?: string): ParsedKey {
  // The library gives nothing for a file of no keys, which its types leave out.
  const key: ParsedKey | Error | undefined = ssh2.utils.parseKey(content, passphrase);
  if (!key || key instanceof Error) {
    const reason = key?.message ?? "it holds no key";
    if (/no passphrase given/.test(reason) && passphrase === undefined) throw new LockedKey("it has a passphrase");
    if (passphrase === undefined) throw new Error(`${reason}. Give a key as ssh-keygen writes it`);
    if (/passphrase/.test(reason)) throw new Error("the passphrase is wrong");
    throw new Error(
      `it cannot be decrypted (${reason}). Add it to ssh-agent, or give it the usual cipher with ssh-keygen -p`,
    );
  }
  if (!key.isPrivateKey()) throw new Error("it is a public key");
  return key;
}

function readPem(key: string, encrypted: boolean, passphrase: string | undefined): KeyObject {
  if (encrypted && passphrase === undefined) throw new LockedKey("it has a passphrase");
  try {
    return createPrivateKey({ key, passphrase });
  } catch (cause) {
    throw new Error(encrypted ? "the passphrase is wrong, or the file is damaged" : "the file is damaged", { cause });
  }
}

/** The SSH library reads no PKCS#8, and only some of PEM's ciphers. */
function inFormatOfLibrary(key: KeyObject): Buffer | string {
  const type = key.asymmetricKeyType;
  if (type === "rsa") return key.export({ format: "pem", type: "pkcs1" });
  if (type !== "ec" && type !== "ed25519") throw new Error(`it is of the type ${type}, not RSA, ECDSA or Ed25519`);
  const jwk = key.export({ format: "jwk" });
  // The way through JWK names the curve and adds the public point, which a file need not do.
  if (type === "ec") return createPrivateKey({ format: "jwk", key: jwk }).export({ format: "pem", type: "sec1" });
  return openSshEd25519(Buffer.from(String(jwk.d), "base64url"), Buffer.from(String(jwk.x), "base64url"));
}

/** An unencrypted key as PROTOCOL.key in OpenSSH's sources lays it out. */
function openSshEd25519(seed: Buffer, point: Buffer): string {
  const publicKey = fields("ssh-ed25519", point);
  const secret = Buffer.concat([uint32(0), uint32(0), publicKey, fields(Buffer.concat([seed, point]), "")]);
  const padding = Buffer.from([1, 2, 3, 4, 5, 6, 7].slice(0, -secret.length & 7));
  const whole = Buffer.concat([
    Buffer.from("openssh-key-v1\0"),
    fields("none", "none", ""),
    uint32(1),
    fields(publicKey, Buffer.concat([secret, padding])),
  ]);
  const label = "OPENSSH PRIVATE KEY";
  return `-----BEGIN ${label}-----\n${whole.toString("base64")}\n-----END ${label}-----`;
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function fields(...values: (Buffer | string)[]): Buffer {
  return Buffer.concat(values.flatMap((value) => [uint32(value.length), Buffer.from(value)]));
}
