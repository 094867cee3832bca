import { readdirSync } from "node:fs";
import { inputError } from "@freshet/input/problems";
import { InvalidArgumentError } from "commander";

const COUNT = /^\d+$/;
const MOST_GPUS = 1_024;

function idsIn(list: string): string[] {
  return list.split(",").flatMap((id) => id.trim() || []);
}

/** Checks the value of `--gpus`: a count, or ids with commas between. */
export function gpuChoice(text: string): string {
  const ids = idsIn(text);
  const isList = ids.length > 0 && ids.every((id) => /^(\d+|(GPU|MIG)-[\w/-]+)$/.test(id));
  if (COUNT.test(text) ? Number(text) <= MOST_GPUS : isList && new Set(ids).size === ids.length) return text;
  throw new InvalidArgumentError(
    `Give a count up to ${MOST_GPUS}, or different ids such as 0,2 or GPU-8932f937. Write a lone id with a comma: 3,`,
  );
}

/** The GPUs that this process may use. */
export function visibleGpus(variable = process.env.CUDA_VISIBLE_DEVICES, deviceFolder = "/dev"): string[] {
  if (variable === undefined) {
    // CUDA numbers the devices that it can open from 0, whatever their files are called.
    const files = readdirSync(deviceFolder).filter((name) => /^nvidia\d+$/.test(name));
    return files.map((_, number) => String(number));
  }
  // CUDA ignores what follows an invalid id, so -1 and Slurm's NoDevFiles both mean none.
  const ids = idsIn(variable);
  const invalid = ids.findIndex((id) => !/^(\d+$|GPU-|MIG-)/.test(id));
  return [...new Set(invalid < 0 ? ids : ids.slice(0, invalid))];
}

/**
 * The GPUs of each of the agents on this machine, so that no two offer the same device. A count is
 * each agent's. A list, or all that is visible, is dealt out among them.
 */
export function dealGpus(choice: string | undefined, agents: number, visible = visibleGpus()): string[][] {
  const ids = choice === undefined ? visible : COUNT.test(choice) ? first(Number(choice) * agents) : idsIn(choice);
  return Array.from({ length: agents }, (_, agent) => ids.filter((_id, at) => at % agents === agent));

  function first(count: number): string[] {
    if (visible.length === 0) return Array.from({ length: count }, (_, number) => String(number));
    if (count <= visible.length) return visible.slice(0, count);
    throw inputError(
      `--gpus ${choice} needs ${count} GPUs${agents > 1 ? ` for ${agents} agents` : ""}, but only ${visible.join(",")} can be seen`,
      "Lower it, or list the ids, as in --gpus 0,1.",
    );
  }
}

/** The flags for each of several agents on this machine. */
export function withOwnGpus<Flags extends { gpus?: string }>(flags: Flags, agents: number): Flags[] {
  return dealGpus(flags.gpus, agents).map((ids) => ({ ...flags, gpus: ids.length > 0 ? `${ids.join()},` : "0" }));
}
