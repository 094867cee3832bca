import { lutimesSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { silentLogger } from "@freshet/telemetry/log";
import { scratchDir } from "@freshet/test/scratch";
import { expect, it } from "vitest";
import { Marks } from "./marks.ts";

const marksOf = (agent: string): Marks => new Marks(agent, silentLogger);

it("has another agent remove the mark of one that has died", async () => {
  const [folder, other] = [scratchDir(), marksOf("b")];
  expect([await marksOf("a").firstIn(folder, "t"), await other.firstIn(folder, "t")]).toEqual(["a", "a"]);
  await other.remove("t");
  expect(readdirSync(folder)).toEqual([]);
});

it("makes no mark for a call that arrives after the removal", async () => {
  const [folder, marks] = [scratchDir(), marksOf("a")];
  await marks.remove("t");
  expect([await marks.firstIn(folder, "t"), readdirSync(folder)]).toEqual(["", []]);
});

it("removes what the same agent left before a crash, and no mark of another", async () => {
  const folder = scratchDir();
  for (const agent of ["a", "b"]) {
    await marksOf(agent).firstIn(folder, `of-${agent}`);
    lutimesSync(join(folder, `.freshet-mark-of-${agent}`), 1, 1);
  }
  const restarted = marksOf("a");
  await restarted.firstIn(folder, "t");
  await restarted.remove("t");
  expect(readdirSync(folder)).toEqual([".freshet-mark-of-b"]);
});
