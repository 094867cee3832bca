import { resolve } from "node:path";
import type { Json } from "@freshet/graph/graph";
import type { AppSettings } from "@freshet/graph/settings";
import { type Hook, mergeProfiles, type Profiles } from "@freshet/pegasus/annotations";
import { expandingWords, splitWords } from "@freshet/pegasus/syntax/words";
import { formatName } from "@freshet/pegasus/transformation-name";
import type { Job, Use } from "@freshet/pegasus/workflow";
import { labelKey } from "./clusters.ts";
import type { Findings } from "./findings.ts";
import { JobProfiles, megabytes, signed } from "./job-profiles.ts";
import { isIgnored } from "./known-profiles.ts";
import type { Scope } from "./scope.ts";
import type { Placement } from "./site-selection.ts";
import { isOptional, placeOf, type Task } from "./tasks.ts";

export type JobParams = Record<string, Json | undefined> & {
  -readonly [Name in keyof AppSettings]?: AppSettings[Name];
};

const MODES_WITHOUT_RETRY = ["development", "debug", "tutorial"];
/** Values of `dagman.post` that name no script of the user's. */
const OWN_POST_SCRIPTS = /^(none|(pegasus-)?exitcode|pegasusexitcode)$/i;
const USUAL_GRACE_SECONDS = 5;

export function cleansUp(scope: Scope): boolean {
  return !scope.options.noCleanup && scope.property("pegasus.file.cleanup.strategy") !== "none";
}

export function hookParams(hooks: readonly Hook[]): Json[] | undefined {
  return hooks.length > 0 ? hooks.map(({ on, command }) => ({ on, command })) : undefined;
}

/** Turns jobs and their profiles into what the engine and the job app read. */
export class JobDescriber {
  private readonly examined = new Set<Profiles>();
  private readonly verdicts = new Map<string, boolean>();
  private readonly scopeNumbers = new Map<Scope, number>();
  private readonly limits = new Map<string, number>();
  private readonly findings: Findings;

  constructor(findings: Findings) {
    this.findings = findings;
  }

  describe(task: Task, job: Job, placement?: Placement): { params: JobParams; seconds: number } {
    const { scope, uses } = task;
    const layers = [scope.profiles, job.profiles, ...(placement ? [placement.profiles] : [])];
    const profiles = new JobProfiles(task, layers, this.findings);
    const names = (test: (use: Use) => boolean): string[] | undefined =>
      uses.some(test) ? uses.filter(test).map(({ lfn }) => lfn) : undefined;
    for (const layer of layers) this.noteIgnored(layer, scope);
    const retries =
      profiles.amount("dagman", "retry") ??
      (MODES_WITHOUT_RETRY.includes(scope.property("pegasus.mode") ?? "") ? 0 : 1);
    const params: JobParams = {
      pegasus_job: task.id,
      pegasus_workflow: scope.workflow.name || undefined,
      transformation: job.kind === "job" ? formatName(job) : job.name,
      arguments: splitWords(job.arguments),
    };
    const optional: JobParams = {
      shell_arguments: expandingWords(
        job.arguments,
        uses.map(({ lfn }) => lfn),
      ),
      execution_site: placement?.isAnywhere ? undefined : placement?.site,
      num_cpus: profiles.condorAmount("request_cpus") ?? profiles.amount("pegasus", "cores"),
      memory_mb: profiles.condorAmount("request_memory", megabytes) ?? profiles.amount("pegasus", "memory", megabytes),
      num_gpus: (profiles.condorAmount("request_gpus") ?? profiles.amount("pegasus", "gpus")) || undefined,
      start_priority: profiles.amount("dagman", "priority", signed) ?? profiles.condorAmount("priority", signed),
      session_limits: this.throttlesOf(profiles, scope),
      n_tries: retries ? Math.floor(retries) + 1 : undefined,
      environment: layers.some(({ env }) => env) ? mergeProfiles(...layers).env : undefined,
      stdin: job.stdin,
      stdout: job.stdout,
      stderr: job.stderr,
      optional_files: names(isOptional),
      checkpoint_files: names(({ link }) => link === "checkpoint"),
      hooks: hookParams(placement?.hooks.length ? [...placement.hooks, ...job.hooks] : job.hooks),
      scripts: this.scriptsOf(profiles, task),
      success_message: profiles.text("pegasus", "exitcode.successmsg"),
      failure_message: profiles.text("pegasus", "exitcode.failuremsg"),
      container: placement && this.containerOf(profiles, placement),
      keep_folder: !cleansUp(scope) || undefined,
      link_inputs: scope.isOn("pegasus.transfer.links") || undefined,
    };
    // Most are unset, and a large workflow has one of these objects for each job.
    for (const key in optional) if (optional[key] !== undefined) params[key] = optional[key];
    addTimeLimits(params, profiles, placement);
    return { params, seconds: profiles.amount("pegasus", "runtime") ?? profiles.amount("pegasus", "job.runtime") ?? 1 };
  }

