import { mkdtempSync, realpathSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { SessionState } from "@freshet/api/session";
import { signaturesOf } from "@freshet/client/provenance";
import type { Json } from "@freshet/graph/graph";
import { freshet } from "@freshet/test/cli";
import { app, bash, CLASSES, data, type Spec } from "@freshet/test/specs";
import { type Stack, startStack } from "@freshet/test/stack";
import { afterAll, beforeAll, describe, expect, it } from "vitest";

const MODULE = `
import time
from dlg.apps.app_base import BarrierAppDROP

def search(time_limit): time.sleep(0.2)
def dawdle(): time.sleep(60)

class Search(BarrierAppDROP):
    def run(self): time.sleep(self.parameters["time_limit"] + 0.2)
`;
const PLUGIN = `export default { apps: [{
  dropclass: "lab.Search", summary: "Searches.",
  parameters: { time_limit: { type: "number", description: "How long." } },
  run: () => new Promise((resolve) => setTimeout(resolve, 200)),
}] };`;

let stack: Stack;
beforeAll(async () => {
  const cwd = realpathSync(mkdtempSync(join(tmpdir(), "freshet-stack-")));
  writeFileSync(join(cwd, "solvers.py"), MODULE);
  writeFileSync(join(cwd, "plugin.mjs"), PLUGIN);
  stack = await startStack(["--cores", "4", "--memory", "1G", "--plugin", "plugin.mjs"], {}, cwd);
});
afterAll(() => stack.stop());

/** As translators write them: in the table, and once more as keys. */
function given(values: Record<string, Json>): Spec {
  const entries = Object.entries(values).map(([name, value]) => [name, { name, value, usage: "NoPort" }]);
  return { ...values, applicationArgs: Object.fromEntries(entries) };
}

const python = (oid: string, keys: Spec): Spec => app(oid, CLASSES.python, keys);
const BRIEF = given({ time_limit: 0.01 });

describe("an argument with a setting's name", () => {
  it("is left to the app that takes it", async () => {
    const { states } = await stack.run([
      python("inline", { func_code: "import time\ndef f(time_limit): time.sleep(0.2)", ...BRIEF }),
      python("imported", { func_name: "solvers.search", ...BRIEF }),
      python("by-key", { func_name: "solvers.search", time_limit: 0.01 }),
      python("open", { func_code: "import time\ndef f(**rest): time.sleep(0.2)", ...BRIEF }),
      python("odd", { func_code: "def f(num_cpus, n_tries): pass", ...given({ num_cpus: 640, n_tries: "many" }) }),
      app("class", "solvers.Search", BRIEF),
      app("script", "freshet.apps.JsFuncApp", {
        func_code: "({ time_limit }) => new Promise((done) => setTimeout(done, 200))",
        ...BRIEF,
      }),
      app("plugin", "lab.Search", { time_limit: 0.01 }),
      bash("named", "sleep 0.2; test {time_limit} = 0.01", BRIEF),
      bash("appended", "sleep 0.2; true", { argumentPrefix: "--", ...BRIEF }),
    ]);
    expect(Object.entries(states).filter(([, state]) => state !== "COMPLETED")).toEqual([]);
  });

  it("is still the setting for an app that does not take it", async () => {
    const { session } = await stack.run([
      python("imported", { func_name: "solvers.dawdle", ...BRIEF }),
      bash("command", "sleep 60", BRIEF),
      bash("both", "sleep {time_limit}", { ...given({ time_limit: 60 }), time_limit: 0.01 }),
    ]);
    const drops = await stack.client.drops(session.id);
    expect(drops.map(({ error }) => error)).toEqual(Array(3).fill("it ran past its time limit of 0.01 s"));
  });

  it.each(["fields", "n_tries"])("is signed if it is taken: %s", async (name) => {
    const sign = async (command: string, value: number): Promise<string | undefined> => {
      const { session } = await stack.run([bash("a", command, given({ [name]: value }))]);
      return (await signaturesOf(stack.client, session.id)).recompute;
    };
    expect(await sign(`: {${name}}`, 2)).not.toBe(await sign(`: {${name}}`, 3));
    expect(await sign(":", 2)).toBe(await sign(":", 3));
  });

  it("is the app's own in a plan, and in a graph that comes in parts", async () => {
    const graph = [bash("wide", ": {num_cpus}", given({ num_cpus: 640 }))];
    writeFileSync(join(stack.cwd, "wide.json"), JSON.stringify(graph));
    expect(await freshet(["plan", "wide.json"], { cwd: stack.cwd })).toMatchObject({ code: 0 });
    const post = (path: string, body: Json): Promise<Response> =>
      fetch(new URL(`/api/sessions${path}`, stack.notice().url), {
        method: "POST",
        headers: { authorization: `Bearer ${stack.token}`, "content-type": "application/json" },
        body: JSON.stringify(body),
      });
    await post("", { sessionId: "parts" });
    await post("/parts/graph/append", graph);
    await stack.client.scheduler.deploySession({ session: "parts" });
    expect((await stack.outcome("parts")).session.state).toBe(SessionState.FINISHED);
  });
});

describe("num_cpus", () => {
  it("is refused beyond the machine's cores, with the flag that runs it anyway", async () => {
    await expect(stack.run([bash("wide", "true", { num_cpus: 640 })])).rejects.toThrow("give --cores 640");
  });
});

describe("uid", () => {
  it("names a drop over REST", async () => {
    const call = (path: string, body?: Json): Promise<Response> =>
      fetch(new URL(`/api/sessions${path}`, stack.notice().url), {
        headers: { authorization: `Bearer ${stack.token}`, "content-type": "application/json" },
        ...(body !== undefined && { method: "POST", body: JSON.stringify(body) }),
      });
    await call("", { sessionId: "uids" });
    await call("/uids/graph/append", [bash("a", "true", { uid: "first" }), bash("b", "true", { uid: "second" })]);
    expect((await call("/uids/deploy", { completed: "first" })).status).toBe(200);
    expect((await call("/uids/trigger", ["second"])).status).toBe(200);
    expect((await stack.outcome("uids")).session.state).toBe(SessionState.FINISHED);
    expect(await (await call("/uids/graph/drop/second")).json()).toMatchObject({ oid: "b" });
  });
});

describe("memory_mb", () => {
  const alone = (oid: string, keys: Spec): Spec => bash(oid, "mkdir taken && sleep 0.1 && rmdir taken", keys);

  it("is held with or without cores, also when it is written as a size", async () => {
    const { states } = await stack.run([
      alone("a", { memory_mb: "1G" }),
      alone("b", { memory_mb: "600M" }),
      alone("c", { memory_mb: 600, num_cpus: 0 }),
      alone("d", { memory_mb: 600, num_cpus: 0 }),
    ]);
    expect(Object.values(states)).toEqual(Array(4).fill("COMPLETED"));
  });

  it("does not make an app without cores wait for one", async () => {
    const { states } = await stack.run([
      bash("wide", "touch began; until [ -e done ]; do sleep 0.01; done", { num_cpus: 4, time_limit: 30 }),
      bash("first", "until [ -e began ]; do sleep 0.01; done", { num_cpus: 0, outputs: ["then"] }),
      data("then"),
      bash("light", "touch done", { num_cpus: 0, memory_mb: 1, inputs: ["then"] }),
    ]);
    expect(states.wide).toBe("COMPLETED");
  });

  it("is refused before the run if it is no size", async () => {
    await expect(stack.submit([alone("a", { memory_mb: "plenty" })])).rejects.toThrow(
      /node "a": memory_mb cannot be "plenty"/,
    );
  });
});
