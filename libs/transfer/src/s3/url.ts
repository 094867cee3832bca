import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { inputError } from "@freshet/input/problems";
import { decodeText } from "@freshet/input/text";
import type { S3Access } from "./client.ts";
import type { S3Object } from "./requests.ts";

/** `s3://bucket/key`, or Pegasus's `s3[s]://user@site/bucket/key`. As in the AWS tools, the key is taken literally. */
export function s3ObjectAt(url: string, credentialsFile?: string): S3Object {
  const [, secure, user, site, bucket, key] = /^s3(s?):\/\/(?:([^/@]+)@([^/]+)\/+)?([^/@]+)\/(.+)$/is.exec(url) ?? [];
  if (!key) throw new Error(`${url} names no object. Write s3://bucket/key or s3://user@site/bucket/key.`);
  return { bucket, key, ...(user && pegasusAccess(user, site, Boolean(secure), credentialsFile)) };
}

function pegasusAccess(user: string, site: string, secure: boolean, given?: string): S3Access {
  const file = given ?? process.env.PEGASUS_CREDENTIALS ?? join(homedir(), ".pegasus/credentials.conf");
  const sections = existsSync(file) ? readSections(readFileSync(file), file) : undefined;
  const endpoint = sections?.get(site)?.get("endpoint");
  // Any other site is somebody's own server, and its data must not go to Amazon for want of a setting.
  if (!endpoint && site !== "amazon") {
    throw inputError(`the S3 site "${site}" has no endpoint`, `Add a [${site}] section with an endpoint.`, { file });
  }
  const identity = sections?.get(`${user}@${site}`);
  return {
    endpoint: secure ? endpoint?.replace(/^http:/, "https:") : endpoint,
    region: sections?.get(site)?.get("region"),
    accessKeyId: identity?.get("access_key"),
    secretAccessKey: identity?.get("secret_key"),
  };
}

/** The INI dialect of Pegasus's credentials file. Errors never quote a line, which may hold a secret. */
export function readSections(bytes: Uint8Array, file: string): Map<string, Map<string, string>> {
  const sections = new Map<string, Map<string, string>>();
  let section: Map<string, string> | undefined;
  for (const [index, raw] of decodeText(bytes, file)
    .split(/\r\n?|\n/)
    .entries()) {
    const line = raw.trim();
    if (line === "" || /^[#;]/.test(line)) continue;
    const heading = /^\[([^\]]+)\]/.exec(line)?.[1].trim();
    const separator = line.search(/[=:]/);
    if (heading) {
      section = sections.get(heading) ?? new Map();
      sections.set(heading, section);
    } else if (section && separator > 0) {
      const [value] = line.slice(separator + 1).split(/\s[#;]\s/);
      section.set(line.slice(0, separator).trim().toLowerCase(), value.trim().replace(/^(["'])(.*)\1$/, "$2"));
    } else {
      throw inputError("this is not a setting within a section", "Write [section], then name = value lines.", {
        file,
        place: `line ${index + 1}`,
      });
    }
  }
  return sections;
}