  /** As in DAGMan, each workflow of a hierarchy has throttles of its own. */
  private throttlesOf(profiles: JobProfiles, scope: Scope): Record<string, number> | undefined {
    if (!profiles.layers.some(({ dagman }) => dagman)) return undefined;
    if (!this.scopeNumbers.has(scope)) this.scopeNumbers.set(scope, this.scopeNumbers.size);
    const category = profiles.text("dagman", "category")?.trim().toLowerCase();
    const limits = ["maxjobs", ...(category ? [`${category}.maxjobs`] : [])].flatMap((key) => {
      const name = `dagman.${key.replace(/[^\p{L}\d_.-]/gu, "_")}:${this.scopeNumbers.get(scope)}`;
      const limit = this.limits.get(name) ?? Math.floor(profiles.amount("dagman", key) ?? 0);
      // Zero means no limit.
      if (limit === 0) return [];
      this.limits.set(name, limit);
      return [[name, limit]];
    });
    return limits.length > 0 ? Object.fromEntries(limits) : undefined;
  }

  private scriptsOf(profiles: JobProfiles, task: Task): Json | undefined {
    const [pre, kind] = [profiles.text("dagman", "pre"), profiles.text("dagman", "post")];
    if (!pre && !kind) return undefined;
    const { folder } = task.scope.options;
    const hasPost = kind && !OWN_POST_SCRIPTS.test(kind);
    const post =
      hasPost && (profiles.text("dagman", `post.path.${kind.toLowerCase()}`) ?? profiles.text("dagman", "post.path"));
    if (hasPost && !post) {
      const remedy = `Give its path in the profile dagman.post.path.${kind}.`;
      this.findings.obstacle({ ...placeOf(task), message: `its POST script "${kind}" has no path`, remedy });
    }
    if (!hasPost && profiles.text("dagman", "post.arguments")) this.findings.ignore("dagman.post.arguments");
    const command = (path: string, key: string): string[] => [
      resolve(folder, path),
      ...splitWords([profiles.text("dagman", key) ?? ""]),
    ];
    if (!pre && !post) return undefined;
    return {
      folder,
      ...(pre && { pre: command(pre, "pre.arguments") }),
      ...(post && { post: command(post, "post.arguments") }),
    };
  }

  private containerOf(profiles: JobProfiles, { container, image, setup }: Placement): Json | undefined {
    if (!container) return undefined;
    const words = splitWords([profiles.text("pegasus", "container.arguments") ?? ""]);
    // Docker is reached through its daemon, so there is no command line to add to and no shell before it.
    if (container.type === "docker" && words.length > 0)
      this.findings.ignore("pegasus.container.arguments (for Docker)");
    if (container.type === "docker" && setup) this.findings.ignore("pegasus.pegasus_lite_env_source (for Docker)");
    const { PATH: ownPath, ...ownVariables } = container.profiles.env ?? {};
    const expanding = Object.keys(ownVariables).filter((name) => /\$[A-Za-z_]/.test(ownVariables[name]));
    return {
      type: container.type,
      image: container.image,
      mounts: [...container.mounts],
      ...(words.length > 0 && { arguments: words }),
      ...(ownPath && { path: ownPath }),
      ...(expanding.length > 0 && { expanding }),
      ...(image && { image_input: image.name }),
    };
  }

  private noteIgnored(profiles: Profiles, scope: Scope): void {
    if (this.examined.has(profiles)) return;
    this.examined.add(profiles);
    for (const namespace in profiles) {
      for (const key in profiles[namespace]) {
        const name = `${namespace}.${key}`;
        if (!this.verdicts.has(name)) this.verdicts.set(name, isIgnored(namespace, key));
        if (this.verdicts.get(name) && name !== `pegasus.${labelKey(scope)}`) this.findings.ignore(name);
      }
    }
  }
}

/** A job is asked to stop at its checkpoint time, and has half of what is then left of its wall time to do so. */
function addTimeLimits(params: JobParams, profiles: JobProfiles, placement?: Placement): void {
  const limit = (profiles.amount("pegasus", "maxwalltime") ?? 0) * 60;
  const checkpoint = (profiles.amount("pegasus", "checkpoint.time") ?? 0) * 60;
  if (limit > 0) params.timeout = limit;
  if (checkpoint === 0 || (limit > 0 && checkpoint >= limit)) return;
  // The daemon sends SIGTERM too when an attempt's time is up.
  if (placement?.container?.type === "docker") params.timeout = checkpoint;
  else params.checkpoint = { after: checkpoint, grace: limit > 0 ? (limit - checkpoint) / 2 : USUAL_GRACE_SECONDS };
}
