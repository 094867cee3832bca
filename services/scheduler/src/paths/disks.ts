import { type PathFacts, PathFacts_Kind } from "@freshet/api/node_agent";

/** What each agent has said of some paths. A host is an index into `hosts`. */
export class Disks {
  private readonly facts = new Map<string, PathFacts[]>();

  constructor(readonly hosts: readonly string[]) {}

  knows(path: string): boolean {
    return this.facts.has(path);
  }

  add(path: string, byHost: PathFacts[]): void {
    this.facts.set(path, byHost);
  }

  on(host: number, path: string): PathFacts {
    const facts = this.facts.get(path);
    if (!facts) throw new Error(`no agent was asked about ${path}`);
    return facts[host];
  }

  has(host: number, path: string): boolean {
    return this.on(host, path).kind !== PathFacts_Kind.UNSPECIFIED;
  }

  hostsWith(path: string): number[] {
    return [...this.hosts.keys()].filter((host) => this.has(host, path));
  }

  /** The hosts that see the same file system as `host` at the path, itself among them. */
  sharing(host: number, path: string): number[] {
    const { disk } = this.on(host, path);
    return [...this.hosts.keys()].filter((other) => this.on(other, path).disk === disk);
  }

  /** The first host's key, since variables may differ between hosts, with whatever any host has found. */
  anywhere(path: string): PathFacts {
    return { ...this.on(this.hostsWith(path)[0] ?? 0, path), key: this.on(0, path).key };
  }
}
