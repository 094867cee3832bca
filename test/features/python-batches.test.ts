import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { SessionState } from "@freshet/api/session";
import { collect } from "@freshet/rpc/streams";
import { app, CLASSES, data, type Spec } from "@freshet/test/specs";
import { type Stack, startStack } from "@freshet/test/stack";
import { until } from "@freshet/test/until";
import { afterAll, beforeAll, describe, expect, it } from "vitest";

let stack: Stack;
beforeAll(async () => {
  stack = await startStack(["--cores", "2"]);
});
afterAll(() => stack.stop());

const CALLS = 400;
/** By then the calls have long proved brief, and come in batches. */
const ODD_ONE = 250;

/** Calls of one function, which notes its number `n` in a file and then runs `body`. */
function calls(notes: string, body: string): Spec[] {
  const func_code = `
import os, sys, time
def call():
    n = int(os.environ["DLG_UID"][1:])
    with open(${JSON.stringify(join(stack.cwd, notes))}, "a") as notes: notes.write(f"{n}\\n")
    ${body}
    return str(n)`;
  return Array.from({ length: CALLS }, (_, n) => [
    app(`c${n}`, CLASSES.python, { func_code, output_parser: "utf-8", outputs: [`r${n}`] }),
    data(`r${n}`),
  ]).flat();
}

function noted(notes: string): number[] {
  const file = join(stack.cwd, notes);
  const lines = existsSync(file) ? readFileSync(file, "utf8").trim().split("\n") : [];
  return lines.map(Number).sort((a, b) => a - b);
}

const EACH_ONCE = [...Array(CALLS).keys()];

describe("brief Python calls", () => {
  it("keep their own results, logs and failures, also when one kills the worker", async () => {
    const body = `print("out", n); print("err", n, file=sys.stderr); assert n != ${ODD_ONE + 50}; n == ${ODD_ONE} and os._exit(3)`;
    const { session, states, text } = await stack.run(calls("mixed", body), { keepData: true });
    expect(Object.keys(states).filter((oid) => oid[0] === "c" && states[oid] !== "COMPLETED")).toEqual([
      "c250",
      "c300",
    ]);
    expect(noted("mixed")).toEqual(EACH_ONCE);
    for (const n of [249, 251, 252, 299, 301, 350]) {
      const log = async (stderr: boolean): Promise<string> =>
        Buffer.concat(await collect(stack.client.log(session.id, `c${n}`, { stderr }))).toString();
      expect([await text(`r${n}`), await log(false), await log(true)]).toEqual([`${n}`, `out ${n}\n`, `err ${n}\n`]);
    }
  });

  it("do not wait behind one that turns out slow, which can still be cancelled", async () => {
    const id = await stack.submit(calls("slow", `n == ${ODD_ONE} and time.sleep(600)`));
    await until("all others have ended", async () => (await stack.client.session(id)).apps?.completed === CALLS - 1);
    await stack.client.scheduler.cancelSession({ session: id });
    expect((await stack.outcome(id)).session.state).toBe(SessionState.CANCELLED);
    expect(noted("slow")).toEqual(EACH_ONCE);
  });

  it("keep their time limits", async () => {
    const { states } = await stack.run(
      calls("limited", `n == ${ODD_ONE} and time.sleep(600)`).map((spec) =>
        spec.oid === `c${ODD_ONE}` ? { ...spec, time_limit: 0.2 } : spec,
      ),
    );
    expect(Object.keys(states).filter((oid) => states[oid] !== "COMPLETED")).toEqual(["c250", "r250"]);
  });
});
