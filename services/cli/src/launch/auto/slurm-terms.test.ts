import { expect, it } from "vitest";
import type { LaunchFlags } from "../flags.ts";
import { timetable } from "./job.ts";
import { limitsOf } from "./launcher.ts";
import { commandEnvironment, parseListing } from "./slurm-queue.ts";

const flagsWith = (flags: Partial<LaunchFlags>) => ({ stateDir: "state", ...flags }) as LaunchFlags;

it.each([
  ["PENDING|Priority", "queued"],
  ["PENDING|QOSMaxJobsPerUserLimit", "queued"],
  ["PENDING|ReqNodeNotAvail, Reserved for maintenance", "queued"],
  ["CONFIGURING|None", "queued"],
  ["PENDING|JobHeldAdmin", "stuck"],
  ["PENDING|launch failed requeued held", "stuck"],
  ["PENDING|QOSMaxWallDurationPerJobLimit", "stuck"],
  ["PENDING|PartitionTimeLimit", "stuck"],
  ["RUNNING|None", "started"],
  ["SUSPENDED|None", "started"],
  ["COMPLETING|None", undefined],
])("takes %s for %s", (line, state) => {
  expect(parseListing(`CLUSTER: main\n12|${line}\n`).map((job) => job.state)).toEqual(state ? [state] : []);
});

it("keeps a user's filters from Slurm's commands", () => {
  const kept = { SBATCH_ACCOUNT: "astro", SLURM_CONF: "slurm.conf" };
  expect(commandEnvironment({ ...kept, SQUEUE_STATES: "R", SCANCEL_INTERACTIVE: "1", SBATCH_WAIT: "1" })).toEqual(kept);
});

it.each([
  [{ nodes: 4, maxNodes: 2 }, /more nodes/],
  [{ server: "head:7460" }, /stack of its own/],
  [{ sbatch: ["--array=1-4"] }, /--array=1-4/],
  [{ time: "1", drainBefore: 60 }, /as soon as it starts/],
])("refuses %j", (flags, message) => {
  expect(() => limitsOf(flagsWith(flags))).toThrow(message);
});

it("judges the longest app by the time that was asked for, and not by what one job got", () => {
  expect(timetable(flagsWith({ time: "60", drainBefore: 100 }), 1_000, 0)).toEqual({
    term: { endsAt: 900_000, longestSeconds: 3_150 },
    leaveAt: 975_000,
  });
  expect(timetable(flagsWith({}), Infinity, 0)).toEqual({ term: {}, leaveAt: Infinity });
});
