import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { runGraph } from "../support/run.ts";
import { app, CLASSES, data, type Spec } from "../support/specs.ts";
import { type Figure, median, repeat } from "./figure.ts";

const CALLS = 5000;
const LARGE_MIB = 256;

/** Many calls of one function, and an app that waits for them all. */
function fan(dropclass: string, code: string, calls: number): Spec[] {
  const results = Array.from({ length: calls }, (_, index) => `result${index}`);
  return [
    ...results.flatMap((oid) => [app(`call-${oid}`, dropclass, { func_code: code, outputs: [oid] }), data(oid)]),
    app("join", CLASSES.noOp, { inputs: results }),
  ];
}

export default async function* benchmark(scratch: string): AsyncGenerator<Figure> {
  let runs = 0;
  async function secondsFor(graph: Spec[]): Promise<number> {
    const times = await repeat(3, async () => {
      const cwd = join(scratch, `run${runs++}`);
      mkdirSync(cwd);
      const { report, stderr } = await runGraph(graph, { cwd });
      if (report.status !== "FINISHED" || report.drops.some(({ status }) => status !== "COMPLETED")) {
        throw new Error(`the run did not complete: ${stderr}`);
      }
      return report.seconds;
    });
    return median(times);
  }

  const python = await secondsFor(fan(CLASSES.python, "def one(): return 1", CALLS));
  yield { name: "call a Python function, record included", value: (python / CALLS) * 1000, unit: "ms", atMost: 0.2 };

  const javaScript = await secondsFor(fan("freshet.apps.JsFuncApp", "() => 1", CALLS));
  yield { name: "call a JavaScript function, record included", value: (javaScript / CALLS) * 1000, unit: "ms" };

  const busy = "def busy(): return sum(range(100_000_000))";
  const [one, two] = [await secondsFor(fan(CLASSES.python, busy, 1)), await secondsFor(fan(CLASSES.python, busy, 2))];
  yield { name: "cores that two busy Python functions use", value: (2 * one) / two, unit: "cores", atLeast: 1.6 };

  const passing = await secondsFor([
    app("make", CLASSES.python, { func_code: `def make(): return b"x" * (${LARGE_MIB} << 20)`, outputs: ["large"] }),
    data("large"),
    app("check", CLASSES.python, { func_code: `def check(x): assert len(x) == ${LARGE_MIB} << 20`, inputs: ["large"] }),
  ]);
  yield { name: "pass a large value between Python functions", value: LARGE_MIB / passing, unit: "MiB/s" };
}
