import { describe, expect, it } from "vitest";
import { simulate } from "./scenario.ts";

const SEEDS_PER_TEST = 50;
/** FRESHET_SIMULATION_SEEDS=1000 runs more; FRESHET_SIMULATION_REPLAY=17 runs that seed alone and prints its trace. */
const SEEDS = Number(process.env.FRESHET_SIMULATION_SEEDS ?? 100);
const REPLAY = process.env.FRESHET_SIMULATION_REPLAY;

describe("schedulers and agents in a simulated storm", () => {
  it("replay a seed exactly", async () => {
    const seed = Number(REPLAY ?? 1);
    const first = await simulate(seed);
    if (REPLAY) console.log(first.trace.join("\n"));
    expect(first.faults).toEqual([]);
    expect(await simulate(seed)).toEqual(first);
  });

  const firstSeeds = Array.from(
    { length: REPLAY ? 0 : Math.ceil(SEEDS / SEEDS_PER_TEST) },
    (_, test) => test * SEEDS_PER_TEST,
  );
  it.each(firstSeeds)(`come to the right result from seed %i on`, async (first) => {
    const wrong: string[] = [];
    let recovered = 0;
    let balanced = 0;
    let struck = 0;
    for (let seed = first; seed < first + SEEDS_PER_TEST; seed++) {
      const { faults, epochs, moves, struckSteps } = await simulate(seed);
      if (faults.length > 0) wrong.push(`seed ${seed}: ${faults[0]}`);
      if (epochs > 1) recovered++;
      if (moves > 0) balanced++;
      if (struckSteps.length > 0) struck++;
    }
    expect(wrong).toEqual([]);
    expect(recovered).toBeGreaterThan(SEEDS_PER_TEST / 4);
    expect(balanced).toBeGreaterThan(SEEDS_PER_TEST / 4);
    expect(struck).toBeGreaterThan(SEEDS_PER_TEST / 10);
  });
});
