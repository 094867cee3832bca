import { expect, it } from "vitest";
import { stepEnvironment } from "./agent-step.ts";
import type { LaunchFlags } from "./flags.ts";
import { sbatchOptions } from "./submit.ts";

it.each([
  [{}, {}, ["--mem=0"]],
  [{ memory: 2 ** 30 }, {}, ["--mem=1024M"]],
  [{ cores: 4 }, {}, []],
  [{ sbatch: ["--mem-per-cpu=2G"] }, {}, ["--mem-per-cpu=2G"]],
  [{}, { SBATCH_MEM_PER_CPU: "2G" }, []],
])("asks for memory with %j and %j as %j", (flags, env, expected) => {
  const options = sbatchOptions({ stateDir: "state", nodes: 2, ...flags } as LaunchFlags, env);
  expect(options.filter((option) => option.startsWith("--mem"))).toEqual(expected);
});

it.each([
  [{ cores: 4, gpus: "2" }, {}, ["--gres=gpu:2"]],
  [{ gpus: "2" }, {}, []],
  [{ cores: 4, gpus: "3," }, {}, []],
  [{ cores: 4, gpus: "2", sbatch: ["--gres=gpu:a100:2"] }, {}, ["--gres=gpu:a100:2"]],
  [{ cores: 4, gpus: "2" }, { SBATCH_GPUS_PER_NODE: "2" }, []],
])("asks for GPUs with %j and %j as %j", (flags, env, expected) => {
  const options = sbatchOptions({ stateDir: "state", nodes: 2, ...flags } as LaunchFlags, env);
  expect(options.filter((option) => option.startsWith("--gres"))).toEqual(expected);
});

it("keeps the size of the allocation's tasks from the agents' step", () => {
  const job = { SLURM_JOB_ID: "7", SLURM_MEM_PER_CPU: "500" };
  const tasks = { SLURM_CPUS_PER_TASK: "4", SRUN_CPUS_PER_TASK: "4", SLURM_TRES_PER_TASK: "cpu=4" };
  expect(stepEnvironment({ ...job, ...tasks })).toEqual({ ...job, SLURM_OVERLAP: "1" });
});
