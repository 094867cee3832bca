import { parseSize } from "@freshet/input/sizes";
import type { Profiles } from "@freshet/pegasus/annotations";
import { amountOf } from "@freshet/pegasus/syntax/reading";
import type { Findings } from "./findings.ts";
import { placeOf, type Task } from "./tasks.ts";

type Parser = (text: string) => number | undefined;

export function megabytes(text: string): number | undefined {
  const bytes = parseSize(text, "m");
  return bytes === undefined ? undefined : Math.ceil(bytes / 2 ** 20);
}

export function signed(text: string): number | undefined {
  return /^\s*[+-]?\d+\s*$/.test(text) ? Number(text) : undefined;
}

/** The profiles that apply to one job. */
export class JobProfiles {
  /** The weakest first. */
  readonly layers: readonly Profiles[];
  private readonly task: Task;
  private readonly findings: Findings;

  constructor(task: Task, layers: readonly Profiles[], findings: Findings) {
    this.task = task;
    this.layers = layers;
    this.findings = findings;
  }

  text(namespace: string, key: string): string | undefined {
    for (let index = this.layers.length - 1; index >= 0; index--) {
      const text = this.layers[index][namespace]?.[key];
      if (text !== undefined) return text;
    }
    return undefined;
  }

  amount(namespace: string, key: string, parse: Parser = amountOf): number | undefined {
    const text = this.text(namespace, key);
    const value = text === undefined ? undefined : parse(text);
    if (text !== undefined && value === undefined) {
      const message = `the profile ${namespace}.${key} cannot be "${text}"`;
      this.findings.obstacle({ ...placeOf(this.task), message, remedy: "Give a number." });
    }
    return value;
  }

  /** A number for HTCondor, whose keys have any case. It also takes expressions, which only HTCondor can work out. */
  condorAmount(key: string, parse: Parser = amountOf): number | undefined {
    if (!this.layers.some(({ condor }) => condor)) return undefined;
    const pairs = this.layers.flatMap(({ condor }) => Object.entries(condor ?? {}));
    const text = pairs.findLast(([name]) => name.toLowerCase() === key)?.[1];
    const value = text === undefined ? undefined : parse(text);
    if (text !== undefined && value === undefined) this.findings.ignore(`condor.${key}`);
    return value;
  }
}
