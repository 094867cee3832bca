import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SessionState } from "@freshet/api/session";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { startFreshet } from "../support/cli.ts";
import { bash, file } from "../support/specs.ts";
import { type Stack, startStack } from "../support/stack.ts";
import { until } from "../support/until.ts";

describe("two agents of one core", () => {
  let stack: Stack;
  const inFolder = (name: string): string => join(stack.cwd, name);
  beforeAll(async () => {
    stack = await startStack(["--agents", "2", "--cores", "1"]);
  });
  afterAll(() => stack.stop());

  it("pass over the one that another session holds, unless told to keep to the plan", async () => {
    const hold = `touch ${inFolder("held")}; until [ -e ${inFolder("release")} ]; do sleep 0.05; done`;
    const holder = await stack.submit([bash("holder", hold, { node: "agent-0" })]);
    await until("the first agent is taken", () => existsSync(inFolder("held")));
    const numbers = [0, 1, 2, 3];
    const graph = numbers.flatMap((n) => [
      bash(`make${n}`, `echo made ${n}; printf ${n} > %o0`, { outputs: [`part${n}`] }),
      file(`part${n}`, n % 2 ? { filepath: `part${n}.txt` } : {}),
      bash(`double${n}`, "cat %i0 %i0 > %o0", { inputs: [`part${n}`], outputs: [`whole${n}`] }),
      file(`whole${n}`),
    ]);
    writeFileSync(inFolder("graph.json"), JSON.stringify(graph));
    const freshet = async (...args: string[]): Promise<string> => {
      const command = startFreshet(args, { cwd: stack.cwd });
      await command.ended;
      return command.output.stdout;
    };
    await freshet("submit", "graph.json", "--session", "strict", "--no-balance");

    const { session, nodes, text } = await stack.run(graph);
    expect([session.state, session.epoch]).toEqual([SessionState.FINISHED, 1]);
    expect(new Set(Object.values(nodes))).toEqual(new Set(["agent-1"]));
    expect(await Promise.all(numbers.map((n) => text(`whole${n}`)))).toEqual(["00", "11", "22", "33"]);
    expect((await stack.client.session("strict")).state).toBe(SessionState.RUNNING);

    writeFileSync(inFolder("release"), "");
    const strict = await stack.outcome("strict");
    const moved = numbers.find((n) => strict.nodes[`make${n}`] === "agent-0");
    expect(await freshet("logs", session.id, `make${moved}`)).toContain(`made ${moved}`);
    await stack.outcome(holder);
  });

  it("try an app no more often than it allows, although its agent is drained between two tries", async () => {
    const tries = inFolder("tries");
    const id = await stack.submit([bash("flaky", `echo >> ${tries}; exit 1`, { n_tries: 2, retry_delay: 300 })]);
    const { node } = await until("it has failed once", async () => {
      const [{ attempts }] = await stack.client.drops(id);
      return attempts.find(({ error }) => error);
    });
    await stack.client.scheduler.drainAgent({ agent: node });
    const { states, nodes } = await stack.outcome(id);
    expect([states.flaky, readFileSync(tries, "utf8")]).toEqual(["ERROR", "\n\n"]);
    expect(nodes.flaky).not.toBe(node);
  });
});
