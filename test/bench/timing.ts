import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SessionState } from "@freshet/api/session";
import { freshet } from "../support/cli.ts";
import type { Spec } from "../support/specs.ts";
import type { Stack } from "../support/stack.ts";
import { median, repeat, secondsOf } from "./figure.ts";

export interface Timing {
  /** From submission to the committed end. */
  run: number;
  /** That, and reading the file before it. */
  withReading: number;
}

const appsIn = (specs: Spec[]): number => specs.filter(({ categoryType }) => categoryType === "Application").length;

function medianTiming(timings: Timing[]): Timing {
  return {
    run: median(timings.map(({ run }) => run)),
    withReading: median(timings.map(({ withReading }) => withReading)),
  };
}

/** `freshet run` as shipped, each time in a new state folder. */
export async function timeEmbedded(
  scratch: string,
  specs: Spec[],
  rounds: number,
): Promise<Timing & { peakMiB: number }> {
  const file = join(mkdtempSync(join(scratch, "graph-")), "graph.json");
  writeFileSync(file, JSON.stringify(specs));
  const env = {
    NODE_OPTIONS: "--import=data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))",
  };
  const results = await repeat(rounds, async () => {
    const { stdout, stderr } = await freshet(["run", file, "--json"], { cwd: mkdtempSync(join(scratch, "run-")), env });
    const { seconds, translateSeconds, drops } = JSON.parse(stdout);
    const completed = drops.filter(({ status }: { status: string }) => status === "COMPLETED").length;
    if (completed !== specs.length) throw new Error(`only ${completed} of ${specs.length} drops completed: ${stderr}`);
    return {
      run: seconds,
      withReading: seconds + translateSeconds,
      peakMiB: Number(stderr.trim().split("\n").at(-1)) / 1024,
    };
  });
  return { ...medianTiming(results), peakMiB: Math.max(...results.map(({ peakMiB }) => peakMiB)) };
}

export async function timeOnStack({ client }: Stack, specs: Spec[], rounds: number): Promise<Timing> {
  const content = JSON.stringify(specs);
  const results = await repeat(rounds, async () => {
    const start = performance.now();
    const translated = await client.translate({ name: "graph.json", content });
    const run = await secondsOf(async () => {
      const { state, apps } = await client.wait((await client.submit(translated)).session.id);
      if (state !== SessionState.FINISHED || apps?.completed !== appsIn(specs))
        throw new Error("the session did not finish");
    });
    return { run, withReading: (performance.now() - start) / 1000 };
  });
  return medianTiming(results);
}
