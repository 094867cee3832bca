import type { Json } from "@freshet/graph/graph";
import type { AppSettings } from "@freshet/graph/settings";
import { listed } from "@freshet/input/listing";
import { parseSize } from "@freshet/input/sizes";
import { type Hook, mergeProfiles, type Profiles } from "@freshet/pegasus/annotations";
import { amountOf } from "@freshet/pegasus/syntax/reading";
import { splitWords } from "@freshet/pegasus/syntax/words";
import { formatName } from "@freshet/pegasus/transformation-name";
import type { Job, Use } from "@freshet/pegasus/workflow";
import type { Findings } from "./findings.ts";
import type { Scope } from "./scope.ts";
import type { Placement } from "./site-selection.ts";
import { placeOf, type Task } from "./tasks.ts";

export type JobParams = Record<string, Json | undefined> & {
  -readonly [Name in keyof AppSettings]?: AppSettings[Name];
};

const WITHOUT_MEANING = ["condor", "globus"];

export function isOptional({ optional, link, transfer }: Use): boolean {
  return optional || link === "checkpoint" || (transfer === "optional" && link !== "input");
}

export function cleansUp(scope: Scope): boolean {
  return !scope.options.noCleanup && scope.property("pegasus.file.cleanup.strategy") !== "none";
}

export function hookParams(hooks: readonly Hook[]): Json[] | undefined {
  return hooks.length > 0 ? hooks.map(({ on, command }) => ({ on, command })) : undefined;
}

function megabytes(text: string): number | undefined {
  const bytes = parseSize(text, "m");
  return bytes === undefined ? undefined : Math.ceil(bytes / 2 ** 20);
}

/** Turns jobs and their profiles into what the engine and the job app read. */
export class JobDescriber {
  private readonly ignored = new Set<string>();
  private readonly findings: Findings;

  constructor(findings: Findings) {
    this.findings = findings;
  }

  describe(task: Task, job: Job, placement?: Placement): { params: JobParams; seconds: number } {
    const { scope, uses } = task;
    const layers = [scope.profiles, job.profiles, placement?.profiles ?? {}];
    const setting = (namespace: string, key: string): string | undefined =>
      layers[2][namespace]?.[key] ?? layers[1][namespace]?.[key] ?? layers[0][namespace]?.[key];
    const amount = (
      namespace: string,
      key: string,
      parse: (text: string) => number | undefined = amountOf,
    ): number | undefined => {
      const text = setting(namespace, key);
      const value = text === undefined ? undefined : parse(text);
      if (text !== undefined && value === undefined) {
        const message = `the profile ${namespace}.${key} cannot be "${text}"`;
        this.findings.obstacle({ ...placeOf(task), message, remedy: "Give a number." });
      }
      return value;
    };
    const names = (test: (use: Use) => boolean): string[] | undefined =>
      uses.some(test) ? uses.filter(test).map(({ lfn }) => lfn) : undefined;
    for (const layer of layers) this.noteIgnored(layer);
    const retries = amount("dagman", "retry");
    const minutes = amount("pegasus", "maxwalltime");
    const { container } = placement ?? {};
    const params: JobParams = {
      pegasus_job: task.id,
      pegasus_workflow: scope.workflow.name || undefined,
      transformation: job.kind === "job" ? formatName(job) : job.name,
      arguments: splitWords(job.arguments),
    };
    const optional: JobParams = {
      execution_site: placement?.site,
      num_cpus: amount("pegasus", "cores"),
      memory_mb: amount("pegasus", "memory", megabytes),
      n_tries: retries ? Math.floor(retries) + 1 : undefined,
      timeout: minutes ? minutes * 60 : undefined,
      environment: layers.some(({ env }) => env) ? mergeProfiles(...layers).env : undefined,
      stdin: job.stdin,
      stdout: job.stdout,
      stderr: job.stderr,
      optional_files: names(isOptional),
      checkpoint_files: names(({ link }) => link === "checkpoint"),
      hooks: hookParams(placement?.hooks.length ? [...placement.hooks, ...job.hooks] : job.hooks),
      success_message: setting("pegasus", "exitcode.successmsg"),
      failure_message: setting("pegasus", "exitcode.failuremsg"),
      container: container && { type: container.type, image: container.image, mounts: [...container.mounts] },
      keep_folder: !cleansUp(scope) || undefined,
      link_inputs: scope.property("pegasus.transfer.links") === "true" || undefined,
    };
    // Most are unset, and a large workflow has one of these objects for each job.
    for (const key in optional) if (optional[key] !== undefined) params[key] = optional[key];
    return { params, seconds: amount("pegasus", "runtime") ?? amount("pegasus", "job.runtime") ?? 1 };
  }

  /** One warning for all the profiles that were met and mean nothing here. */
  warnOfIgnored(file: string): void {
    if (this.ignored.size === 0) return;
    this.findings.warn({
      file,
      place: "",
      message: `HTCondor and Globus profiles are ignored: ${listed([...this.ignored].sort(), 6)}`,
      remedy: "To ask for resources, use the pegasus profiles cores, memory and maxwalltime.",
    });
  }

  private noteIgnored(profiles: Profiles): void {
    for (const namespace of WITHOUT_MEANING)
      for (const key in profiles[namespace]) this.ignored.add(`${namespace}.${key}`);
  }
}
