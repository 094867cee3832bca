import { expect, it } from "vitest";
import { judgeStart } from "./term.ts";

const term = { endsAt: 100_000, longestSeconds: 90 };

it.each([
  ["fits", 30, 0, 60, "start"],
  ["does not fit", 30, 0, 80, "defer"],
  ["is cut short by its limit", 300, 10, 80, "start"],
  ["has only a limit, which does not fit", 0, 30, 80, "defer"],
  ["has a limit that does not fit, beside an editor's default weight", 5, 30, 80, "defer"],
  ["has a limit beyond any job, on a fresh agent", 0, 9_000, 5, "start"],
  ["has a limit beyond any job, on an older agent", 0, 9_000, 20, "defer"],
  ["says nothing, just before the end", 0, 0, 99, "start"],
  ["says nothing, after the end", 0, 0, 100, "defer"],
  ["no job can run", 200, 0, 5, { refusal: expect.stringMatching(/200 s, and a job has 90 s.*--time/) }],
])("judges an app that %s", (_, weight, timeLimit, second, verdict) => {
  expect(judgeStart(term, { weight, timeLimit }, 1000 * second)).toEqual(verdict);
});

it("gives a whole job to an app whose learnt weight is beyond any job", () => {
  const duration = { weight: 200, timeLimit: 0, isLearnt: true };
  expect([5_000, 20_000].map((now) => judgeStart(term, duration, now))).toEqual(["start", "defer"]);
});

it("starts anything in a job without a time limit", () => {
  expect(judgeStart({}, { weight: 1e9, timeLimit: 0 }, 0)).toBe("start");
});
