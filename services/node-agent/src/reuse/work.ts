import { join } from "node:path";
import type { CodePart, InputFacts } from "@freshet/api/reuse";
import type { Code, CodeContext, NamedDrop } from "@freshet/components/app";
import { variableOf } from "@freshet/components/path-variables";
import { codeHashOf } from "@freshet/content/code/named-code";
import { hashText } from "@freshet/content/hash";
import type { Sums } from "@freshet/content/sums";
import type { SharePosition } from "@freshet/graph/drop-numbers";
import { nameOf, type Params, templateOf } from "@freshet/graph/graph";
import { itemFiles } from "@freshet/graph/items";
import { generatedName } from "@freshet/graph/paths";
import { identityOf } from "@freshet/graph/reuse/identity";
import { neighbours } from "@freshet/graph/topology";
import type { DataDrop } from "../data/data-plane.ts";
import { resolvePath, type SessionFolder } from "../data/files/naming.ts";
import { isPathBased } from "../data/storage-backend.ts";
import type { Share } from "../session/share.ts";

/** Where a File or Directory drop lies on this host, or would. */
export function plannedPath(drop: DataDrop, folder: SessionFolder): string {
  return drop.path ? resolvePath(drop.path.path, folder) : join(folder.dir, generatedName(drop));
}

/** An app as its component sees it when asked for its code. What few components look at is worked out on demand. */
export class AppInShare implements CodeContext {
  readonly session: string;
  readonly oid: string;
  readonly values: Record<string, unknown>;
  readonly params: Params;

  constructor(
    private readonly share: Share,
    private readonly app: SharePosition,
    readonly sessionDir: string,
    private readonly owner: { readonly signal: AbortSignal },
    readonly programs?: CodeContext["programs"],
  ) {
    this.session = share.parts.session;
    this.oid = share.oidOf(app);
    this.values = share.appNodeOf(app).values;
    this.params = templateOf(share.graph, app).params;
  }

  get name(): string {
    return nameOf(this.share.graph, this.app);
  }

  get iid(): string {
    return this.share.graph.iids[this.app];
  }

  get signal(): AbortSignal {
    return this.owner.signal;
  }

  get inputs(): NamedDrop[] {
    return this.drops("upstream");
  }

  get outputs(): NamedDrop[] {
    return this.drops("downstream");
  }

  /** Undefined for an app that depends on nothing outside the graph. */
  async code(sums: Sums): Promise<Code | undefined> {
    const own = await this.share.appNodeOf(this.app).app.code?.(this);
    const items = itemFiles(this.params);
    if (items.length === 0) return own;
    const parts = [...(own?.parts ?? [])];
    for (const path of items)
      parts.push({ name: `item ${path}`, hash: (await sums.hashOf(path, { signal: this.signal })) ?? "" });
    return { ...own, parts };
  }

  /** The first of the parts that an earlier attempt found while it ran, and that has changed since. */
  async firstChanged(found: readonly CodePart[], sums: Sums): Promise<CodePart | undefined> {
    for (const part of found) {
      const path = part.path as string;
      const now = path.startsWith("$")
        ? hashText(variableOf(this, path.slice(1)) ?? "")
        : await codeHashOf(path, sums, this.signal);
      if (now !== part.hash) return part;
    }
    return undefined;
  }

  private drops(direction: "upstream" | "downstream"): NamedDrop[] {
    const { share, app, session, sessionDir: dir } = this;
    const { ports, links } = share.graph;
    const side = share.topology[direction];
    return [...neighbours(side, app)].map((position, at) => {
      const drop = share.dataDrop(position);
      const port =
        ports[(direction === "upstream" ? links.targetPort : links.sourcePort)[side.link[side.start[app] + at]]];
      const { kind } = drop.node.store;
      const path = isPathBased(drop) ? plannedPath(drop, { session, dir }) : undefined;
      const storage = kind === "shared-memory" ? "memory" : kind;
      return { oid: drop.oid, name: drop.name, params: drop.node.params, port, storage, path };
    });
  }
}

/** Whether an app may depend on anything outside the graph. Built-in ones mostly do not, and then nothing is spent on it. */
export function hasCode(share: Share, app: SharePosition): boolean {
  return share.appNodeOf(app).app.code !== undefined || templateOf(share.graph, app).params.item_files !== undefined;
}

export function inputFacts({ graph, topology, table }: Share, app: SharePosition): InputFacts[] {
  return [...neighbours(topology.upstream, app)].map((input) => ({
    label: nameOf(graph, input),
    identity: identityOf(table.stateOf(input), table.contentOf(input)),
  }));
}
