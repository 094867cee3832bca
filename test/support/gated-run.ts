import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { type CliOptions, type RunningCli, startFreshet } from "./cli.ts";
import { scratchDir } from "./scratch.ts";
import { bash, file } from "./specs.ts";
import { until } from "./until.ts";

export interface GatedFolder {
  cwd: string;
  /** Resolves once the second app of `gated.json` waits. */
  atGate(): Promise<unknown>;
  openGate(): void;
  /** Starts `freshet` here. It is killed at the end of the test. */
  start(args: string[], options?: Omit<CliOptions, "cwd">): RunningCli;
}

/**
 * A folder with two graphs. In `gated.json`, three apps each add their name to the file `ran`, the second waits at a
 * gate, and the drop `result` gets "first". `quick.json` has one app, which writes "quick" to `result`. Past the
 * gate, the second app needs `roomBytes` of the disk for a moment.
 */
export function gatedFolder(roomBytes = 0): GatedFolder {
  const cwd = scratchDir();
  const wait = `touch ${cwd}/waiting; until [ -e ${cwd}/gate ] || [ ! -d ${cwd} ]; do sleep 0.05; done`;
  const work = `echo second >> ${cwd}/ran; head -c ${roomBytes} /dev/zero > %o0 && cat %i0 > %o0`;
  const gated = [
    bash("first", `echo first >> ${cwd}/ran; echo first > %o0`, { outputs: ["a"] }),
    bash("second", `echo at the gate; ${wait}; ${work}`, { inputs: ["a"], outputs: ["b"] }),
    bash("third", `echo third >> ${cwd}/ran; cat %i0 > %o0`, { inputs: ["b"], outputs: ["result"] }),
    ...["a", "b", "result"].map((oid) => file(oid)),
  ];
  const quick = [bash("only", "echo quick > %o0", { outputs: ["result"] }), file("result")];
  writeFileSync(join(cwd, "gated.json"), JSON.stringify(gated));
  writeFileSync(join(cwd, "quick.json"), JSON.stringify(quick));
  return {
    cwd,
    atGate: () => until("the run is at the gate", () => existsSync(join(cwd, "waiting"))),
    openGate: () => writeFileSync(join(cwd, "gate"), ""),
    start(args, options) {
      const cli = startFreshet(args, { ...options, cwd });
      onTestFinished(async () => {
        cli.child.kill("SIGKILL");
        await cli.ended;
      });
      return cli;
    },
  };
}
