import { describe, expect, it } from "vitest";
import { Random } from "../support/random.ts";
import { type CalmRun, chains, dealtTo, runCalmly } from "./calm.ts";
import { randomWorkflow } from "./workflow.ts";

const SIX_CHAINS = { count: 6, length: 2, msOf: () => 1_000 };
/** The plan leaves the second agent without a share. */
const LOPSIDED = { agents: 2, cores: 1, plan: dealtTo(1) };

function agentsUsed({ ranOn }: CalmRun): string[] {
  return [...new Set([...ranOn.values()].flat())].sort();
}

describe("balancing", () => {
  it("gives half of the work to an agent without a share, without an epoch or a second reading of the graph", async () => {
    const run = await runCalmly(chains(SIX_CHAINS), LOPSIDED);
    expect(run.seconds).toBeLessThan(8.5);
    expect([run.epochs, run.calls.has("surveyShare"), agentsUsed(run)]).toEqual([1, false, ["agent-0", "agent-1"]]);
    expect([...run.ranOn.values()].map((attempts) => attempts.length)).toEqual(Array(12).fill(1));
  });

  it("takes work from an agent that is ten times slower", async () => {
    const graph = chains({ count: 34, length: 1, msOf: () => 1_000 });
    const slownessOf = (agent: string): number => (agent === "agent-0" ? 10 : 1);
    const run = await runCalmly(graph, { agents: 2, cores: 1, plan: dealtTo(2), slownessOf });
    // The plan would take 170 s.
    expect(run.seconds).toBeLessThan(42);
  });

  it.each([
    ["when it is turned off", SIX_CHAINS, { options: { noBalance: true } }],
    ["for pinned apps", { ...SIX_CHAINS, pinOf: () => "agent-0" }, {}],
    ["for a group", { ...SIX_CHAINS, paramsOf: () => ({ exclusive_force: "together" }) }, {}],
    [
      "for apps of another site",
      { ...SIX_CHAINS, paramsOf: () => ({ execution_site: "far" }) },
      { siteOf: (agent: string) => (agent === "agent-0" ? "far" : "near") },
    ],
  ])("keeps to the plan %s", async (_, shape, conditions) => {
    expect(agentsUsed(await runCalmly(chains(shape), { ...LOPSIDED, ...conditions }))).toEqual(["agent-0"]);
  });

  it("moves a chain whole, and leaves an app whose input would take longer to send than it has to wait", async () => {
    const run = await runCalmly(chains({ ...SIX_CHAINS, count: 7, length: 3 }), { ...LOPSIDED, bytesPerDrop: 2 ** 30 });
    expect([run.fetchedBytes, agentsUsed(run)]).toEqual([0, ["agent-0", "agent-1"]]);
  });

  it("takes an app's used tries along", async () => {
    // The first app fails at once, and its retry then waits behind a long one.
    const paramsOf = (chain: number) => (chain === 0 ? { fails: "always", n_tries: 3, retry_delay: 0.5 } : {});
    const graph = chains({ count: 2, length: 1, msOf: (chain) => chain * 20_000, paramsOf });
    const { ranOn } = await runCalmly(graph, LOPSIDED);
    expect(ranOn.get("app0.0")).toEqual(["agent-0", "agent-1", "agent-1"]);
  });

  it("asks nothing of a single agent", async () => {
    const { calls } = await runCalmly(chains(SIX_CHAINS), { ...LOPSIDED, agents: 1 });
    expect([calls.has("deployShare"), calls.has("reportLoad")]).toEqual([true, false]);
  });

  it("never needs an epoch where nothing fails", async () => {
    let balanced = 0;
    for (let seed = 0; seed < 10; seed++) {
      const { epochs, calls } = await runCalmly(randomWorkflow(new Random(seed)), { agents: 3, cores: 1 });
      expect({ seed, epochs }).toEqual({ seed, epochs: 1 });
      if (calls.has("closeMove")) balanced++;
    }
    expect(balanced).toBeGreaterThan(2);
  });
});
