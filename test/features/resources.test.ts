import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SessionState } from "@freshet/api/session";
import { explain } from "@freshet/client/explain";
import { freshet } from "@freshet/test/cli";
import { app, bash, CLASSES, data, file, type Spec } from "@freshet/test/specs";
import { type Stack, startStack } from "@freshet/test/stack";
import { until } from "@freshet/test/until";
import { afterAll, beforeAll, describe, expect, it } from "vitest";

let stack: Stack;
beforeAll(async () => {
  const flags = ["--agents", "2", "--cores", "4", "--gpus", "2", "--resource", "licence=1"];
  stack = await startStack(flags, { CUDA_VISIBLE_DEVICES: "4,5,6,7" });
});
afterAll(() => stack.stop());

const several = (count: number, make: (oid: string, at: number) => Spec): Spec[] =>
  Array.from({ length: count }, (_, at) => make(`app${at}`, at));

function folder(name: string): string {
  mkdirSync(join(stack.cwd, name));
  return join(stack.cwd, name);
}

const SHOW = `def show():\n import os\n return os.environ.get("CUDA_VISIBLE_DEVICES", "unset")`;

function showing(oid: string, keys: Spec): Spec[] {
  const shared = { node: "agent-0", ...keys };
  return [
    bash(`${oid}-sh`, `printf %s "\${CUDA_VISIBLE_DEVICES-unset}" > %o0`, { ...shared, outputs: [`${oid}-a`] }),
    file(`${oid}-a`),
    app(`${oid}-py`, CLASSES.python, { ...shared, func_code: SHOW, output_parser: "utf-8", outputs: [`${oid}-b`] }),
    data(`${oid}-b`, CLASSES.memory, { persist: true }),
  ];
}

describe("GPUs", () => {
  it("are never held by two apps at once, also across the agents of one machine", async () => {
    const dir = folder("devices");
    const own = `${dir}/$CUDA_VISIBLE_DEVICES`;
    const command = `mkdir ${own}.busy && touch ${own} && sleep 0.1 && rmdir ${own}.busy`;
    const { session } = await stack.run(several(10, (oid) => bash(oid, command, { num_gpus: 1 })));
    expect([session.state, readdirSync(dir).sort()]).toEqual([SessionState.FINISHED, ["4", "5", "6", "7"]]);
  });

  it("are shown to the commands and functions that ask, and hidden from the others", async () => {
    const { text } = await stack.run([...showing("both", { num_gpus: 2 }), ...showing("none", {})]);
    expect(await Promise.all(["both-a", "both-b", "none-a", "none-b"].map(text))).toEqual(["4,6", "4,6", "", ""]);
  });

  it("are used by the apps that were planned for an agent whose own are taken", async () => {
    const gate = join(stack.cwd, "devices-gate");
    const hold = `touch ${gate}.held; until [ -e ${gate} ]; do sleep 0.05; done`;
    const holder = await stack.submit([bash("holder", hold, { node: "agent-0", num_gpus: 2 })]);
    await until("they are taken", () => existsSync(`${gate}.held`));
    const { nodes } = await stack.run(several(8, (oid) => bash(oid, "sleep 0.3", { num_gpus: 2 })));
    expect(new Set(Object.values(nodes))).toEqual(new Set(["agent-1"]));
    writeFileSync(gate, "");
    await stack.outcome(holder);
  });

  it("are left as they are in a session that asks for none", async () => {
    const { text } = await stack.run(showing("plain", {}));
    expect([await text("plain-a"), await text("plain-b")]).toEqual(["4,5,6,7", "4,5,6,7"]);
  });
});

describe("named resources", () => {
  it("appear in nodes and explain", async () => {
    const gate = join(stack.cwd, "gate");
    const keys = { node: "agent-1", memory_mb: 64, num_gpus: 0.5, resources: "licence=1", session_limits: "net=3" };
    const id = await stack.submit(several(2, (oid) => bash(oid, `until [ -e ${gate} ]; do sleep 0.02; done`, keys)));
    await until("the load is reported", async () => (await stack.client.agents())[1].busyGpus > 0);
    expect((await freshet(["nodes"], { cwd: stack.cwd })).stdout).toMatch(/agent-1 .* 0\.5\/2 +licence 1\/1/);
    expect((await explain(stack.client, id, "app1")).causes[0].text).toContain(
      '64.0 MiB of its memory, or 0.5 of its GPUs (0.5 of 2 busy), or 1 of "licence" (1 of 1 busy), or 1 of "net", which the whole session shares',
    );
    writeFileSync(gate, "");
    expect((await stack.outcome(id)).session.state).toBe(SessionState.FINISHED);
  });

  it.each<[Spec, RegExp]>([
    [{ num_gpus: 3 }, /needs 3 GPUs, but the best host open to it, agent-0, has 2/],
    [{ resources: { disk: 1 } }, /needs 1 of "disk", but there is none on agent-0.*--resource disk=1/s],
    [{ resources: { net: 3 }, session_limits: { net: 2 } }, /needs 3 of "net", but the session is limited to 2/],
    [{ resources: { licence: 2 }, session_limits: { licence: 2 } }, /needs 2 of "licence", but the best host.* has 1/],
  ])("refuse %j before the run", async (keys, message) => {
    await expect(stack.submit([bash("greedy", "true", keys)])).rejects.toThrow(message);
  });

  it.each<[string, (at: number) => Spec]>([
    ["an agent's count under a larger limit of the session", () => ({ node: "agent-0", session_limits: "licence=3" })],
    [
      "a session's limit that only another node states",
      (at) => ({ node: `agent-${at % 2}`, resources: "licence=1", ...(at === 0 && { session_limits: "licence=1" }) }),
    ],
  ])("keep to %s", async (name, keysOf) => {
    const busy = join(folder(name.replace(/\W/g, "-")), "busy");
    const command = `mkdir ${busy} && sleep 0.2 && rmdir ${busy}`;
    const { session } = await stack.run(several(4, (oid, at) => bash(oid, command, keysOf(at))));
    expect(session.state).toBe(SessionState.FINISHED);
  });

  it("keep to a session's limit across agents, and through a recovery", async () => {
    const dir = folder("limit");
    const command = `mkdir ${dir}/busy && echo >> ${dir}/ran && until [ -e ${dir}/go ]; do sleep 0.02; done && rmdir ${dir}/busy`;
    const id = await stack.submit(
      several(6, (oid, at) => bash(oid, command, { session_limits: "net=1", node: `agent-${at % 2}` })),
    );
    await until("one runs", () => existsSync(join(dir, "ran")));
    const [holder] = (await stack.client.drops(id)).filter(({ startedAt }) => startedAt > 0);
    const draining = stack.client.drain(holder?.node ?? "agent-0");
    await until("the next epoch runs", async () => (await stack.client.session(id)).epoch > 1);
    await new Promise((resolve) => setTimeout(resolve, 300));
    writeFileSync(join(dir, "go"), "");
    expect((await stack.outcome(id)).session.state).toBe(SessionState.FINISHED);
    expect(readFileSync(join(dir, "ran"), "utf8")).toHaveLength(6);
    await draining;
  });
});
