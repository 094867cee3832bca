import type { Use } from "@freshet/pegasus/workflow";
import type { Lineage } from "./lineage.ts";
import type { Scope } from "./scope.ts";
import type { Group, Hierarchy } from "./tasks.ts";
import type { Version } from "./version.ts";

/** Whether a workflow's own replicas or input folders have a file. */
export type IsListed = (scope: Scope, lfn: string) => boolean;

/** Decides what a logical name means in a hierarchy of workflows, each of which has names of its own. */
export class Namespaces {
  private readonly groupOf: Map<Scope | undefined, Group>;
  private readonly hierarchy: Hierarchy;
  private readonly lineage: Lineage;
  private readonly isListed: IsListed;

  constructor(hierarchy: Hierarchy, lineage: Lineage, isListed: IsListed) {
    this.groupOf = new Map(hierarchy.groups.map((group) => [group.scope, group]));
    this.hierarchy = hierarchy;
    this.lineage = lineage;
    this.isListed = isListed;
  }

  /** The outermost workflow that has a version among its own files. Each job that declares it takes it one level up. */
  homeOf({ writer, lfn }: Version): Scope {
    let { scope } = this.hierarchy.tasks[writer];
    while (scope.parent && this.groupOf.get(scope)?.shared.has(lfn)) scope = scope.parent;
    return scope;
  }

  /** The workflow whose replicas give a reader this file, if no job does. */
  ownerOf(reader: number, lfn: string): Scope {
    let { scope } = this.hierarchy.tasks[reader];
    while (scope.parent && !this.isListed(scope, lfn)) scope = scope.parent;
    return scope;
  }

  /** As the lineage's, but it looks in the reader's own workflow first, and then in each one around it. */
  versionsBefore(reader: number, use: Use, all: Version[], parents: ReadonlySet<number>): Version[] {
    const { lineage } = this;
    if (all.length === 0 || this.groupOf.size === 1) return lineage.versionsBefore(reader, use, all, parents);
    const own = this.hierarchy.tasks[reader].scope;
    let isWrittenNearer = false;
    for (let group = this.groupOf.get(own); group; group = this.groupOf.get(group.scope.parent)) {
      const { scope, start, end, shared } = group;
      const inside = all.filter(({ writer }) => writer >= start && writer < end);
      const visible = inside.filter((version) => !isInside(this.homeOf(version), scope));
      const earlier = lineage.versionsBefore(reader, use, visible, parents);
      if (earlier.length > 0) return earlier;

      const isHandedIn = shared.has(use.lfn) && inside.length < all.length;
      const isListed = !isHandedIn && this.isListed(scope, use.lfn);
      isWrittenNearer ||= visible.length > 0;
      if (!isWrittenNearer && !(isListed && scope === own)) {
        const borrowed = lineage.versionsBefore(reader, use, this.lent(reader, inside, isListed), parents);
        if (borrowed.length > 0) return borrowed;
      }
      if (isListed) break;
    }
    return [];
  }

  /** Pegasus lets what follows a sub-workflow read files that its job does not declare. */
  private lent(reader: number, undeclared: Version[], isListed: boolean): Version[] {
    const before = undeclared.filter(({ writer }) => this.lineage.precedes(writer, reader));
    if (before.length > 0 || isListed) return before;
    return new Set(undeclared.map((version) => this.homeOf(version))).size === 1 ? undeclared : [];
  }
}

function isInside({ parent }: Scope, outer: Scope): boolean {
  return parent !== undefined && (parent === outer || isInside(parent, outer));
}
