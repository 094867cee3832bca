import { SessionState } from "@freshet/api/session";
import { pause } from "@freshet/rpc/retry";
import { expect, it, onTestFinished, vi } from "vitest";
import { Random } from "../support/random.ts";
import { Clock } from "./clock.ts";
import { randomWorkflow } from "./workflow.ts";
import { SCHEDULERS, SESSION, World } from "./world.ts";

it("cancels a session whose deployment takes long, as when an image is pulled", async () => {
  const clock = new Clock();
  onTestFinished(clock.install());
  const random = new Random(1);
  const world = new World(randomWorkflow(random), random);
  for (const name of [SCHEDULERS[0], "agent-0"]) world.start(name);
  for (const { runners } of world.agents.values())
    vi.spyOn(runners, "deploy").mockImplementation((_, signal) => pause(3_600_000, signal));
  const user = world.schedulerFor({ name: "user", dead: false });
  await clock.run(300);
  void user.deploySession({ session: SESSION });
  await clock.run(5_000);
  expect(world.catalog.state).toBe(SessionState.DEPLOYING);
  void user.cancelSession({ session: SESSION });
  await clock.run(3_000);
  expect([world.catalog.state, world.errors]).toEqual([SessionState.CANCELLED, []]);
});
