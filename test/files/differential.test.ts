import { expect, it } from "vitest";
import { runRound, SEEDS_PER_ROUND } from "./round.ts";
import { hasMountNamespaces } from "./site.ts";

const FIRST_ROUND = Math.floor(Number(process.env.FRESHET_FILE_FIRST_SEED ?? 0) / SEEDS_PER_ROUND);
const ROUNDS = Math.ceil(Number(process.env.FRESHET_FILE_SEEDS ?? 60) / SEEDS_PER_ROUND);
const rounds = Array.from({ length: ROUNDS }, (_, at) => FIRST_ROUND + at);

/**
 * Stopping is right where a saved copy went with an agent's work folder. It is also right if a command writes for seconds
 * after its agent has fallen silent, since that could be the user's own edit. A busy machine brings that about now and then.
 */
function mostStops(faults: string[]): number {
  if (faults.some((fault) => fault.startsWith("wipe"))) return SEEDS_PER_ROUND;
  return faults.some((fault) => /kill|pause|restart/.test(fault)) ? 2 : 0;
}

it.skipIf(!hasMountNamespaces).each(rounds)(
  "the random pipelines of round %i give the model's bytes through faults",
  { timeout: 900_000 },
  async (round) => {
    const { faults, verdicts } = await runRound(round);
    const remarks = verdicts.filter(({ findings }) => findings.length > 0);
    if (process.env.FRESHET_FILE_SEEDS) console.log(JSON.stringify({ round, faults, remarks }));
    expect(verdicts.filter(({ outcome }) => outcome === "wrong")).toEqual([]);
    expect(verdicts.filter(({ outcome }) => outcome === "stopped").slice(mostStops(faults))).toEqual([]);
  },
);
