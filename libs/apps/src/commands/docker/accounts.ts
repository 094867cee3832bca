import { createHash } from "node:crypto";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import type { Host } from "@freshet/components/host";
import { Docker, unlessStatus } from "@freshet/processes/containers/docker";
import type { Mount } from "@freshet/processes/containers/run-container";
import { Parser } from "tar";

export interface Identity {
  /** Undefined for the agent's uid and gid. */
  readonly user: string | undefined;
  readonly mounts: Mount[];
}

/**
 * Makes sure that an image has an account for a user, or for the agent's uid, since programs such as mpirun and ssh
 * refuse to run without one. The image needs no `useradd`: its own /etc/passwd is covered with a longer one.
 */
export async function ensureAccount(host: Host, image: string, user: string | undefined): Promise<Identity> {
  const passwd = await readPasswd(host, image);
  const own = await host.shared(Docker).ownUser();
  const [name, group = ""] = (user ?? String(own.uid)).split(":");
  const numeric = /^\d+$/.test(name);
  const uid = numeric ? name : own.uid;
  const gid = /^\d+$/.test(group) ? group : own.gid;
  const accounts = passwd.split("\n").map((line) => line.split(":"));
  if (accounts.some((fields) => fields[numeric ? 2 : 0] === name)) return { user, mounts: [] };
  // First, so that it is the name found for its uid.
  const content = `${numeric ? "freshet" : name}:x:${uid}:${gid}::/tmp:/bin/sh\n${passwd}`;
  const folder = join(host.settings.workDir, "accounts");
  const source = join(folder, createHash("sha256").update(content).digest("hex"));
  mkdirSync(folder, { recursive: true });
  if (!existsSync(source)) writeFileSync(source, content, { mode: 0o644 });
  return { user: `${uid}:${gid}`, mounts: [{ source, target: "/etc/passwd", readOnly: true }] };
}

/** From a container that is never started. */
function readPasswd(host: Host, image: string): Promise<string> {
  return host.shared(Docker).withContainer(
    { Image: image, Entrypoint: ["none"] },
    () => false,
    async (container) => {
      const archive = await container.getArchive({ path: "/etc/passwd" }).catch(unlessStatus(404));
      const chunks: Buffer[] = [];
      const parser = new Parser({ onReadEntry: (entry) => entry.on("data", (chunk) => chunks.push(chunk)) });
      if (archive) parser.end(await buffer(archive));
      return Buffer.concat(chunks).toString();
    },
  );
}
