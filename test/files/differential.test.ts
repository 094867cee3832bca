import { expect, it } from "vitest";
import { runRound, SEEDS_PER_ROUND } from "./round.ts";
import { hasMountNamespaces } from "./site.ts";

const FIRST_ROUND = Math.floor(Number(process.env.FRESHET_FILE_FIRST_SEED ?? 0) / SEEDS_PER_ROUND);
const ROUNDS = Math.ceil(Number(process.env.FRESHET_FILE_SEEDS ?? 60) / SEEDS_PER_ROUND);
const rounds = Array.from({ length: ROUNDS }, (_, at) => FIRST_ROUND + at);

it.skipIf(!hasMountNamespaces).each(rounds)(
  "the random pipelines of round %i give the model's bytes through faults",
  { timeout: 900_000 },
  async (round) => {
    const { faults, verdicts } = await runRound(round);
    const remarks = verdicts.filter(({ findings }) => findings.length > 0);
    if (process.env.FRESHET_FILE_SEEDS) console.log(JSON.stringify({ round, faults, remarks }));
    expect(verdicts.filter(({ outcome }) => outcome === "wrong")).toEqual([]);
    // Stopping is right only where a saved copy went with an agent's work folder.
    const mayStop = faults.some((fault) => fault.startsWith("wipe"));
    expect(verdicts.filter(({ outcome }) => outcome === "stopped" && !mayStop)).toEqual([]);
  },
);
