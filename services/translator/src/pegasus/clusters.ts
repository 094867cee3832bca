import { groupBy } from "@freshet/input/lists";
import type { Profiles } from "@freshet/pegasus/annotations";
import type { Job } from "@freshet/pegasus/workflow";
import type { Drops } from "./drops.ts";
import type { Findings } from "./findings.ts";
import type { Scope } from "./scope.ts";
import type { Task } from "./tasks.ts";

const STYLES = ["label", "whole", "horizontal", "none"];

/** A misspelt style would leave jobs without the shared folder that they count on. */
export function checkClusterStyles({ options }: Scope, findings: Findings): void {
  for (const style of options.cluster.filter((each) => !STYLES.includes(each))) {
    const remedy = "Use label, whole, horizontal or none.";
    findings.problem({ file: "", place: "--cluster", message: `it cannot be "${style}"`, remedy });
  }
}

export function labelKey(scope: Scope): string {
  return scope.property("pegasus.clusterer.label.key") ?? "label";
}

/** What the jobs of one cluster have in common. Undefined for a job that is in none. */
export function clusterOf({ id, scope }: Task, job: Job, catalogProfiles?: Profiles): string | undefined {
  const styles = scope.options.cluster;
  const key = labelKey(scope);
  const isByLabel = styles.length === 0 || styles.includes("label");
  const label = isByLabel ? (catalogProfiles?.pegasus?.[key] ?? job.profiles.pegasus?.[key]) : undefined;
  if (!label && !styles.includes("whole")) return undefined;
  const workflow = id.slice(0, -job.id.length);
  return `${workflow}${styles.includes("whole") ? "whole" : label}`;
}

interface Member {
  readonly name: string;
  readonly params: Record<string, unknown>;
}

/** The jobs of a cluster run one after another, on one host and in one folder, as in one job of Pegasus's. */
export class Clusters {
  private readonly members = new Map<number, Member>();
  private readonly sites = new Map<string | undefined, string>();

  /** Where the cluster's first job runs, which the others prefer. */
  siteOf(cluster: string | undefined): string | undefined {
    return this.sites.get(cluster);
  }

  /** Jobs that cannot run at one site make a cluster at each. */
  add(task: number, cluster: string, site: string, params: Member["params"]): void {
    if (!this.sites.has(cluster)) this.sites.set(cluster, site);
    this.members.set(task, { name: `${cluster}@${site}`, params });
  }

  /** The tasks of each cluster. They follow the workflow's own order, so no cycle can arise. */
  inOrder(order: readonly number[]): number[][] {
    const ordered = this.members.size === 0 ? [] : order.filter((task) => this.members.has(task));
    return [...groupBy(ordered, (task) => this.members.get(task)?.name).values()];
  }

  /** Completes the members' parameters, and makes each wait for the one before it. */
  chain(order: readonly number[], drops: Drops, apps: readonly (number | undefined)[]): void {
    for (const all of this.inOrder(order).filter(({ length }) => length > 1)) {
      for (const [position, task] of all.entries()) {
        const { name, params } = this.members.get(task) as Member;
        params.cluster = { name, position, size: all.length };
        params.exclusive_force = `cluster:${name}`;
        if (position > 0) drops.order(apps[all[position - 1]] as number, apps[task] as number);
      }
    }
  }
}
