import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { ReplicaCatalogServiceDefinition } from "@freshet/api/replica_catalog";
import { SessionState } from "@freshet/api/session";
import { Replicas } from "@freshet/client/replicas";
import { installedPath } from "@freshet/installation/paths";
import { collect } from "@freshet/rpc/streams";
import postgres from "postgres";
import { describe, expect, it, onTestFinished } from "vitest";
import { startNats } from "../support/nats.ts";
import { startPostgres } from "../support/postgres.ts";
import { scratchDir } from "../support/scratch.ts";
import { type Stack, startStack } from "../support/stack.ts";

const STORED = installedPath("test/fixtures/stored");
const RELEASES = readdirSync(STORED).filter((name) => /^\d/.test(name));

async function expectWholeRecord({ client, outcome }: Stack): Promise<void> {
  const sessions = (await client.sessions()).map(({ id, state, apps }) => [id, state, apps?.completed]);
  expect(sessions).toEqual([
    ["failed", SessionState.FAILED, 1],
    ["finished", SessionState.FINISHED, 3],
  ]);
  expect((await client.drop("finished", "fussy")).attempts).toMatchObject([{ exitCode: 1 }, { exitCode: 0 }]);
  expect(await new Replicas(client.connect(ReplicaCatalogServiceDefinition)).pfnAt("sky.fits", "local")).toBe(
    "file:///data/sky.fits",
  );
  expect(await client.session("failed")).toMatchObject({ apps: { error: 2 }, appsNotRun: 1 });
  await client.resume("failed");
  expect(await (await outcome("failed")).text("result")).toBe("Hello World");
}

describe.each(RELEASES)("what release %s stored", (release) => {
  it("opens as a state folder, with its data and logs", async () => {
    const cwd = scratchDir();
    execFileSync("tar", ["-xzf", join(STORED, release, "state.tar.gz"), "-C", cwd]);
    const stack = await startStack([], {}, cwd);
    onTestFinished(stack.stop);
    await expectWholeRecord(stack);
    expect(await (await stack.outcome("finished")).text("result")).toBe("Hello World");
    expect(Buffer.concat(await collect(stack.client.log("finished", "fussy"))).toString()).toBe("attempt 2\n");
    // Its output was still there, so it did not run again.
    expect((await stack.client.drop("failed", "greet")).attempts).toHaveLength(1);
  });

  it("opens as a database dump", async () => {
    const [nats, server] = await Promise.all([startNats(), startPostgres()]);
    onTestFinished(() => Promise.all([nats.stop(), server.stop()]).then(() => undefined));
    const sql = postgres(server.url, { max: 1 });
    await sql.unsafe(gunzipSync(readFileSync(join(STORED, release, "database.sql.gz"))).toString());
    await sql.end();
    const stack = await startStack(["--nats", nats.url, "--database", server.url]);
    onTestFinished(stack.stop);
    await expectWholeRecord(stack);
  });
});
