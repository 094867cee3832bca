import { splitWords } from "@freshet/pegasus/syntax/words";
import type { Job } from "@freshet/pegasus/workflow";

/** What a sub-workflow's job says to `pegasus-plan`, as far as it has a meaning here. */
export interface PlannerArguments {
  conf?: string;
  properties: Record<string, string>;
  sites: string[];
  outputSites: string[];
  inputDirs: string[];
  outputDir?: string;
  force: boolean;
}

export function plannerArguments(job: Job): PlannerArguments {
  const words = splitWords(job.arguments).flatMap((word) => /^(--[\w-]+)=(.*)$/s.exec(word)?.slice(1) ?? word);
  const values = (...flags: string[]): string[] => words.filter((_, index) => flags.includes(words[index - 1]));
  const lists = (...flags: string[]): string[] => values(...flags).flatMap((value) => value.split(","));
  const definitions = words.flatMap((word) => {
    const [, key, value] = /^-D([^=]+)=(.*)$/s.exec(word) ?? [];
    return key ? [[key, value]] : [];
  });
  return {
    conf: values("--conf").at(-1),
    properties: Object.fromEntries(definitions),
    sites: lists("--sites", "-s"),
    outputSites: lists("--output-sites", "--output-site", "--output", "-o"),
    inputDirs: lists("--input-dir", "-I"),
    outputDir: values("--output-dir", "-O").at(-1),
    force: words.includes("--force") || words.includes("-f"),
  };
}
