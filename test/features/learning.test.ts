import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readGraph, readPlacement } from "@freshet/graph/record-reader";
import { afterAll, beforeAll, expect, it } from "vitest";
import { freshet } from "../support/cli.ts";
import { bash as anywhere, data, file, type Spec } from "../support/specs.ts";
import { type Stack, startStack } from "../support/stack.ts";
import { until } from "../support/until.ts";

let stack: Stack;

beforeAll(async () => {
  stack = await startStack(["--agents", "2", "--cores", "1"]);
});

afterAll(() => stack.stop());

/** All apps take turns on one core. */
function bash(oid: string, command: string, keys: Spec = {}): Spec {
  return anywhere(oid, command, { node: "agent-0", ...keys });
}

async function startOrder(session: string): Promise<string[]> {
  const apps = await stack.client.drops(session, { isApp: true });
  return apps.sort((a, b) => a.startedAt - b.startedAt).map(({ oid }) => oid);
}

it("starts the long app first in a second run, and leaves the stored graph as it was", async () => {
  const graph = (salt: string): Spec[] => [
    bash("short", "true", { inputs: ["salt"] }),
    bash("stated", "true", { inputs: ["salt"], weight: 0.0001 }),
    bash("long", "sleep 0.5; head -c 1000000 /dev/zero > {out}", { inputs: ["salt"], outputs: ["out"] }),
    file("out"),
    data("salt", undefined, { pydata: salt, node: "agent-1" }),
  ];
  const first = (await stack.run(graph("1"))).session;
  expect((await readPlacement(stack.client.catalog, first.planId)).weights).toBeUndefined();
  const second = (await stack.run(graph("2"))).session;
  expect(await startOrder(second.id)).toEqual(["long", "short", "stated"]);

  const { catalog } = stack.client;
  const [, stated, long, out] = (await readPlacement(catalog, second.planId)).weights ?? [];
  expect([stated, out]).toEqual([0.0001, 0.01]);
  expect(long).toBeGreaterThanOrEqual(0.5);
  expect([...(await readGraph(catalog, second.id)).weights]).toEqual([0, 0.0001, 0, 0, 0]);

  const edited = (await stack.run([bash("long", "sleep 0")])).session;
  expect((await readPlacement(catalog, edited.planId)).weights).toBeUndefined();
});

it("prefers the siblings of an app that turned out to be long", async () => {
  const quick = (oid: string): Spec => bash(oid, "true", { name: "quick" });
  const slow = (oid: string): Spec => bash(oid, "sleep 0.4", { name: "slow" });
  const { session } = await stack.run([quick("a"), slow("b"), quick("c"), slow("d")]);
  expect(await startOrder(session.id)).toEqual(["a", "b", "d", "c"]);
});

it("keeps to the user's order whatever the siblings took", async () => {
  const quick = (oid: string, start_priority: number): Spec => bash(oid, "true", { name: "first", start_priority });
  const slow = (oid: string, start_priority: number): Spec => bash(oid, "sleep 0.2", { name: "then", start_priority });
  const { session } = await stack.run([quick("a", 4), slow("b", 3), quick("c", 2), slow("d", 1)]);
  expect(await startOrder(session.id)).toEqual(["a", "b", "c", "d"]);
});

it("shows the time left only when there is something to go on", async () => {
  const gate = join(stack.cwd, "gate");
  const wait = `until [ -e ${gate} ]; do sleep 0.05; done`;
  const status = async (session: string): Promise<string> => {
    await until("it runs", async () => (await stack.client.drops(session)).some(({ startedAt }) => startedAt > 0));
    return (await freshet(["status", session], { cwd: stack.cwd })).stdout;
  };
  const unknown = await stack.submit([bash("unknown", wait)]);
  expect(await status(unknown)).not.toContain("left");
  await stack.client.cancel(unknown);
  const stated = await stack.submit([bash("stated", wait, { weight: 7000 })]);
  expect(await status(stated)).toMatch(/It has about 1 h 5\d min left\./);
  writeFileSync(gate, "");
  await stack.outcome(stated);
});
