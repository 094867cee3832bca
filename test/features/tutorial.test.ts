import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { installedPath } from "@freshet/installation/paths";
import { expect, it } from "vitest";
import { scratchDir } from "../support/scratch.ts";

/** A block of commands, and the block of output that the page shows right after it. */
const STEP = /^```sh\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?/gms;
/** What differs between runs: a session's id, a time, and `...` for whatever the page has left out. */
const VARYING = /\d{8}-\d{6}-[\da-f]{6}|[\d.]+ s\b|\.\.\./;
const END_OF_STEP = "-- exit code ";

function patternOf(shown: string): RegExp {
  const literal = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return new RegExp(shown.split(VARYING).map(literal).join(".*"), "s");
}

it("gives what the tutorial shows, step by step in one shell", async () => {
  // The section on Slurm is run by scripts/check-slurm.
  const [page] = readFileSync(installedPath("docs/tutorial.md"), "utf8").split(/^## .*Slurm/m);
  const steps = [...page.matchAll(STEP)].map(([, commands, shown = ""]) => ({ commands, shown }));
  const script = steps.map(({ commands }) => `code=0\n${commands}echo "${END_OF_STEP}$code"\n`);
  const { stdout } = await promisify(execFile)("bash", ["-c", `exec 2>&1; trap 'code=$?' ERR\n${script.join("")}`], {
    cwd: installedPath("."),
    env: { ...process.env, HOME: scratchDir() },
  });
  const outcomes = [...stdout.matchAll(new RegExp(`(.*?)${END_OF_STEP}(\\d+)\n`, "gs"))];
  expect(steps.length).toBeGreaterThan(8);
  expect(outcomes.map(([, printed, code]) => ({ printed, code }))).toEqual(
    steps.map(({ commands, shown }) => ({
      printed: expect.stringMatching(patternOf(shown)),
      code: commands.includes("freshet run") && shown.includes("FAILED") ? "1" : "0",
    })),
  );
}, 300_000);
