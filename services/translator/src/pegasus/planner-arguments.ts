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
  transformationsDir?: string;
  relativeDir?: string;
  cluster: string[];
  /** Replica catalogs, each after the flag with which `freshet run` takes it. */
  catalogs: [flag: string, path: string][];
  force: boolean;
  noCleanup: boolean;
  /** The flags that are neither honoured nor without meaning. */
  unknown: string[];
}

/** They say how Pegasus would name, place and log its own files. */
const WITHOUT_MEANING =
  /^(-D.*|-X.*|-[vq]+|-r.*|-[bgjS]|--(basename|job-prefix|group|dir|relative-submit-dir|randomdir|staging-site|verbose|quiet|force-replan|submit|json))$/;

export function plannerArguments(job: Job): PlannerArguments {
  const words = splitWords(job.arguments).flatMap((word) => /^(--[\w-]+)=(.*)$/s.exec(word)?.slice(1) ?? word);
  const known = new Set<string>();
  function places(...flags: string[]): number[] {
    for (const flag of flags) known.add(flag);
    return [...words.keys()].filter((index) => flags.includes(words[index]));
  }
  const values = (...flags: string[]): string[] => places(...flags).flatMap((index) => words[index + 1] ?? []);
  const lists = (...flags: string[]): string[] => values(...flags).flatMap((value) => value.split(","));
  const catalogs = (flag: string, ...others: string[]): [string, string][] =>
    lists(flag, ...others).map((path) => [flag, path]);
  const definitions = words.flatMap((word) => {
    const [, key, value] = /^-D([^=]+)=(.*)$/s.exec(word) ?? [];
    return key ? [[key, value]] : [];
  });
  const [cleanup, noCleanup] = [values("--cleanup").at(-1), places("--nocleanup", "-n")];
  return {
    conf: values("--conf").at(-1),
    properties: Object.fromEntries(definitions),
    sites: lists("--sites", "-s"),
    outputSites: lists("--output-sites", "--output-site", "--output", "-o"),
    inputDirs: lists("--input-dir", "-I"),
    outputDir: values("--output-dir", "-O").at(-1),
    transformationsDir: values("--transformations-dir", "-t").at(-1),
    relativeDir: values("--relative-dir").at(-1),
    cluster: lists("--cluster", "-C"),
    catalogs: [...catalogs("--cache", "-c"), ...catalogs("--inherited-rc-files")],
    force: places("--force", "-f").length > 0,
    noCleanup: cleanup === "none" || noCleanup.length > 0,
    unknown: words.filter((word) => word.startsWith("-") && !known.has(word) && !WITHOUT_MEANING.test(word)),
  };
}
