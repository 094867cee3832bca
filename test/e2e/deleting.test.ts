import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ReplicaCatalogServiceDefinition } from "@freshet/api/replica_catalog";
import { SessionState } from "@freshet/api/session";
import { app, bash, CLASSES, file } from "@freshet/test/specs";
import { type Stack, startStack } from "@freshet/test/stack";
import { afterAll, beforeAll, expect, it, vi } from "vitest";

let stack: Stack;
beforeAll(async () => {
  stack = await startStack(["--max-sessions", "2"]);
});
afterAll(() => stack.stop());

/** A session keeps its place for a moment after its end. */
const onceThereIsRoom = <T>(start: () => Promise<T>): Promise<T> => vi.waitFor(start, { timeout: 30_000 });

async function made(session: string): Promise<string> {
  const graph = [bash("w", "echo made > %o0", { outputs: ["out"] }), file("out", { filepath: "out", persist: true })];
  await onceThereIsRoom(() => stack.run(graph, { session }));
  return join(stack.cwd, ".freshet/work/agent-0", session, "out");
}

it("refuses, by every way, to delete a session that holds another's input", async () => {
  const filepath = await made("source");
  await stack.run([file("in", { filepath }), app("r", CLASSES.noOp, { inputs: ["in"] })], { session: "reader" });
  const reason = `${filepath} is an input of session reader`;
  await expect(stack.client.destroy("source")).rejects.toThrow(reason);
  for (const [method, path] of [
    ["DELETE", "/api/sessions/source"],
    ["POST", "/ui/api/sessions/source/destroy"],
  ]) {
    const headers = { authorization: `Bearer ${stack.token}` };
    const answer = await fetch(new URL(path, stack.notice().url), { method, headers });
    expect([answer.ok, await answer.text()]).toEqual([false, expect.stringContaining(reason)]);
  }
  expect(readFileSync(filepath, "utf8")).toBe("made\n");

  await stack.client.destroy("reader");
  expect(await stack.client.destroy("source")).toBeGreaterThan(0);
  expect(existsSync(filepath)).toBe(false);
});

it("refuses to delete a session that holds a registered replica", async () => {
  const path = await made("registered");
  const replicas = [{ lfn: "r", pfn: `file://${path.replace(/out$/, "%6Fut")}` }];
  await stack.client.connect(ReplicaCatalogServiceDefinition).insertReplicas({ replicas });
  await expect(stack.client.destroy("registered")).rejects.toThrow(`${path} is a registered replica`);
  expect(existsSync(path)).toBe(true);
});

it("holds resumed sessions to --max-sessions, also when they come together", async () => {
  const { client } = stack;
  const waiting = [app("wait", CLASSES.sleep, { sleep_time: 600, num_cpus: 0 })];
  const ids = ["a", "b", "c"];
  for (const session of ids) await client.cancel(await onceThereIsRoom(() => stack.submit(waiting, { session })));
  await Promise.allSettled(ids.map((id) => client.resume(id)));
  const isActive = async (id: string): Promise<boolean> => (await client.session(id)).state !== SessionState.CANCELLED;
  const active = await Promise.all(ids.map(isActive));
  expect(active.filter(Boolean)).toHaveLength(2);

  const left = ids[active.indexOf(false)];
  await expect(client.resume(left)).rejects.toThrow("2 sessions are running, which is the limit");
  await client.destroy(ids[active.indexOf(true)]);
  await onceThereIsRoom(() => client.resume(left));
  expect(await isActive(left)).toBe(true);
});
