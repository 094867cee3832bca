import { existsSync, readFileSync, writeFileSync } from "node:fs";
import type { ServerResponse } from "node:http";
import { join } from "node:path";
import type { AppContext } from "@freshet/components/app";
import { testHost } from "@freshet/test/component-checks";
import { serveHttp } from "@freshet/test/http-server";
import { scratchDir } from "@freshet/test/scratch";
import { expect, it } from "vitest";
import { stageInApp } from "./stage-in.ts";

it("copies a local file while downloads wait for a slow server, and opens no file for those that wait", async () => {
  const held: ServerResponse[] = [];
  let slow = true;
  const { url } = await serveHttp((_, response) => (slow ? held.push(response) : response.end("remote")));
  const app = stageInApp(testHost());
  const folder = scratchDir();
  const { signal } = new AbortController();
  function stage(location: string, target: string): void | Promise<void> {
    const outputs = [{ asFile: async () => target }];
    const context = { values: { replicas: [{ location }] }, outputs, signal, record() {} };
    return app.run(context as unknown as AppContext<never>);
  }

  const targets = Array.from({ length: 20 }, (_, index) => join(folder, `download-${index}`));
  const downloads = targets.map((target) => stage(url, target));
  await expect.poll(() => held.length, { timeout: 30_000 }).toBe(8);
  writeFileSync(join(folder, "source"), "local");
  await stage(join(folder, "source"), join(folder, "copy"));
  expect(readFileSync(join(folder, "copy"), "utf8")).toBe("local");
  expect(targets.filter(existsSync)).toEqual([]);

  slow = false;
  for (const response of held) response.end();
  await Promise.all(downloads);
  const contents = targets.map((target) => readFileSync(target, "utf8")).sort();
  expect(contents).toEqual([...Array(8).fill(""), ...Array(12).fill("remote")]);
});
